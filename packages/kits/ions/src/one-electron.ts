/** Operators on the orbitals of one shell, as complex matrices with m from +l down to −l. */
import { transformed } from '@spindrift/core';
import { clebschGordan, complexMatrix, embeddedLinearAlgebra, realMatrix, type DenseMatrix } from '@spindrift/numerics';

/** The ranks of a crystal field. */
export const ranksOf = (l: number): number[] => [2, 4, 6].slice(0, l);

/** ⟨l m|Cᵏ_q|l m′⟩ with q = m − m′, in the phases of Condon and Shortley. */
export function racahElement(l: number, k: number, m: number, m2: number): number {
  return clebschGordan(l, 0, k, 0, l) * clebschGordan(l, m2, k, m - m2, l);
}

function withStep(l: number, q: number, element: (m2: number) => number): DenseMatrix {
  const size = 2 * l + 1;
  const matrix = complexMatrix(size, size);
  for (let m2 = -l; m2 <= l; m2++)
    if (Math.abs(m2 + q) <= l) matrix.data[2 * ((l - m2 - q) * size + l - m2)] = element(m2);
  return matrix;
}

/** Cᵏ_q = √(4π/(2k + 1)) Yₖq */
export function racahTensor(l: number, k: number, q: number): DenseMatrix {
  return withStep(l, q, (m2) => racahElement(l, k, m2 + q, m2));
}

/** uᵏ_q, with ⟨l‖uᵏ‖l⟩ = 1. */
export function unitTensor(l: number, k: number, q: number): DenseMatrix {
  return withStep(l, q, (m2) => clebschGordan(l, m2, k, q, l) / Math.sqrt(2 * l + 1));
}

/** The columns 0, c1, s1, c2, …, with |cm⟩ = (|−m⟩ + (−1)ᵐ|m⟩)/√2 and |sm⟩ = i(|−m⟩ − (−1)ᵐ|m⟩)/√2. */
function realOrbitals(size: number): DenseMatrix {
  const l = (size - 1) / 2;
  const orbitals = complexMatrix(size, size);
  const at = (m: number, column: number): number => 2 * ((l - m) * size + column);
  orbitals.data[at(0, 0)] = 1;
  for (let m = 1; m <= l; m++) {
    orbitals.data[at(-m, 2 * m - 1)] = orbitals.data[at(-m, 2 * m) + 1] = Math.SQRT1_2;
    orbitals.data[at(m, 2 * m - 1)] = (-1) ** m * Math.SQRT1_2;
    orbitals.data[at(m, 2 * m) + 1] = -((-1) ** m) * Math.SQRT1_2;
  }
  return orbitals;
}

/** From its matrix in the real orbitals 0, c1, s1, c2, s2, c3, s3. */
export function fromRealOrbitals(matrix: DenseMatrix): DenseMatrix {
  return transformed(matrix, realOrbitals(matrix.rows));
}

export function inRealOrbitals(field: DenseMatrix): DenseMatrix {
  const [orbitals, la] = [realOrbitals(field.rows), embeddedLinearAlgebra];
  const parts = la.multiply(orbitals, la.multiply(field, orbitals), { a: 'adjoint' }).data;
  const data = parts.filter((_, i) => i % 2 === 0);
  return realMatrix(field.rows, field.rows, data);
}

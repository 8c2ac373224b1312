/** Localised orbitals. Each criterion maximises Σ_k Σ_i ⟨i|M_k|i⟩² for some operators M_k, by Jacobi rotations. */
import { identityMatrix, range, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, plus, square, transposed, type Matrix } from '../algebra.js';
import type { Hamiltonian } from '../hamiltonian.js';

export type Criterion = 'pipek-mezey' | 'boys' | 'edmiston-ruedenberg';

/** The Mulliken populations of the atoms, the three coordinates, or the factors of (ij|kl). */
function operatorsOf(
  criterion: Criterion,
  orbitals: Matrix,
  atoms: readonly number[],
  hamiltonian: Hamiltonian,
): Matrix[] {
  const { algebra } = hamiltonian.tools;
  const coefficients = algebra.times(orbitals, hamiltonian.basis);
  if (criterion === 'boys')
    return (hamiltonian.gaussians?.position ?? []).map((axis) => algebra.between(coefficients, axis));
  if (criterion === 'edmiston-ruedenberg') {
    const { values, rows } = algebra.eigen(square(hamiltonian.transformed(orbitals).twoBody));
    return rowsOf(rows).map((row, k) => square(row.map((value) => value * Math.sqrt(Math.abs(values[k])))));
  }
  const duals = algebra.overlaps(orbitals, hamiltonian.functions);
  return [...new Set(atoms)].map((atom) => {
    const own = realMatrixOf(orbitals.rows, atoms.length, (i, k) =>
      atoms[k] === atom ? entry(coefficients, i, k) / 2 : 0,
    );
    const half = algebra.overlaps(own, duals);
    return plus(half, 1, transposed(half));
  });
}

export function localised(
  criterion: Criterion,
  orbitals: Matrix,
  atoms: readonly number[],
  hamiltonian: Hamiltonian,
): Matrix {
  const { rows: n } = orbitals;
  if (n < 2) return orbitals;
  const operators = operatorsOf(criterion, orbitals, atoms, hamiltonian);
  const rotation = identityMatrix(n, false);
  const turn = (data: Float64Array, i: number, j: number, step: number, stride: number, angle: number): void => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    for (const k of range(n)) {
      const [a, b] = [data[i * step + k * stride], data[j * step + k * stride]];
      data[i * step + k * stride] = c * a + s * b;
      data[j * step + k * stride] = c * b - s * a;
    }
  };
  for (let sweep = 0, largest = 1; sweep < 200 && largest > 1e-9; sweep++) {
    largest = 0;
    for (let i = 1; i < n; i++) {
      for (let j = 0; j < i; j++) {
        let [a, b] = [0, 0];
        for (const m of operators) {
          const [between, difference] = [entry(m, i, j), entry(m, i, i) - entry(m, j, j)];
          a += difference ** 2 / 4 - between ** 2;
          b += between * difference;
        }
        if (Math.hypot(a, b) < 1e-9) continue;
        const angle = Math.atan2(b, a) / 4;
        largest = Math.max(largest, Math.abs(angle));
        turn(rotation.data, i, j, n, 1, angle);
        for (const { data } of operators) {
          turn(data, i, j, n, 1, angle);
          turn(data, i, j, 1, n, angle);
        }
      }
    }
  }
  return hamiltonian.tools.algebra.times(rotation, orbitals);
}

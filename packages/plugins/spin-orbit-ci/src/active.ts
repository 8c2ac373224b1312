/** Operators over the active orbitals, as row-major matrices. */
import type { ActiveIntegrals } from '@spindrift/fermions';
import {
  addMultiple,
  inner,
  range,
  realMatrix,
  realMatrixOf,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
import type { Model } from './model.js';
import type { Integrals } from './nddo/integrals.js';
import { meanField } from './nddo/mean-field.js';
import { densityOf, type Field } from './scf.js';

export interface Folded extends ActiveIntegrals {
  /** The active orbitals, as columns. */
  readonly orbitals: DenseMatrix;
  /** The heat of formation of the core. */
  readonly constant: number;
  readonly coreDensity: Float64Array;
  readonly coreFock: Float64Array;
  /** [ij, product]: the charges of φ_i φ_j, and their potentials. */
  readonly charges: DenseMatrix;
  readonly potentials: DenseMatrix;
}

/** Cᵀ·M·C */
function toOrbitals(c: DenseMatrix, matrix: Float64Array, la: LinearAlgebra): Float64Array {
  return la.multiply(c, la.multiply(realMatrix(c.rows, c.rows, matrix), c), { a: 'transpose' }).data;
}

/** C·M·Cᵀ */
export function toAtoms(c: DenseMatrix, matrix: Float64Array, la: LinearAlgebra): Float64Array {
  return la.multiply(la.multiply(c, realMatrix(c.columns, c.columns, matrix)), c, { b: 'transpose' }).data;
}

/** Folds the core into the Hamiltonian of the active electrons. */
export function foldCore(integrals: Integrals, field: Field, { core, active }: Model, la: LinearAlgebra): Folded {
  const [{ size, first, second, oneBody }, n] = [integrals, active.orbitals];
  const orbitals = realMatrixOf(size, n, (mu, i) => field.orbitals.data[mu * size + core + i]);
  const coreDensity = densityOf(field.orbitals, new Float64Array(core).fill(2), la);
  const coreFock = addMultiple(meanField(integrals, coreDensity), 1, oneBody);
  const [c, charges] = [orbitals.data, realMatrix(n * n, first.length)];
  for (let i = 0, at = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      for (let m = 0; m < first.length; m++) {
        const mu = first[m] * n;
        const nu = second[m] * n;
        charges.data[at++] = c[mu + i] * c[nu + j] + (mu === nu ? 0 : c[nu + i] * c[mu + j]);
      }
    }
  }
  const potentials = la.multiply(charges, integrals.repulsion);
  return {
    orbitals,
    constant: integrals.constant + (inner(coreDensity, oneBody) + inner(coreDensity, coreFock)) / 2,
    coreDensity,
    coreFock,
    charges,
    potentials,
    oneBody: toOrbitals(orbitals, coreFock, la),
    twoBody: la.multiply(potentials, charges, { b: 'transpose' }).data,
  };
}

/** For each axis k, λ^k·C: λ^k_ab = ξ ε_kab on the p shell of each atom, so that ξ l_k = −iλ^k. */
export function turnedOrbitals({ sites }: Integrals, c: DenseMatrix, xi: readonly number[]): DenseMatrix[] {
  return range(3).map((k) => {
    const [n, turned] = [c.columns, realMatrix(c.rows, c.columns)];
    sites.forEach(({ element, orbital }, atom) => {
      if (element.orbitals === 1) return;
      const [a, b] = [1, 2].map((step) => (orbital + 1 + ((k + step) % 3)) * n);
      for (let i = 0; i < n; i++) {
        turned.data[a + i] = xi[atom] * c.data[b + i];
        turned.data[b + i] = -xi[atom] * c.data[a + i];
      }
    });
    return turned;
  });
}

/** x, y and z: ⟨μ|r|μ⟩ is the atom's place, and ⟨s|u|p_u⟩ = D1. */
export function positionOperators({ sites, positions }: Integrals, { charges }: Folded, la: LinearAlgebra) {
  const moments = realMatrix(3, charges.columns);
  sites.forEach(({ element, product }, atom) => {
    for (let k = 0, row = product; k < 3; k++, row += charges.columns) {
      for (let p = 0; p < element.orbitals; p++) moments.data[row + (p * (p + 3)) / 2] = positions[3 * atom + k];
      if (element.orbitals > 1) moments.data[row + ((k + 1) * (k + 2)) / 2] = element.separations[0];
    }
  });
  return la.multiply(moments, charges, { b: 'transpose' });
}

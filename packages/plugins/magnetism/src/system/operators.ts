import {
  couplingMatrix,
  fixedSzBasis,
  forEachElement,
  zeemanBasis,
  type Coupling,
  type SpinBasis,
} from '@spindrift/core';
import { SparseBuilder, type DenseMatrix, type SparseMatrix } from '@spindrift/numerics';
import { combination } from '../matrices.js';

/** Relative to the largest element: what a rotation leaves in place of a zero. */
export const ROUNDING = 1e-11;

export interface LocalOperator {
  readonly sites: readonly number[];
  readonly matrix: DenseMatrix;
}

/** The sum of the couplings of each set of sites, free of rounding errors that would hide a symmetry. */
export function localOperators(spins: readonly number[], couplings: readonly Coupling[]): LocalOperator[] {
  const groups = new Map<string, Coupling[]>();
  for (const coupling of couplings)
    groups.set(coupling.sites.join(), [...(groups.get(coupling.sites.join()) ?? []), coupling]);
  return Array.from(groups.values(), (group) => {
    const matrix = combination(group.map((coupling) => [1, couplingMatrix(coupling, spins, [0, 0, 0])]));
    const { data } = matrix;
    let largest = 0;
    for (const value of data) largest = Math.max(largest, Math.abs(value));
    for (let at = 0; at < data.length; at++) if (Math.abs(data[at]) <= ROUNDING * largest) data[at] = 0;
    return { sites: group[0].sites, matrix };
  });
}

/** Elements that lead out of the basis are left out. */
export function operatorIn(basis: SpinBasis, couplings: readonly Coupling[]): SparseMatrix {
  const builder = new SparseBuilder(basis.dimension, basis.dimension);
  for (const { sites, matrix } of localOperators(basis.spins, couplings))
    forEachElement(basis, sites, matrix, (row, column, re, im) => {
      if (row >= 0) builder.add(row, column, re, im);
    });
  return builder.build();
}

/** All states, or one basis for each total m. */
export function basesOf(spins: readonly number[], isBlocked: boolean): SpinBasis[] {
  if (!isBlocked) return [zeemanBasis(spins)];
  const highest = spins.reduce((sum, spin) => sum + spin, 0);
  return Array.from({ length: 2 * highest + 1 }, (_, k) => fixedSzBasis(spins, k - highest));
}

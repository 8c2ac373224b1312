import type { DenseMatrix } from '@spindrift/numerics';
import { JobError } from '../job/error.js';
import type { Basis } from './basis.js';

/**
 * Product states |m₀ m₁ …⟩, labelled by their m. A state's `code` is its number among all product states, where each
 * m runs from +S down to −S and the last site runs fastest.
 */
export interface SpinBasis extends Basis<readonly number[]> {
  readonly spins: readonly number[];
  code(index: number): number;
  /** −1 if that state is not in the basis. */
  indexOfCode(code: number): number;
}

function strides(spins: readonly number[]): number[] {
  const result = spins.map(() => 1);
  for (let site = spins.length - 2; site >= 0; site--) result[site] = result[site + 1] * (2 * spins[site + 1] + 1);
  return result;
}

function spinBasis(
  spins: readonly number[],
  dimension: number,
  code: (index: number) => number,
  indexOfCode: (code: number) => number,
): SpinBasis {
  const stride = strides(spins);
  return {
    spins,
    dimension,
    code,
    indexOfCode,
    label: (index) => spins.map((spin, site) => spin - (Math.floor(code(index) / stride[site]) % (2 * spin + 1))),
    indexOf: (label) => {
      const valid =
        label.length === spins.length &&
        label.every((m, site) => Math.abs(m) <= spins[site] && Number.isInteger(spins[site] - m));
      return valid ? indexOfCode(label.reduce((total, m, site) => total + (spins[site] - m) * stride[site], 0)) : -1;
    },
  };
}

/** All product states. */
export function zeemanBasis(spins: readonly number[]): SpinBasis {
  const same = (index: number): number => index;
  return spinBasis(
    spins,
    spins.reduce((all, spin) => all * (2 * spin + 1), 1),
    same,
    same,
  );
}

/** The product states whose m add up to `total`. */
export function fixedSzBasis(spins: readonly number[], total: number): SpinBasis {
  if (zeemanBasis(spins).dimension > 2 ** 53)
    throw new JobError(['system', 'spins'], 'these spins have more than 2^53 product states, too many to number');
  const stride = strides(spins);
  const codes: number[] = [];
  const extend = (site: number, code: number, missing: number, reach: number): void => {
    if (Math.abs(missing) > reach || !Number.isInteger(reach - missing)) return;
    if (site === spins.length) codes.push(code);
    else
      for (let k = 0; k <= 2 * spins[site]; k++)
        extend(site + 1, code + k * stride[site], missing - spins[site] + k, reach - spins[site]);
  };
  extend(
    0,
    0,
    total,
    spins.reduce((all, spin) => all + spin, 0),
  );
  const find = (code: number): number => {
    let [low, high] = [0, codes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (codes[middle] < code) low = middle + 1;
      else high = middle;
    }
    return codes[low] === code ? low : -1;
  };
  return spinBasis(spins, codes.length, (index) => codes[index], find);
}

/** Visits the non-zero elements of an operator on a few sites. The row is −1 where it leads out of the basis. */
export function forEachElement(
  basis: SpinBasis,
  sites: readonly number[],
  local: DenseMatrix,
  visit: (row: number, column: number, re: number, im: number) => void,
): void {
  const stride = strides(basis.spins);
  const sizes = sites.map((site) => 2 * basis.spins[site] + 1);
  /** What each local state adds to a code. */
  const offsets = sites.reduce(
    (partial, site, i) =>
      partial.flatMap((offset) => Array.from({ length: sizes[i] }, (_, k) => offset + k * stride[site])),
    [0],
  );
  for (let column = 0; column < basis.dimension; column++) {
    const code = basis.code(column);
    let from = 0;
    for (let i = 0; i < sites.length; i++) from = from * sizes[i] + (Math.floor(code / stride[sites[i]]) % sizes[i]);
    for (let to = 0; to < local.rows; to++) {
      const re = local.data[2 * (to * local.rows + from)];
      const im = local.data[2 * (to * local.rows + from) + 1];
      if (re !== 0 || im !== 0) visit(basis.indexOfCode(code - offsets[from] + offsets[to]), column, re, im);
    }
  }
}

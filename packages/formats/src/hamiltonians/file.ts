import { JobError, type Coupling, type Vector } from '@spindrift/core';

/** A one-dimensional irrep, by some permutations and their characters as [re, im]. */
export interface FileIrrep {
  readonly name: string;
  readonly permutations: readonly (readonly number[])[];
  readonly characters: readonly (readonly number[])[];
}

/** Spins 1/2 from another program's input, in natural units. */
export interface HamiltonianFile {
  readonly sites: number;
  readonly couplings: readonly Coupling[];
  readonly positions?: readonly Vector[];
  /** Permutations that generate its group. */
  readonly symmetries?: readonly (readonly number[])[];
  readonly irreps?: readonly FileIrrep[];
  /** The sector that the file asks for. */
  readonly sector?: { readonly m?: number; readonly spinFlip?: 1 | -1; readonly irrep?: string };
}

export const MOST_SITES = 1000;

export function checkSites(sites: readonly number[], count: number, where: string): void {
  const unknown = sites.find((site) => !(Number.isInteger(site) && site >= 0 && site < count));
  if (unknown !== undefined)
    throw new JobError([], `${where}: there is no site ${unknown}; they run from 0 to ${count - 1}`);
}

export function checkPermutation(permutation: readonly number[], count: number, where: string): void {
  checkSites(permutation, count, where);
  if (permutation.length !== count || new Set(permutation).size < count)
    throw new JobError([], `${where}: is not a permutation; it must name each of the ${count} sites once`);
}

/** For spins 1/2, a part of H is a constant + Σ h_i·S_i + Σ S_i·J_ij·S_j. */
import { bondCount, couplingMatrix, forEachBond, transposed, type Bonds, type Tensor } from '@spindrift/core';
import type { Model } from './model.js';
import type { Modulation } from './modulation.js';

export interface SpinHalfPart {
  readonly modulation?: Modulation;
  /** From terms such as −K·S_z². It counts in the energy and in the phase of the return amplitude. */
  readonly constant: number;
  /** h, three numbers a site. */
  readonly fields: Float64Array;
  /** Pairs that the job lists. */
  readonly pairs: readonly { readonly i: number; readonly j: number; readonly tensor: Tensor }[];
  /** Pairs that repeat in every cell, S_from·tensor·S_to: the kernel of a convolution. */
  readonly repeated: readonly { readonly bonds: Bonds; readonly tensor: Tensor }[];
}

export function spinHalfParts({ spins, parts }: Model): SpinHalfPart[] {
  return parts.map(({ modulation, couplings, repeated }) => {
    const fields = new Float64Array(3 * spins.length);
    const pairs: SpinHalfPart['pairs'][number][] = [];
    const convolved: SpinHalfPart['repeated'][number][] = [];
    let constant = 0;
    for (const coupling of couplings) {
      const [i, j] = coupling.sites;
      if (coupling.form === 'bilinear' && j !== undefined) {
        pairs.push({ i, j, tensor: coupling.tensor });
        continue;
      }
      // The complex 2 × 2 matrix is constant + h·σ/2.
      const { data } = couplingMatrix(coupling, spins, [0, 0, 0]);
      constant += (data[0] + data[6]) / 2;
      fields[3 * i] += 2 * data[4];
      fields[3 * i + 1] += 2 * data[5];
      fields[3 * i + 2] += data[0] - data[6];
    }
    for (const { bonds, coupling } of repeated) {
      if (coupling.form !== 'bilinear') throw new RangeError(`the ${coupling.kind} term is no pair tensor`);
      const isReversed = coupling.sites[0] === 1;
      convolved.push({ bonds, tensor: isReversed ? transposed(coupling.tensor) : coupling.tensor });
    }
    return { modulation, constant, fields, pairs, repeated: convolved };
  });
}

/** Visits each S_i·tensor·S_j. A pair comes once for every term that covers it, and i may be above j. */
export function forEachPair(
  { pairs, repeated }: SpinHalfPart,
  lattice: Model['lattice'],
  visit: (i: number, j: number, tensor: Tensor) => void,
): void {
  for (const { i, j, tensor } of pairs) visit(i, j, tensor);
  for (const { bonds, tensor } of repeated) if (lattice) forEachBond(lattice, bonds, (i, j) => visit(i, j, tensor));
}

/** How many visits `forEachPair` makes. */
export function pairCount({ pairs, repeated }: SpinHalfPart, lattice: Model['lattice']): number {
  return repeated.reduce((sum, { bonds }) => sum + (lattice ? bondCount(lattice, bonds) : 0), pairs.length);
}

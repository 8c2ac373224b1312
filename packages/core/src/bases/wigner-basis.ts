import { listedBasis, type Basis } from './basis.js';

/** The largest even L, odd L, |M| and |K|. */
export interface WignerLimits {
  readonly evenL: number;
  readonly oddL: number;
  readonly M: number;
  readonly K: number;
}

/** The values of L within the limits, ascending. */
export function wignerRanks({ evenL, oddL }: WignerLimits): number[] {
  return Array.from({ length: Math.max(evenL, oddL) + 1 }, (_, L) => L).filter(
    (L) => L <= (L % 2 === 0 ? evenL : oddL),
  );
}

/** |LMK⟩ = √((2L + 1)/8π²)·D^L_MK, in order of L, then M, then K. */
export function wignerBasis(
  limits: WignerLimits,
): Basis<{ readonly L: number; readonly M: number; readonly K: number }> {
  const upTo = (most: number): number[] => Array.from({ length: 2 * most + 1 }, (_, i) => i - most);
  const labels = wignerRanks(limits).flatMap((L) =>
    upTo(Math.min(L, limits.M)).flatMap((M) => upTo(Math.min(L, limits.K)).map((K) => ({ L, M, K }))),
  );
  return listedBasis(labels, ({ L, M, K }) => `${L} ${M} ${K}`);
}

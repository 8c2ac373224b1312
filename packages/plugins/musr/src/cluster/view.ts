/** The part of G0_ab(t) = Tr[σa(t) σb]/D that hopping needs. */
import type { Vector } from '@spindrift/core';

export type View = 'along' | 'isotropic' | 'plane' | 'matrix';

/** A channel gains factor·G0_ab, where a and b count the axes of the orientation. */
type Term = readonly [channel: number, a: number, b: number, factor: number];

export const VIEWS: Readonly<Record<View, { size: number; axes: number; terms: readonly Term[] }>> = {
  along: { size: 1, axes: 1, terms: [[0, 0, 0, 1]] },
  isotropic: { size: 1, axes: 3, terms: [0, 1, 2].map((a) => [0, a, a, 1 / 3]) },
  // The mean over rotations about the field is the complex number Gxx + iGyx, as a 2 × 2 matrix.
  plane: {
    size: 2,
    axes: 2,
    // prettier-ignore
    terms: [
      [0, 0, 0, 0.5], [0, 1, 1, 0.5], [1, 0, 1, 0.5], [1, 1, 0, -0.5],
      [2, 1, 0, 0.5], [2, 0, 1, -0.5], [3, 0, 0, 0.5], [3, 1, 1, 0.5],
    ],
  },
  matrix: { size: 3, axes: 3, terms: Array.from({ length: 9 }, (_, c) => [c, Math.floor(c / 3), c % 3, 1]) },
};

/** One crystallite, in the molecular frame. */
export interface Crystallite {
  /** In tesla. */
  readonly field: Vector;
  readonly axes: readonly Vector[];
  readonly weight: number;
}

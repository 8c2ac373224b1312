/** Cartesian tensors as nine numbers by rows, and their real components of rank 2 (0 to 4) and rank 1 (5 to 7). */
import type { Tensor } from '@spindrift/core';

export type Flat = readonly number[];

const [HALF, SIXTH] = [Math.SQRT1_2, 1 / Math.sqrt(6)];
/** Orthonormal. The last three are the generators of rotations about x, y and z, over √2. */
export const COMPONENTS: readonly Flat[] = [
  [-SIXTH, 0, 0, 0, -SIXTH, 0, 0, 0, 2 * SIXTH],
  [HALF, 0, 0, 0, -HALF, 0, 0, 0, 0],
  [0, HALF, 0, HALF, 0, 0, 0, 0, 0],
  [0, 0, HALF, 0, 0, 0, HALF, 0, 0],
  [0, 0, 0, 0, 0, HALF, 0, HALF, 0],
  [0, 0, 0, 0, 0, -HALF, 0, HALF, 0],
  [0, 0, HALF, 0, 0, 0, -HALF, 0, 0],
  [0, -HALF, 0, HALF, 0, 0, 0, 0, 0],
];
export const IDENTITY: Flat = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export const componentsOfRank = (rank: number): number[] => (rank === 2 ? [0, 1, 2, 3, 4] : [5, 6, 7]);
export const overlap = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
};
export const transposed = (t: Flat): Flat => [t[0], t[3], t[6], t[1], t[4], t[7], t[2], t[5], t[8]];
export const nested = (t: Flat): Tensor => [
  [t[0], t[1], t[2]],
  [t[3], t[4], t[5]],
  [t[6], t[7], t[8]],
];

export function times(a: Flat, b: Flat): Flat {
  const c: number[] = [];
  for (let i = 0; i < 9; i += 3)
    for (let j = 0; j < 3; j++) c.push(a[i] * b[j] + a[i + 1] * b[j + 3] + a[i + 2] * b[j + 6]);
  return c;
}

/** R·T·Rᵀ */
export const turned = (rotation: Flat, tensor: Flat): Flat => times(times(rotation, tensor), transposed(rotation));

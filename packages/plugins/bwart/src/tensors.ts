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
const turned = (rotation: Flat, tensor: Flat): Flat => times(times(rotation, tensor), transposed(rotation));

export function quaternionMatrix([w, x, y, z]: readonly number[]): Flat {
  const [xx, yy, zz] = [x * x, y * y, z * z];
  const doubled = [
    0.5 - yy - zz,
    x * y - w * z,
    x * z + w * y,
    x * y + w * z,
    0.5 - xx - zz,
    y * z - w * x,
    x * z - w * y,
    y * z + w * x,
    0.5 - xx - yy,
  ];
  return doubled.map((value) => 2 * value);
}

/** A unit tensor of one rank, fixed in the molecule. Its components in another frame are the signals f_p. */
export interface Channel {
  readonly rank: number;
  readonly tensor: Flat;
}

/** What each signal stands for. */
export function signalsOf(channels: readonly Channel[]): { channel: number; component: number; rank: number }[] {
  return channels.flatMap(({ rank }, channel) =>
    componentsOfRank(rank).map((component) => ({ channel, component, rank })),
  );
}

/** The signals of a molecule whose axes are the columns of `rotation`. */
export function signalsAt(channels: readonly Channel[], rotation: Flat): number[] {
  const signals: number[] = [];
  for (const { rank, tensor } of channels) {
    const seen = turned(rotation, tensor);
    for (const component of componentsOfRank(rank)) signals.push(overlap(COMPONENTS[component], seen));
  }
  return signals;
}

/** Signals of the macromolecule's frame, in the laboratory. */
export function turnSignals(channels: readonly Channel[], rotation: Flat, signals: ArrayLike<number>): number[] {
  let p = 0;
  const tensorOf = ({ rank }: Channel): Channel => {
    const weights = componentsOfRank(rank).map((component) => ({ unit: COMPONENTS[component], weight: signals[p++] }));
    return {
      rank,
      tensor: IDENTITY.map((_, i) => weights.reduce((sum, { unit, weight }) => sum + weight * unit[i], 0)),
    };
  };
  return signalsAt(channels.map(tensorOf), rotation);
}

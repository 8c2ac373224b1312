/** The phase-space points that trajectories start from. All of a site's points are equally likely. */
import type { Vector } from '@spindrift/core';
import { randomWords, type Reals } from '@spindrift/numerics';

export const SCHEMES = ['s11', 's01', 'all'] as const;
export type Scheme = (typeof SCHEMES)[number];

export interface Points {
  /** Eight vectors for each site. A site with four points has each twice. */
  readonly vectors: Float64Array;
  /** 2 or 3 for each site. */
  readonly bits: Uint8Array;
  /** Left out if the samples count through all points. */
  readonly seed?: number;
}

/** (p, q) of s = (n + p·e1 + q·e2)/2: the four of s11, then those of s01. */
const P = [1, -1, 1, -1, 1, -1, 0, 0];
const Q = [1, 1, -1, -1, 0, 0, 1, -1];

function bitsOf(direction: Vector | null, scheme: Scheme): number {
  return direction === null || scheme === 'all' ? 3 : 2;
}

/** log₂ of the number of points. */
export function pointBits(directions: readonly (Vector | null)[], scheme: Scheme): number {
  return directions.reduce((sum, direction) => sum + bitsOf(direction, scheme), 0);
}

function pointOf(direction: Vector | null, scheme: Scheme, index: number): number[] {
  if (direction === null) return [0, 1, 2].map((axis) => 0.5 - ((index >> axis) & 1));
  const [x, y, z] = direction;
  const sine = Math.hypot(x, y);
  const [cos, sin] = sine > 0 ? [x / sine, y / sine] : [1, 0];
  const k = scheme === 'all' ? index : (index & 3) + (scheme === 's01' ? 4 : 0);
  const [p, q] = [P[k], Q[k]];
  return [(x + p * z * cos - q * sin) / 2, (y + p * z * sin + q * cos) / 2, (z - p * sine) / 2];
}

export function pointsOf(directions: readonly (Vector | null)[], scheme: Scheme, seed?: number): Points {
  const vectors = new Float64Array(24 * directions.length);
  directions.forEach((direction, site) => {
    for (let index = 0; index < 8; index++) vectors.set(pointOf(direction, scheme, index), 24 * site + 3 * index);
  });
  return { vectors, bits: Uint8Array.from(directions, (direction) => bitsOf(direction, scheme)), seed };
}

/** Writes the spins of one sample at [axis][site][lane]. A random word serves eight sites, four bits each. */
export function placeSample(
  { vectors, bits, seed }: Points,
  sample: number,
  spins: Reals,
  lanes: number,
  lane: number,
): void {
  const sites = bits.length;
  let words: number[] = [];
  for (let site = 0, digits = sample; site < sites; digits >>= bits[site++]) {
    if (seed !== undefined && site % 32 === 0) words = randomWords({ seed, stream: 0 }, sample, site / 32);
    const drawn = seed === undefined ? digits : words[(site >> 3) & 3] >>> (4 * (site & 7));
    const at = 24 * site + 3 * (drawn & ((1 << bits[site]) - 1));
    for (let axis = 0; axis < 3; axis++) spins[(axis * sites + site) * lanes + lane] = vectors[at + axis];
  }
}

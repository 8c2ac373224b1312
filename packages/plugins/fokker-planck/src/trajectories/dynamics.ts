import type { Vector } from '@spindrift/core';
import type { LangevinModel } from '@spindrift/macrospin';
import type { Start } from '../course.js';
import type { Drive } from '../device/device.js';

/** Four uniform numbers in (0, 1) at each call. */
export type Random = () => readonly number[];

export interface StepSizes {
  readonly step: number;
  /** The longest that is stable. */
  readonly limit: number;
}

/** An equation of motion for the trajectories of one device. */
export interface Dynamics {
  readonly model: LangevinModel;
  readonly constants: readonly number[];
  /** The numbers that the model takes for a drive. */
  drive(this: void, drive: Drive): number[];
  /** Makes the variables and traits of a sample. At 0 K it draws no numbers. */
  starter(start: Start): (random: Random) => number[];
  /** dx/dt without noise. */
  slope(x: Float64Array, drive: Float64Array, into: Float64Array): void;
  /** For Heun's method, or at 0 K for that of Runge and Kutta. */
  steps(drives: readonly Drive[]): StepSizes;
  /** In the laboratory frame. */
  order(x: Float64Array): Vector;
  /** φ but for whole turns, or the polar angle from n. */
  angle(x: Float64Array): number;
  isInHalf(x: Float64Array): boolean;
  netMoment?(x: Float64Array): Vector;
}

/** Two normal deviates from two uniform numbers. */
export function normalPair(u: number, v: number): [number, number] {
  const radius = Math.sqrt(-2 * Math.log(u));
  return [radius * Math.cos(2 * Math.PI * v), radius * Math.sin(2 * Math.PI * v)];
}

/** The longest step for which the mode exp[(−decay + i·frequency)t] does not grow. */
export function stableStep(decay: number, frequency: number, noisy: boolean): number {
  const size = Math.hypot(decay, frequency);
  if (!noisy) return 2.6 / size;
  let [stable, unstable] = [0, 3];
  for (let i = 0; i < 40; i++) {
    const middle = (stable + unstable) / 2;
    const [re, im] = [(-middle * decay) / size, (middle * frequency) / size];
    if (Math.hypot(1 + re + (re * re - im * im) / 2, im * (1 + re)) <= 1) stable = middle;
    else unstable = middle;
  }
  return size > 0 ? stable / size : Infinity;
}

/** Stores Ω×m for the spin at `at`, in its own field b and a drive of `llgDrive`. */
// prettier-ignore
export function spinSlope(m: Float64Array, at: number, bx: number, by: number, bz: number, damping: number, drive: Float64Array, into: Float64Array): void {
  const x = m[at], y = m[at + 1], z = m[at + 2];
  const px = damping * bx + drive[3], py = damping * by + drive[4], pz = damping * bz + drive[5];
  const ox = bx + drive[0] + y * pz - z * py, oy = by + drive[1] + z * px - x * pz, oz = bz + drive[2] + x * py - y * px;
  into[at] = oy * z - oz * y;
  into[at + 1] = oz * x - ox * z;
  into[at + 2] = ox * y - oy * x;
}

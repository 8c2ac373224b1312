import type { Vector } from '@spindrift/core';
import type { Detection } from '@spindrift/epr';
import type { WignerSeries } from '@spindrift/numerics';
import type { Jumps } from './dynamics.js';
import type { BodyFunction } from './orientation/body-function.js';
import type { SpinModel } from './spins/coherences.js';

/** The field and the angular frequency along a sweep, each as its value at x = 0 and its slope. */
export interface Sweep {
  readonly field: readonly [number, number];
  readonly frequency: readonly [number, number];
}

export function along([value, slope]: readonly [number, number], x: number): number {
  return value + slope * x;
}

/**
 * - `partitioned`: Lanczos on the coherences near resonance, with the others eliminated.
 * - `whole`: Lanczos on all coherences.
 * - `shift-invert`: one factorisation for a whole field sweep.
 */
export type Method = 'partitioned' | 'whole' | 'shift-invert';

/** In place of an order of elimination: drop the coherences that are off resonance, and sweep the field linearly. */
export const SECULAR = -1;

/** One component of a sample, as plain data: f(x) = ⟨b|[Γ + r + i(H^× − ω)]⁻¹|b⟩. */
export interface Model {
  readonly blocks: readonly SpinModel[];
  readonly rates: Vector;
  readonly isFixed: boolean;
  readonly jumps: Jumps;
  /** √P and X, in the director frame. */
  readonly root: WignerSeries;
  readonly drift: WignerSeries;
  /** What `orientationSpace` needs to know. */
  readonly factors: readonly BodyFunction[];
  /** r and ω_ex, in 1/s. */
  readonly relaxation: number;
  readonly exchange: number;
  readonly sweep: Sweep;
  readonly detection: Detection;
  readonly method: Method;
}

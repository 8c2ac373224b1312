import type { PropagatorSettings, Stepper, Vector } from '@spindrift/core';
import type { Particle } from '../particle.js';

/** m, and ⟨P₂(u_z)⟩. */
export type Observed = readonly [x: number, y: number, z: number, order2: number];

/** The equation of one particle in one field, at one degree of its expansion. */
export interface Motion {
  /** A linear state starts with the total probability, which is 1. */
  readonly isLinear: boolean;
  readonly step: Stepper<Float64Array>;
  isotropic(): Float64Array;
  equilibrium(h: Vector): Float64Array;
  observe(state: Float64Array): Observed;
  /** For a field along a line: makes it the state that belongs to the opposite field. */
  reverse?(this: void, state: Float64Array): void;
  /** The m of that state, if it is not −m. */
  opposite?(observed: Observed): Vector;
}

export interface Setting extends PropagatorSettings {
  readonly particle: Particle;
  /** h at a time. */
  readonly field: (time: number) => Vector;
  /** The line along which it stays, if it does. */
  readonly line?: Vector;
  /** Whether the same steps will be taken again and again. */
  readonly repeats: boolean;
}

/** The factors of repeated steps are kept up to this size. */
export const KEPT_BYTES = 2 ** 27;

export function firstOf(length: number): Float64Array {
  return new Float64Array(length).fill(1, 0, 1);
}

/** Of a state with the order parameters S₁ and S₂ about a line. */
export function aboutLine(line: Vector, order1: number, order2: number): Observed {
  return [order1 * line[0], order1 * line[1], order1 * line[2], order2 * (1.5 * line[2] ** 2 - 0.5)];
}

/** In units of τ_B: a step after which nothing is left but the stationary state. */
export const ENDLESS = 1e7;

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
  /** For a field along a line: the state that belongs to the opposite field. */
  reversed?(this: void, state: Float64Array): Float64Array;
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

export function firstOf(length: number): Float64Array {
  return new Float64Array(length).fill(1, 0, 1);
}

/** Of a state with the order parameters S₁ and S₂ about a line. */
export function aboutLine([x, y, z]: Vector, order1: number, order2: number): Observed {
  return [order1 * x, order1 * y, order1 * z, order2 * (1.5 * z * z - 0.5)];
}

/** In units of τ_B: a step after which nothing is left but the stationary state. */
export const ENDLESS = 1e7;

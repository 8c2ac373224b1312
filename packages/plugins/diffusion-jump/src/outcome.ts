import type { Particle } from './particle.js';

/** A unit of work on one size of particle. */
export interface ParticleUnit<Resolution> {
  readonly particle: Particle;
  readonly isClosure: boolean;
  readonly tolerance: number;
  readonly basis?: number;
  /** What an earlier run settled on. */
  readonly frozen?: Resolution;
}

export interface Outcome<Resolution> {
  readonly values: Float64Array;
  /** An estimate if the tolerance was missed, and otherwise 0. */
  readonly error: number;
  readonly resolution: Resolution;
}

import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { frameAbout, intoFrame } from '../vectors.js';
import { boltzmannState, observerOf } from './boltzmann.js';
import { langevinState } from './closure.js';
import type { Observed } from './motion.js';

/** The response without lag: Langevin's or, with an easy axis, Boltzmann's with the anisotropy. */
export function equilibriumOf(barrier: number, axis: Vector | undefined): (h: Vector) => Observed {
  if (!axis) return langevinState;
  const [basis, frame] = [new Harmonics(2), frameAbout(axis)];
  const observe = observerOf(basis, frame);
  return (h) => observe(boltzmannState(barrier, intoFrame(frame, h), basis));
}

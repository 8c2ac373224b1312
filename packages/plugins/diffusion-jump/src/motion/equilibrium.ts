import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { dot, frameAbout, intoFrame, scaled } from '../vectors.js';
import { boltzmannState, observerOf } from './boltzmann.js';
import { langevinState } from './closure.js';
import type { Observed } from './motion.js';

/** The response without lag: Langevin's or, with an easy axis, Boltzmann's with the anisotropy. */
export function equilibriumOf(barrier: number, axis: Vector | undefined, line?: Vector): (h: Vector) => Observed {
  if (!axis) return langevinState;
  const [basis, frame] = [new Harmonics(2), frameAbout(axis)];
  const observe = observerOf(basis, frame);
  const at = (h: Vector): Observed => observe(boltzmannState(barrier, intoFrame(frame, h), basis));
  if (!line) return at;

  // A field along a line takes each size many times, with either sign.
  const known = new Map<number, Observed>();
  return (h) => {
    const along = dot(h, line);
    const [key, sign] = [Math.round(1e12 * Math.log(Math.abs(along))), Math.sign(along)];
    const own = known.get(key) ?? at(scaled(h, sign));
    known.set(key, own);
    return [sign * own[0], sign * own[1], sign * own[2], own[3]];
  };
}

import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { axesOf } from '../easy-axes.js';
import type { Particle } from '../particle.js';
import { dot, frameAbout, intoFrame, length, scaled, unit, Z } from '../vectors.js';
import { boltzmannMoments, boltzmannState, observerOf } from './boltzmann.js';
import { langevinState } from './closure.js';
import { aboutLine, type Observed } from './motion.js';

const STENCIL = 8;

/** Over random axes only |h| matters. The two order parameters are tabulated in asinh h, where they are smooth. */
function overRandomAxes(barrier: number): (h: Vector) => Observed {
  const spacing = Math.min(0.05, 0.3 / Math.sqrt(barrier));
  const tabulate = (h: number): [number, number] => {
    const sums: [number, number] = [0, 0];
    for (const { axis, weight } of axesOf(4 * Math.ceil(3 + Math.sqrt(Math.min(h, 4 * barrier)) * 0.75), Z)) {
      const [across, along] = [Math.hypot(axis[0], axis[1]), axis[2]];
      const moments = boltzmannMoments(barrier, h, 2)(h * across, h * along);
      const [, z, x, zz, xz, xx] = moments;
      sums[0] += (weight * (along * z + across * x)) / Math.sqrt(3);
      const square = (1.5 * along ** 2 - 0.5) * zz + Math.sqrt(3) * across * (along * xz + (across * xx) / 2);
      sums[1] += (weight * square) / Math.sqrt(5);
    }
    return sums;
  };
  const table: [number, number][] = [];
  return (h) => {
    const size = length(h);
    const place = Math.asinh(size) / spacing;
    const first = Math.floor(place) - STENCIL / 2 + 1;
    let [order1, order2] = [0, 0];
    for (let k = first; k < first + STENCIL; k++) {
      let weight = 1;
      for (let j = first; j < first + STENCIL; j++) if (j !== k) weight *= (place - j) / (k - j);
      const row = (table[Math.abs(k)] ??= tabulate(Math.sinh(Math.abs(k) * spacing)));
      order1 += Math.sign(k) * weight * row[0];
      order2 += weight * row[1];
    }
    return aboutLine(size > 0 ? unit(h) : Z, order1, order2);
  };
}

/** The response without lag: Langevin's or, with an easy axis, Boltzmann's with the anisotropy. */
export function equilibriumOf({ barrier, easyAxis: axis }: Particle, line?: Vector): (h: Vector) => Observed {
  if (!axis) return langevinState;
  if (axis === 'random') return overRandomAxes(barrier);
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

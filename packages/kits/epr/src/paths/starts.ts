import type { SampleBlock } from '@spindrift/core';
import { orientationGrid, randomUniforms, type RandomStream } from '@spindrift/numerics';
import type { Director } from '../directors.js';
import { boltzmannSampler } from './boltzmann.js';
import { STREAMS, type PathModel, type PathSeed } from './model.js';
import { fromEuler, product, uniformRotation, type Quaternion } from './quaternion.js';

/** Where a path begins. */
export interface PathStart {
  /** The macromolecule in the laboratory, and the label in the macromolecule. */
  readonly outer: Quaternion;
  readonly inner: Quaternion;
  /** The site, or the row of a recording. */
  readonly row: number;
}

const UNTURNED: Quaternion = [1, 0, 0, 0];

export function streamOf({ seed, ensemble }: PathSeed, name: keyof typeof STREAMS): RandomStream {
  return { seed, stream: STREAMS.count * ensemble + STREAMS[name] };
}

/** R_LM = R(azimuth, tilt, 0)ᵀ */
export function fixedStart({ tilt, azimuth }: Director, row: number): PathStart {
  return { outer: fromEuler(0, -tilt, -azimuth), inner: UNTURNED, row };
}

/**
 * Starts from equilibrium. The field directions of a block lie on a spiral that is turned at random, and its rows are
 * spread evenly too. That lowers the variance, and leaves blocks independent, but not the paths within one.
 */
export function pathStarts(model: PathModel, seed: PathSeed, { first, count }: SampleBlock): PathStart[] {
  const { inner, director, tumbling } = model;
  const [u, v, w, shift] = randomUniforms(streamOf(seed, 'block'), first, 0);
  const turn = uniformRotation(u, v, w);
  const potential = inner.kind === 'brownian' ? inner.potential : undefined;
  const boltzmann = potential && boltzmannSampler(potential, streamOf(seed, 'boltzmann'));
  const rowAt = (place: number): number => {
    if (inner.kind === 'recorded') return inner.starts[Math.floor(place * inner.starts.length)];
    if (inner.kind !== 'jump') return 0;
    return inner.populations.findIndex((p, site, all) => (place -= p) < 0 || site === all.length - 1);
  };
  const own = streamOf(seed, 'start');
  const { directions } = orientationGrid({ kind: 'spiral', size: count });
  return Array.from({ length: count }, (_, j): PathStart => {
    const [x, y, z] = [0, 1, 2].map((axis) => directions[3 * j + axis]);
    const [azimuth, a, b, c] = randomUniforms(own, first + j, 0);
    const outer =
      tumbling || director === 'powder'
        ? product(fromEuler(2 * Math.PI * azimuth, Math.acos(z), Math.atan2(y, x)), turn)
        : fixedStart(director, 0).outer;
    const label = inner.kind === 'brownian' ? (boltzmann?.(first + j) ?? uniformRotation(a, b, c)) : UNTURNED;
    return { outer, inner: label, row: rowAt((shift + j * Math.SQRT2) % 1) };
  });
}

/** The mean over random easy axes, by Gauss rules of rising order. */
import type { Vector } from '@spindrift/core';
import { gaussLegendre } from '@spindrift/numerics';
import { accumulate, counting } from './arrays.js';
import type { Outcome, ParticleUnit } from './outcome.js';
import { frameAbout, outOfFrame, Z } from './vectors.js';

export interface AxesResolution<Each> {
  readonly rings: number;
  readonly each: readonly Each[];
}

const RINGS = { aboutLine: [2, 3, 5, 8, 12, 18, 28, 44], general: [2, 3, 4, 6, 9, 13] };

/** Axes on a half sphere. About a line of symmetry, one on each ring stands for all. */
function axesOf(rings: number, line: Vector | undefined): { axis: Vector; weight: number }[] {
  const { nodes, weights } = gaussLegendre(2 * rings);
  const frame = frameAbout(line ?? Z);
  return nodes.slice(rings).flatMap((height, j) => {
    const [radius, around] = [Math.sqrt(1 - height * height), line ? 1 : 4 * rings];
    return counting(around).map((k) => {
      const azimuth = (2 * Math.PI * k) / around;
      const axis = outOfFrame(frame, [radius * Math.cos(azimuth), radius * Math.sin(azimuth), height]);
      return { axis, weight: weights[rings + j] / around };
    });
  });
}

/** With a `line`, `solve` must itself average over the turns about it. A particle with one axis or none is solved once. */
export function overEasyAxes<Each>(
  { particle: { easyAxis }, tolerance, frozen }: ParticleUnit<AxesResolution<Each>>,
  line: Vector | undefined,
  distance: (a: Float64Array, b: Float64Array) => number,
  solve: (axis: Vector | undefined, frozen?: Each) => Outcome<Each>,
): Outcome<AxesResolution<Each>> {
  const mean = (rings: number): Outcome<AxesResolution<Each>> => {
    let [values, error]: [Float64Array, number] = [new Float64Array(0), 0];
    const axes = easyAxis === 'random' ? axesOf(rings, line) : [{ axis: easyAxis, weight: 1 }];
    const each = axes.map(({ axis, weight }, k) => {
      const own = solve(axis, frozen?.each[k]);
      values = accumulate(values, weight, own.values);
      error += weight * own.error;
      return own.resolution;
    });
    return { values, error, resolution: { rings, each } };
  };
  if (frozen || easyAxis !== 'random') return mean(frozen?.rings ?? 0);

  const [fewest, ...more] = RINGS[line ? 'aboutLine' : 'general'];
  let [outcome, error] = [mean(fewest), Infinity];
  for (const rings of more) {
    const next = mean(rings);
    // Half as many rings again gain far more than this.
    [outcome, error] = [next, distance(outcome.values, next.values) / 5];
    if (error <= Math.max(tolerance, outcome.error)) return outcome;
  }
  return { ...outcome, error: outcome.error + error };
}

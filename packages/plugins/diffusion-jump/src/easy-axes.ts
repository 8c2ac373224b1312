/** The mean over random easy axes, on grids of rising order. */
import type { Vector } from '@spindrift/core';
import { gaussLegendre, orientationGrid } from '@spindrift/numerics';
import { accumulate, remembered } from './arrays.js';
import type { Outcome, ParticleUnit } from './outcome.js';
import { frameAbout, outOfFrame, Z } from './vectors.js';

export interface AxesResolution<Each> {
  readonly rings: number;
  readonly each: readonly Each[];
}

type Distance = (a: Float64Array, b: Float64Array) => number;

const RINGS = [2, 3, 4, 6, 9, 13];
const RINGS_ABOUT_LINE = { fewest: 5, most: 48 };
const SLOWEST_DECAY = 0.8;

const gaussRule = remembered(gaussLegendre);

/**
 * Axes on a half sphere. About a line of symmetry, one on each ring stands for all, and the rings crowd at the equator,
 * where a strong field makes the response turn sharply. Without one, Lebedev's rule has the degree of so many rings.
 */
export function axesOf(rings: number, line: Vector | undefined): { axis: Vector; weight: number }[] {
  const { directions, weights } = orientationGrid(
    line ? { kind: 'gauss', size: rings, region: 'meridian' } : { kind: 'lebedev', size: 4 * rings - 1 },
  );
  const frame = frameAbout(line ?? Z);
  return Array.from(weights, (weight, k) => ({
    axis: outOfFrame(frame, [directions[3 * k], directions[3 * k + 1], directions[3 * k + 2]]),
    weight,
  }));
}

/**
 * About a line the response is a Legendre series in the axis's height. A rule of n rings gives its first n terms, and
 * misses from term 2n on. So their decay foretells the error of this rule and of larger ones.
 */
function errorsOfRules(responses: readonly Float64Array[], mean: Float64Array, distance: Distance) {
  const count = responses.length;
  const { nodes, weights } = gaussRule(count);
  const terms = responses.map((): Float64Array => mean.slice());
  responses.forEach((response, j) => {
    for (let l = 1, before = 0, now = 1; l < count; l++) {
      [before, now] = [now, ((2 * l - 1) * nodes[j] * now - (l - 1) * before) / l];
      terms[l] = accumulate(terms[l], (l + 0.5) * weights[j] * now, response);
    }
  });
  // Two neighbours, since one term may vanish by chance.
  const sizeAt = (l: number): number => distance(terms[l], mean) + distance(terms[l - 1], mean);
  const [middle, last] = [Math.floor(count / 2), count - 1];
  const decay = Math.min(SLOWEST_DECAY, (sizeAt(last) / sizeAt(middle)) ** (1 / (last - middle)) || 0);
  return (rings: number): number => (sizeAt(last) * decay ** (2 * rings - last + 1)) / Math.sqrt(rings);
}

/** With a `line`, `solve` must itself average over the turns about it. A particle with one axis or none is solved once. */
export function overEasyAxes<Each>(
  { particle: { easyAxis }, tolerance, frozen }: ParticleUnit<AxesResolution<Each>>,
  line: Vector | undefined,
  distance: Distance,
  solve: (axis: Vector | undefined, frozen?: Each) => Outcome<Each>,
): Outcome<AxesResolution<Each>> {
  const responses: Float64Array[] = [];
  const mean = (rings: number): Outcome<AxesResolution<Each>> => {
    let [values, error]: [Float64Array, number] = [new Float64Array(0), 0];
    const axes = easyAxis === 'random' ? axesOf(rings, line) : [{ axis: easyAxis, weight: 1 }];
    const each = axes.map(({ axis, weight }, k) => {
      const own = solve(axis, frozen?.each[k]);
      values = accumulate(values, weight, own.values);
      if (line) responses.push(own.values);
      error += weight * own.error;
      return own.resolution;
    });
    return { values, error, resolution: { rings, each } };
  };
  if (frozen || easyAxis !== 'random') return mean(frozen?.rings ?? 0);

  for (let rings = RINGS_ABOUT_LINE.fewest; line;) {
    const outcome = mean(rings);
    const errorOf = errorsOfRules(responses.splice(0), outcome.values, distance);
    const allowed = Math.max(tolerance, outcome.error);
    if (errorOf(rings) <= allowed) return outcome;
    if (rings === RINGS_ABOUT_LINE.most) return { ...outcome, error: outcome.error + errorOf(rings) };
    const most = Math.min(RINGS_ABOUT_LINE.most, 2 * rings);
    rings = Math.min(most, Math.ceil(1.4 * rings));
    while (rings < most && errorOf(rings) > allowed / 3) rings++;
  }

  const [fewest, ...more] = RINGS;
  let [outcome, error] = [mean(fewest), Infinity];
  for (const rings of more) {
    const next = mean(rings);
    // Half as many rings again gain far more than this.
    [outcome, error] = [next, distance(outcome.values, next.values) / 5];
    if (error <= Math.max(tolerance, outcome.error)) return outcome;
  }
  return { ...outcome, error: outcome.error + error };
}

/** 95 % limits: where the objective, minimised over the other parameters, has risen by the critical amount. */
import type { Landscape, Point } from '../landscape.js';
import { descend } from '../methods/levenberg-marquardt.js';
import { clamped } from '../parameter.js';
import type { Covariance } from './covariance.js';
import { studentLimit } from './student.js';

const MOST_REFITS = 24;
/** Of the distance to the limit. */
const ACCURACY = 2e-3;

/** In the coordinates x; NaN where there is none. */
export type Limits = readonly (readonly [low: number, high: number])[];

export interface Refits {
  /** Of each refit. */
  readonly maxEvaluations: number;
  warn(this: void, message: string): void;
  progress(this: void, fraction: number): void;
}

export async function profileLimits(
  landscape: Landscape,
  best: Point,
  covariance: Covariance,
  refits: Refits,
): Promise<Limits> {
  const { parameters, problem, size } = landscape;
  const { errors, rises, correlation } = covariance;
  const isKnown = problem.sets.every((set) => set.isKnown);
  const t = studentLimit(isKnown ? Infinity : size - errors.length);
  let done = 0;

  async function limitOf(i: number, side: number): Promise<{ limit: number; warning?: string }> {
    const { name, lower, upper } = parameters[i];
    if (!(errors[i] > 0)) return { limit: errors[i] === 0 ? best.x[i] : NaN };
    // With the logarithm of SSR in the objective, this is the F test.
    const rise = t * t * rises[i];
    const critical = isKnown || problem.combine === 'sum' ? rise : best.misfit * Math.log1p(rise / best.misfit);
    const free = [...parameters.keys()].filter((j) => j !== i);
    const room = side > 0 ? upper - best.x[i] : best.x[i] - lower;
    const which = side > 0 ? 'upper' : 'lower';
    // Heights are roots of the rise over the critical one, which are nearly linear in the distance.
    let inner = { distance: 0, height: 0, x: best.x };
    let outer: { distance: number; height: number } | undefined;
    let slope = best.x.map((_, j) => (side * correlation(i, j) * errors[j]) / errors[i] || 0);
    let distance = Math.min(room, t * errors[i]);
    for (let refit = 0; refit < MOST_REFITS && distance > 0; refit++) {
      const fork = landscape.fork(refits.maxEvaluations);
      const guess = inner.x.map((value, j) => value + slope[j] * (distance - inner.distance));
      const [start] = await fork.at([clamped(parameters, guess.with(i, best.x[i] + side * distance))], best);
      const point =
        start && (await descend(fork, start, true, { free, tolerance: (ACCURACY * critical) / best.misfit / 4 })).point;
      const gain = point ? (point.objective - best.objective) / critical : Infinity;
      if (gain < -0.1)
        return { limit: NaN, warning: `the profile of ${name} found a better fit; try the global method` };
      const height = Math.sqrt(Math.max(0, gain));
      if (Math.abs(height - 1) < ACCURACY) return { limit: best.x[i] + (side * distance) / height };
      if (point && height < 1) {
        if (distance === room) break;
        slope = point.x.map((value, j) => (value - best.x[j]) / distance);
        inner = { distance, height, x: point.x };
      } else outer = { distance, height };
      if (!outer) distance = Math.min(room, distance * Math.min(4, 1.001 / height));
      else {
        const gap = outer.distance - inner.distance;
        if (gap < ACCURACY * outer.distance) return { limit: best.x[i] + side * (inner.distance + gap / 2) };
        distance =
          inner.distance +
          gap * Math.min(0.95, Math.max(0.05, (1 - inner.height) / (outer.height - inner.height) || 0.5));
      }
    }
    if (outer) return { limit: best.x[i] + side * distance };
    if (distance === room)
      return { limit: side > 0 ? upper : lower, warning: `the ${which} limit of ${name} is its bound` };
    return { limit: NaN, warning: `the data set no ${which} limit on ${name}` };
  }

  const sides = parameters.flatMap((_, i) =>
    [-1, 1].map((side) => limitOf(i, side).finally(() => refits.progress(++done / (2 * parameters.length)))),
  );
  const found = await Promise.all(sides);
  for (const { warning } of found) if (warning) refits.warn(warning);
  return parameters.map((_, i) => [found[2 * i].limit, found[2 * i + 1].limit]);
}

/**
 * Levenberg-Marquardt with Moré's (1978) scaling and Nielsen's (1999) damping, on residuals from which the linear
 * unknowns are projected out (Kaufman 1975).
 *
 * Far from the minimum each trial lets the solvers choose their grids anew. Those choices make the objective jump a
 * little, so the last steps hold them frozen, and the point that these reach is then converged afresh.
 */
import { jacobianAt, pointsAround, type Jacobian } from '../jacobian.js';
import type { Landscape, Point } from '../landscape.js';
import { factorise, norm, orthogonalise } from '../least-squares.js';
import { haveSameChoices } from '../model.js';
import { LinearModel } from './damped-step.js';
import { TrustRegion } from './trust-region.js';

/** The share of the misfit left to gain at which the last steps begin. */
const NEAR = 1e-2;
const MOST_ROUNDS = 3;
/** A change of χ² worth a tenth of a standard error. Less than that is not made up for when the choices change. */
const NEGLIGIBLE = 0.01;

/** With so many parameters, so many steps that together gain less than this much χ² only follow the noise along a flat valley. */
const CRAWL = { parameters: 10, steps: 5, gain: 0.5 };
/** A tighter tolerance than the default asks to go on all the same. */
const CRAWL_TOLERANCE = 1e-8;

export interface Descent {
  readonly tolerance: number;
  /** The parameters that move; by default all. */
  readonly free?: readonly number[];
  readonly endsCrawl?: boolean;
  /** Hears of the share of the misfit that is left to gain. */
  readonly onStep?: (left: number) => void;
}

export interface Minimum {
  readonly point: Point;
  /** By central differences at that point, if the method has it anyway. */
  readonly jacobian?: Jacobian;
  /** It was ended because its steps gained next to nothing. */
  readonly isCrawling?: boolean;
}

export async function levenbergMarquardt(landscape: Landscape, start: Point, descent: Descent): Promise<Minimum> {
  let point = start;
  const endsCrawl = landscape.parameters.length >= CRAWL.parameters && descent.tolerance >= CRAWL_TOLERANCE;
  for (let round = 0; ; round++) {
    const tolerance = round === 0 ? descent.tolerance : Math.max(descent.tolerance, NEGLIGIBLE / landscape.size);
    const end = await descend(landscape, point, round > 0, { ...descent, tolerance, endsCrawl });
    if (!end.point.prediction.isHeld) return end;
    if (end.point.x === point.x && !point.prediction.isHeld) return { point, jacobian: end.jacobian };
    const [fresh] = await landscape.at([end.point.x]);
    if (!fresh) return end;
    if (end.isCrawling) return { point: fresh, isCrawling: true };
    if (haveSameChoices(fresh.prediction, end.point.prediction)) return { point: fresh, jacobian: end.jacobian };
    if (end.jacobian && gainAt(landscape, fresh, end.jacobian) < NEGLIGIBLE / landscape.size)
      return { point: fresh, jacobian: end.jacobian };
    if (round + 1 >= MOST_ROUNDS) return { point: fresh };
    point = fresh;
  }
}

/** With `isHeld`, solvers keep the choices of the start throughout. */
export async function descend(landscape: Landscape, start: Point, isHeld: boolean, descent: Descent): Promise<Minimum> {
  const { parameters } = landscape;
  const { tolerance, free = [...parameters.keys()], onStep } = descent;
  // With few parameters one-sided differences save next to nothing.
  const hasMany = free.length > 2;
  const falls: number[] = [];
  const region = new TrustRegion(parameters, free);
  let [point, damping, isFirst] = [start, isHeld ? 1e-6 : 1e-3, true];
  while (
    free.length > 0 &&
    !point.comparisons.every(({ isExact }) => isExact) &&
    landscape.affords(2 * free.length + 3)
  ) {
    const isRough = !isHeld && !isFirst && hasMany;
    const jacobian = await jacobianAt(landscape, point, free, isRough);
    const { base } = jacobian;
    isFirst = false;
    const columns = jacobian.columns.map((column) => projected(landscape, base, column));
    const model = new LinearModel(columns, landscape.reweighted(base));
    region.moveTo(base.x, columns);
    const left = region.mostFall(model) / base.misfit;
    onStep?.(left);
    const stop = (): Minimum => ({ point, jacobian });
    isHeld ||= left < NEAR;
    if (isHeld) point = base;
    if (left < tolerance) {
      if (isRough) continue;
      return stop();
    }

    for (let misses = 0, longest = Infinity; ; misses++) {
      let step = region.step(model, damping);
      while ((region.lengthOf(step) > longest || model.fall(step) < 0) && damping < 1e30)
        step = region.step(model, (damping *= 3));
      const x = region.endOf(step);
      const expected = model.fall(step) / base.misfit;
      const isSpent = misses > 0 && (expected < tolerance || region.lengthOf(step) === 0);
      if (isSpent || x.every((value, i) => Math.abs(value - base.x[i]) <= 4e-16 * Math.abs(value))) {
        if (!isRough) return isHeld || !base.prediction.isHeld ? stop() : { point: base, jacobian };
        isHeld = true;
        damping = 1e-3;
        break;
      }
      if (!landscape.affords(2)) return { point };
      const [trial] = await landscape.at(
        [x],
        isHeld ? base : undefined,
        pointsAround(landscape, x, free, !isHeld && hasMany),
      );
      if (trial && trial.objective < point.objective) {
        const fall =
          point.factors.reduce(
            (sum, factor, k) => sum + factor * (point.comparisons[k].ssr - trial.comparisons[k].ssr),
            0,
          ) / point.misfit;
        damping = Math.max(1e-12, damping * Math.min(2, Math.max(0.1, 1 - ((2 * fall) / expected - 1) ** 3)));
        point = trial;
        region.accept(step);
        // A short step says nothing while the damping is still coming down.
        if (fall < tolerance && expected < tolerance && misses > 0 && !isRough) return { point };
        falls.push(fall);
        const gain = landscape.size * falls.slice(-CRAWL.steps).reduce((sum, share) => sum + share);
        // Where a full step promises little, the end is near anyway.
        if (descent.endsCrawl && falls.length >= 2 * CRAWL.steps && gain < CRAWL.gain && left > 20 * fall)
          return { point, isCrawling: true };
        break;
      }
      longest = region.lengthOf(step) / (misses < 2 ? 2 : 5);
      if (misses === 2 && !isHeld && base.prediction.isHeld) [isHeld, point] = [true, base];
    }
  }
  return { point };
}

/** The share of the misfit that a full step could gain, by the Jacobian of a point close by. */
function gainAt(landscape: Landscape, point: Point, { base, columns }: Jacobian): number {
  const { q } = factorise(columns.map((column) => projected(landscape, base, column)));
  return norm(orthogonalise(landscape.reweighted(point), q)) ** 2 / point.misfit;
}

/** Without what the linear unknowns would take up. */
function projected(landscape: Landscape, { comparisons }: Point, column: Float64Array): Float64Array {
  const rest = column.slice();
  landscape.split(rest).forEach((part, k) => orthogonalise(part, comparisons[k].span));
  // What is left of a parameter that only rescales the model is rounding.
  return norm(rest) > 1e-7 * norm(column) ? rest : rest.fill(0);
}

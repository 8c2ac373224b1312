/** Quasi-Newton steps while they pay, then Newton steps in a trust region, and at the end a test for a saddle. */
import { addMultiple, inner, multiple } from '@spindrift/numerics';
import type { Algebra } from '../algebra.js';
import { Scaled, type Chart, type Point } from './chart.js';
import { FLAT, lowestMode, newtonModel } from './hessian.js';

/** The L-BFGS steps on each chart. The first charts are short, since their curvatures belong to a crude guess. */
const ROUNDS = [6, 14, 50, 50];
const LONGEST_STEP = 0.5;
/** From this slope on, the value is good enough to recognise a minimum that is already known. */
const NEAR = 3e-5;

export interface Settings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly followInstability: boolean;
  /** The values of the minima found so far. */
  readonly known?: readonly number[];
  progress?(this: void, fraction: number): void;
}

export interface Minimum<Own> {
  readonly chart: Own;
  readonly slope: number;
  readonly iterations: number;
  /** The lowest eigenvalue of the scaled Hessian; none without parameters, or without convergence. */
  readonly curvature?: number;
  readonly hasLeftSaddle: boolean;
  readonly isSaddle: boolean;
}

/** One step for each call (Nocedal 1980); none if no step goes down. */
function quasiNewton<Own extends Chart<Own>>(chart: Scaled<Own>): (point: Point) => Point | undefined {
  const history: { s: Float64Array; y: Float64Array; sy: number }[] = [];
  const memory = Math.max(3, Math.min(50, 2e7 / chart.origin.x.length));
  return (point) => {
    const step = multiple(-1, point.gradient);
    const shares = history.map(({ s, y, sy }) => {
      const share = inner(s, step) / sy;
      addMultiple(step, -share, y);
      return share;
    });
    for (let k = history.length - 1; k >= 0; k--) {
      const { s, y, sy } = history[k];
      addMultiple(step, shares[k] - inner(y, step) / sy, s);
    }
    const slope = inner(step, point.gradient);
    let share = Math.min(1, LONGEST_STEP / chart.length(step));
    for (let trial = 0; trial < 8; trial++) {
      let next = chart.at(addMultiple(point.x.slice(), share, step));
      const rise = next.value - point.value;
      if (!(rise <= 1e-4 * share * slope + chart.noise)) {
        share *= Math.max(0.1, Math.min(0.5, (-share * slope) / (2 * (rise - share * slope)) || 0));
        continue;
      }
      // Near a saddle the slope steepens, and only a longer step gets away.
      while (inner(step, next.gradient) < 0.95 * slope && 3 * share * chart.length(step) < LONGEST_STEP) {
        const further = chart.at(addMultiple(point.x.slice(), 3 * share, step));
        if (!(further.value < next.value + chart.noise)) break;
        [next, share] = [further, 3 * share];
      }
      const [s, y] = [multiple(share, step), addMultiple(next.gradient.slice(), -1, point.gradient)];
      if (inner(s, y) > 1e-10 * Math.sqrt(inner(s, s) * inner(y, y))) history.unshift({ s, y, sy: inner(s, y) });
      history.length = Math.min(history.length, Math.floor(memory));
      return next;
    }
    return undefined;
  };
}

function newtonStep<Own extends Chart<Own>>(chart: Scaled<Own>, radius: number, algebra: Algebra) {
  const { origin } = chart;
  const model = newtonModel(chart, origin, radius, algebra);
  for (let trial = 0; trial < 20; trial++) {
    const { step, fall } = model(radius);
    const length = Math.sqrt(inner(step, step));
    const point = chart.length(step) > LONGEST_STEP ? undefined : chart.at(step);
    const quality = point ? (origin.value - point.value + chart.noise) / (fall + chart.noise) : 0;
    if (point && quality > 0.1) return { point, radius: quality > 0.7 ? Math.max(radius, 2 * length) : length };
    radius = length / 3;
  }
  return undefined;
}

/** The lowest of some points along a direction, if it lies below the start. */
function downhill<Own extends Chart<Own>>(
  chart: Scaled<Own>,
  point: Point,
  direction: Float64Array,
): Point | undefined {
  for (const angle of [0.3, 0.1, 0.03, 0.01]) {
    const [a, b] = [1, -1].map((sign) =>
      chart.at(addMultiple(point.x.slice(), (sign * angle) / chart.length(direction), direction)),
    );
    const lower = b.value < a.value - 10 * chart.noise ? b : a;
    if (lower.value < point.value - 100 * chart.noise) return lower;
  }
  return undefined;
}

/** Gives none if it runs into a known minimum, or is still above the best of them when Newton steps would begin. */
export function minimise<Own extends Chart<Own>>(
  start: Own,
  settings: Settings,
  algebra: Algebra,
): Minimum<Own> | undefined {
  const { tolerance, maxIterations, known = [] } = settings;
  let chart = new Scaled(start);
  let [iterations, round, radius, hasLeftSaddle] = [0, 0, 0.1, false];
  const isKnown = (point: Point): boolean =>
    chart.slope(point) < NEAR && known.some((value) => point.value > value - 1e-9 && point.value < value + 3e-7);
  for (;;) {
    let point = chart.origin;
    const goesOn = (): boolean => chart.slope(point) > tolerance && iterations < maxIterations;
    if (round < ROUNDS.length) {
      const stepFrom = quasiNewton(chart);
      for (let left = ROUNDS[round++]; left > 0 && goesOn() && chart.length(point.x) < 3 * LONGEST_STEP; left--) {
        const next = stepFrom(point);
        iterations++;
        if (!next) break;
        point = next;
        if (isKnown(point)) return undefined;
        settings.progress?.(Math.max(0, Math.min(1, Math.log(chart.slope(point)) / Math.log(tolerance) || 0)));
      }
    } else if (goesOn()) {
      if (known.some((value) => value < point.value - 1e-4)) return undefined;
      const taken = newtonStep(chart, radius, algebra);
      iterations = taken ? iterations + 1 : maxIterations;
      if (taken) ({ point, radius } = taken);
    }
    if (!goesOn()) {
      if (isKnown(point)) return undefined;
      const slope = chart.slope(point);
      const mode = slope <= tolerance ? lowestMode(chart, point, algebra) : undefined;
      const lower = mode && mode.curvature < FLAT ? downhill(chart, point, mode.direction) : undefined;
      if (!lower || !settings.followInstability || iterations >= maxIterations) {
        const last = point === chart.origin ? chart : chart.moved(point.x);
        return {
          chart: last.chart,
          slope,
          iterations,
          curvature: mode?.curvature,
          hasLeftSaddle,
          isSaddle: Boolean(lower),
        };
      }
      [point, round, hasLeftSaddle] = [lower, 1, true];
      iterations++;
    }
    if (point !== chart.origin) chart = chart.moved(point.x);
  }
}

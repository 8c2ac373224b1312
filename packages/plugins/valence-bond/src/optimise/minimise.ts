/** Quasi-Newton steps while they pay, then Newton steps in a trust region, and at the end a test for a saddle. */
import { addMultiple, inner, multiple } from '@spindrift/numerics';
import type { Algebra } from '../algebra.js';
import { Scaled, type Chart, type Point } from './chart.js';
import { FLAT, lowestMode, newtonModel, stationaryStep } from './hessian.js';

/** The L-BFGS steps on each chart. The first charts are short, since their curvatures belong to a crude guess. */
const ROUNDS = [6, 14, 50, 50];
const LONGEST_STEP = 0.5;
/** From this slope on, the value is good enough to recognise a minimum that is already known. */
const NEAR = 3e-5;
/** A slope that shows a stationary point nearby. */
const CALM = 2e-4;

export interface Settings {
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly followInstability: boolean;
  /** The values of the minima found so far. */
  readonly known?: readonly number[];
  readonly hasOtherStarts?: boolean;
  progress?(this: void, fraction: number): void;
}

export interface Minimum<Own> {
  readonly chart: Own;
  readonly slope: number;
  readonly iterations: number;
  /** The lowest eigenvalue of the scaled Hessian; none without parameters, or without convergence. */
  readonly curvature?: number;
  /** The first saddle point that was left on the way. */
  readonly saddle?: Minimum<Own>;
  readonly isSaddle: boolean;
  /** For a saddle point below which no minimum turns up: the value reached there. */
  readonly collapse?: number;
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
    const scale = history.length > 0 ? history[0].sy / inner(history[0].y, history[0].y) : 1;
    step.set(multiple(Math.max(0.2, Math.min(5, scale)), step));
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

/** The stationary point beside a point, if Newton's method reaches it. */
function settled<Own extends Chart<Own>>(chart: Scaled<Own>, point: Point, tolerance: number, algebra: Algebra) {
  chart = chart.moved(point.x);
  point = chart.origin;
  for (let step = 0; step < 4 && chart.slope(point) > tolerance && Number.isFinite(point.value); step++)
    point = chart.at(addMultiple(stationaryStep(chart, point, algebra), 1, point.x));
  return chart.slope(point) <= tolerance && Number.isFinite(point.value) ? { chart, point } : undefined;
}

/** Among other starts, gives none if it runs into a known minimum, or is slow while it lies above one or collapses. */
export function minimise<Own extends Chart<Own>>(
  start: Own,
  settings: Settings,
  algebra: Algebra,
): Minimum<Own> | undefined {
  const { tolerance, maxIterations, known = [] } = settings;
  let chart = new Scaled(start);
  let [iterations, round, radius] = [0, 0, 0.1];
  let saddle: Minimum<Own> | undefined;
  let calmest: { chart: Scaled<Own>; point: Point; slope: number } | undefined;
  let mayTurnBack = true;
  const isKnown = (point: Point): boolean =>
    chart.slope(point) < NEAR && known.some((value) => point.value > value - 1e-9 && point.value < value + 3e-7);
  for (;;) {
    let point = chart.origin;
    const goesOn = (): boolean => chart.slope(point) > tolerance && iterations < maxIterations;
    if (round < ROUNDS.length) {
      const stepFrom = quasiNewton(chart);
      for (let left = ROUNDS[round++]; goesOn() && chart.length(point.x) < 3 * LONGEST_STEP; left--) {
        // So close to the end, a new chart would cost more than it gains.
        if (left <= (chart.slope(point) < 100 * tolerance ? -10 : 0)) break;
        const next = stepFrom(point);
        iterations++;
        if (!next) break;
        point = next;
        if (isKnown(point)) return undefined;
        const slope = chart.slope(point);
        if (slope < (calmest?.slope ?? CALM)) calmest = { chart, point, slope };
        if (mayTurnBack && calmest && slope > 30 * calmest.slope && point.value < calmest.point.value - 1e-6) {
          // Rounding errors have grown on a saddle, and the search is sliding off it unasked.
          mayTurnBack = false;
          const stationary = settled(calmest.chart, calmest.point, tolerance, algebra);
          if (stationary) ({ chart, point } = stationary);
        }
        settings.progress?.(Math.max(0, Math.min(1, Math.log(slope) / Math.log(tolerance) || 0)));
      }
    } else if (goesOn()) {
      if (known.some((value) => value < point.value - 1e-4)) return undefined;
      if (chart.chart.isCollapsing?.() && (saddle || settings.hasOtherStarts))
        return saddle && { ...saddle, collapse: point.value };
      const taken = newtonStep(chart, radius, algebra);
      iterations = taken ? iterations + 1 : maxIterations;
      if (taken) ({ point, radius } = taken);
    }
    if (!goesOn()) {
      if (isKnown(point)) return undefined;
      const slope = chart.slope(point);
      const mode = slope <= tolerance ? lowestMode(chart, point, algebra) : undefined;
      const lower = mode && mode.curvature < FLAT ? downhill(chart, point, mode.direction) : undefined;
      const last = (point === chart.origin ? chart : chart.moved(point.x)).chart;
      const end = { chart: last, slope, iterations, curvature: mode?.curvature, saddle, isSaddle: Boolean(lower) };
      if (!lower || !settings.followInstability || iterations >= maxIterations) return end;
      [point, round, saddle, mayTurnBack] = [lower, 1, saddle ?? end, false];
      iterations++;
    }
    if (point !== chart.origin) chart = chart.moved(point.x);
  }
}

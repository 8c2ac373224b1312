/**
 * Derivatives of the reweighted residuals, by differences that all share the solvers' frozen choices.
 *
 * No one step suits both a correlation time and the origin of a band of narrow lines, so each is set by the bend
 * κ = ‖second difference‖/‖first difference‖. Curvature makes κ grow with the step, and the model's noise makes it fall.
 */
import { modelOf, viewed } from './comparison.js';
import type { Landscape, Point } from './landscape.js';
import { addScaled, norm, scaled } from './least-squares.js';
import type { Prediction } from './model.js';
import type { Parameter } from './parameter.js';

/** A central difference is then wrong by about κ². */
const BEND = { wanted: 1e-3, worst: 0.02 };
/** Changes of the model over its size: rounding, too little to trust, and enough to stand above any noise. */
const CHANGE = { none: 1e-12, faint: 1e-8, clear: 1e-3 };
/** Steps over the parameter's scale. */
const STEP = { first: 1e-4, largest: 1e-2 };
const MOST_TRIES = { first: 5, later: 2 };

export interface Jacobian {
  /** The point itself, as the frozen choices give it. */
  readonly base: Point;
  /** One for each free parameter, with the linear unknowns held. It is zero if the parameter has no effect. */
  readonly columns: readonly Float64Array[];
}

interface Difference {
  readonly step: number;
  readonly column: Float64Array;
  readonly bend: number;
  readonly change: number;
}

/** Both sides, or two steps away from a bound. */
function offsetsOf({ lower, upper }: Parameter, x: number, step: number): number[] {
  if (x - step < lower) return [step, 2 * step];
  return x + step > upper ? [-step, -2 * step] : [step, -step];
}

/** `moved` are the changes of the residuals at the offsets; where the model failed there is none. */
function differenceOf(
  step: number,
  offsets: number[],
  moved: (Float64Array | undefined)[],
  size: number,
): Difference | undefined {
  const [a, b] = moved;
  const side = a ?? b;
  if (!side) return undefined;
  const change = Math.max(norm(side), b ? norm(b) : 0) / size;
  const oneSided = (): Float64Array => scaled(1 / offsets[a ? 0 : 1], side);
  if (!(change > CHANGE.none)) return { step, column: scaled(0, side), bend: Infinity, change: 0 };
  if (!a || !b) return { step, column: oneSided(), bend: BEND.wanted, change };
  const [h, isCentral] = [offsets[0], offsets[1] === -offsets[0]];
  const column = addScaled(scaled((isCentral ? 0.5 : 2) / h, a), -0.5 / h, b);
  const bend = norm(addScaled(b.slice(), isCentral ? 1 : -2, a)) / (2 * step * norm(column));
  // Where the model is even in the parameter, only a one-sided slope leads away from the point of symmetry.
  return { step, column: bend > 1 ? oneSided() : column, bend, change };
}

function isGood({ bend, change }: Difference): boolean {
  return bend <= BEND.worst && change >= CHANGE.faint;
}

/** The step to try after these, the latest last. */
function nextStep(tried: readonly Difference[], largest: number): number {
  const last = tried[tried.length - 1];
  const { step, bend, change } = last;
  if (isGood(last)) {
    const factor = Math.max(BEND.wanted / bend, Math.min(1, CHANGE.clear / change));
    return Math.min(Math.max(step, largest), step * Math.min(10, Math.max(0.1, factor)));
  }
  if (change < CHANGE.faint) return 300 * step;
  const smallest = Math.min(...tried.map((other) => other.step));
  const grewWorse = tried.some((other) => other.step < step && other.bend < bend);
  if (change > CHANGE.clear || grewWorse || step >= largest) return smallest * Math.max(0.01, BEND.wanted / bend);
  return Math.min(largest, 30 * step);
}

function probeOf(parameter: Parameter, x: Float64Array, i: number, wanted: number, isRough: boolean) {
  const allowed = Math.min(Math.max(wanted, 1e-13 * Math.abs(x[i])), (parameter.upper - parameter.lower) / 4);
  // Exactly representable beside x.
  const step = x[i] + allowed - x[i];
  const offsets = offsetsOf(parameter, x[i], step).slice(0, isRough ? 1 : 2);
  return { i, step, offsets, points: offsets.map((offset) => x.with(i, x[i] + offset)) };
}

/** Where a Jacobian at `x` would begin, as far as its steps are known. */
export function pointsAround(
  { parameters, steps }: Landscape,
  x: Float64Array,
  free: readonly number[],
  isRough: boolean,
): Float64Array[] {
  return free.flatMap((i) => (steps[i] === undefined ? [] : probeOf(parameters[i], x, i, steps[i], isRough).points));
}

/** With `isRough`, one difference for each parameter, at the steps that are known. */
export async function jacobianAt(
  landscape: Landscape,
  point: Point,
  free: readonly number[],
  isRough = false,
): Promise<Jacobian> {
  const { parameters, steps } = landscape;
  const { x } = point;
  const scaleOf = (i: number): number =>
    parameters[i].isLog
      ? parameters[i].scale
      : Math.max(parameters[i].scale, Math.min(Math.abs(x[i]), parameters[i].upper - parameters[i].lower));
  const tries = new Map(free.map((i) => [i, steps[i] === undefined ? MOST_TRIES.first : MOST_TRIES.later]));
  const tried = new Map(free.map((i) => [i, [] as Difference[]]));
  let pending = free.map((i) => ({ i, step: steps[i] ?? STEP.first * scaleOf(i) }));
  let base: Point | undefined;
  for (let round = 1; ; round++) {
    const plans = pending.map(({ i, step }) => probeOf(parameters[i], x, i, step, isRough));
    const displaced = plans.flatMap(({ points }) => points);
    const near = (base ?? point).prediction;
    const [centre, ...around] = await landscape.predict([x, ...displaced], { near, isLinear: true });
    const at: Point = (base ??= (centre?.isHeld && !near.isHeld && landscape.score(centre)) || point);

    const [residuals, size] = [landscape.reweighted(at), modelSize(landscape, at)];
    const movedBy = (prediction: Prediction | undefined): Float64Array | undefined => {
      const moved = prediction && addScaled(landscape.reweighted(at, prediction), -1, residuals);
      return moved && Number.isFinite(norm(moved)) ? moved : undefined;
    };
    pending = plans.flatMap(({ i, step, offsets }) => {
      const difference = differenceOf(step, offsets, around.splice(0, offsets.length).map(movedBy), size);
      const own = tried.get(i) as Difference[];
      if (difference) own.push(difference);
      if (isRough || (difference && isGood(difference)) || round >= (tries.get(i) as number)) return [];
      const next = difference ? nextStep(own, STEP.largest * scaleOf(i)) : step / 30;
      return own.some((other) => other.change < CHANGE.faint && other.step >= next) ? [] : [{ i, step: next }];
    });
    if (pending.length > 0 && landscape.affords(2 * pending.length)) continue;

    const columns = free.map((i) => {
      const own = tried.get(i) as Difference[];
      const best = own.find(isGood) ?? own.toSorted((a, b) => a.bend - b.bend || 0).at(0);
      if (best && !isRough) steps[i] = isGood(best) ? nextStep([best], STEP.largest * scaleOf(i)) : best.step;
      return best?.column ?? new Float64Array(residuals.length);
    });
    return { base: at, columns };
  }
}

/** The norm of the reweighted model, or of the residuals if the model is zero. */
function modelSize(landscape: Landscape, point: Point): number {
  const whole = landscape.joined(point, (set, k) => {
    const reading = viewed(point.prediction.readings[k], landscape.view, k);
    const { weights, trials } = reading.points;
    const model = modelOf(set, reading, point.comparisons[k].coefficients, false);
    for (let i = 0; i < model.length; i++)
      model[i] = weights[i] * (trials ? Math.sqrt(Math.abs(model[i]) * trials[i]) : model[i]);
    return model;
  });
  return norm(whole) || Math.sqrt(point.misfit);
}

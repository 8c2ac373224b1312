/** Strong collisions at any time: the discrete model, whose error is even in the step, extrapolated from τ, 2τ and 4τ. */
import { added, largest } from '../arrays.js';
import { interpolated } from '../lagrange.js';
import { evenTimes, type StaticFunction } from '../static/static-function.js';
import { collide, collisionResponse, mostSteps, type Collisions } from './collisions.js';
import { tailOf } from './slowest-pole.js';

/** The mean number of hops after which only the slowest pole is left. */
export const SETTLING_HOPS = 40;
const FEWEST_STEPS = 32;

export interface TimeGrid {
  readonly steps: number;
  /** It ends after `SETTLING_HOPS`, not at the last time. */
  readonly hasTail: boolean;
}

export interface Hopping {
  readonly hopRate: number;
  readonly times: Float64Array;
  readonly lastTime: number;
  readonly tolerance: number;
}

export interface Hopped {
  /** Along the initial spin. */
  readonly values: Float64Array;
  readonly grid?: TimeGrid;
  /** Why the tolerance was missed. */
  readonly miss?: string;
  /** The first-order change of the values towards a slightly different static function. */
  readonly response?: (other: StaticFunction) => Float64Array;
}

/** The limit on the finest of the three grids. The error is that of the fourth order, so above that of the result. */
function extrapolated([fine, middle, coarse]: readonly Float64Array[]): { values: Float64Array; error: number } {
  const correction = new Float64Array(coarse.length);
  let error = 0;
  for (let n = 0; n < coarse.length; n++) {
    const first = (fine[4 * n] - middle[2 * n]) / 3;
    const second = (4 * first - (middle[2 * n] - coarse[n]) / 3) / 15;
    correction[n] = first + second;
    error = Math.max(error, Math.abs(second));
  }
  return { values: added(fine, 1, interpolated(correction, 4, evenTimes(1, fine.length))), error };
}

function stepsFor({ bandwidth }: StaticFunction, { hopRate, tolerance }: Hopping, duration: number): number {
  const radians = 0.25 * Math.min(1.5, (tolerance / 1e-6) ** 0.125);
  return 8 * Math.ceil(Math.max(FEWEST_STEPS, (duration * Math.hypot(bandwidth, 3 * hopRate)) / radians) / 8);
}

function withoutHopping(staticFunction: StaticFunction, hopping: Hopping, frozen?: TimeGrid): Hopped {
  const { times, lastTime } = hopping;
  const steps = frozen?.hasTail === false ? frozen.steps : stepsFor(staticFunction, hopping, lastTime);
  const grid = steps <= mostSteps(staticFunction.size) ? { steps, hasTail: false } : undefined;
  if (!grid || steps > times.length * staticFunction.cost) return { values: staticFunction.at(times), grid };
  const values = staticFunction.deficit(lastTime / steps, steps + 1)[0].map((deficit) => 1 + deficit);
  return { values: interpolated(values, lastTime / steps, times), grid };
}

function onGrid(
  staticFunction: StaticFunction,
  hopping: Hopping,
  hasTail: boolean,
  frozenSteps?: number,
): Hopped | undefined {
  const { hopRate, times, lastTime, tolerance } = hopping;
  const duration = hasTail ? Math.min(lastTime, SETTLING_HOPS / hopRate) : lastTime;
  if (duration > staticFunction.horizon) return undefined;
  const isFine = tolerance < 1e-7;
  const most = isFine ? (mostSteps(staticFunction.size) - 8) / 2 : mostSteps(staticFunction.size);
  const needed = frozenSteps ?? stepsFor(staticFunction, hopping, duration);

  for (let steps = Math.min(needed, most); ;) {
    const step = duration / steps;
    const levels = [1, 2, 4].map((stride): Collisions => ({ hops: hopRate * step * stride, stride, isFine }));
    const deficit = staticFunction.deficit(step, steps + 1);
    const solutions = levels.map((level) => collide(deficit, level));
    const limits = deficit.map((_, c) => extrapolated(solutions.map((channels) => channels[c])));
    const error = largest(limits.map((limit) => limit.error));
    if (frozenSteps === undefined && error > tolerance && steps < most) {
      steps = Math.min(most, 8 * Math.ceil((steps * 1.2 * Math.min(4, (error / tolerance) ** 0.25)) / 8));
      continue;
    }

    const values = interpolated(limits[0].values, step, times);
    if (duration < lastTime) {
      const allowed = Math.max(error, frozenSteps === undefined ? tolerance : 10 * tolerance);
      const tail = tailOf(
        limits.map((limit) => limit.values),
        step,
        staticFunction,
        hopRate,
        allowed,
      );
      if (!tail) return undefined;
      for (let i = 0; i < times.length; i++) if (times[i] > duration) values[i] = tail(times[i]);
    }
    const response = (other: StaticFunction): Float64Array => {
      const change = added(other.deficit(step, steps + 1)[0], -1, deficit[0]);
      return interpolated(
        extrapolated(levels.map((level) => collisionResponse(deficit[0], change, level))).values,
        step,
        times,
      );
    };
    const reason =
      needed > most
        ? `resolving the fastest oscillation takes ${needed}`
        : `the error is about ${error.toPrecision(2)}`;
    return {
      values,
      grid: { steps, hasTail },
      miss:
        steps === most && (needed > most || error > tolerance)
          ? `the time grid is limited to ${most} steps, and ${reason}`
          : undefined,
      response: !hasTail && deficit.length === 1 ? response : undefined,
    };
  }
}

/** Nothing if the static function is not known for long enough. */
export function continuous(staticFunction: StaticFunction, hopping: Hopping, frozen?: TimeGrid): Hopped | undefined {
  const { hopRate, lastTime } = hopping;
  if (hopRate === 0)
    return lastTime > staticFunction.horizon ? undefined : withoutHopping(staticFunction, hopping, frozen);
  return (
    (frozen && onGrid(staticFunction, hopping, frozen.hasTail, frozen.steps)) ??
    (hopRate * lastTime > 2 * SETTLING_HOPS ? onGrid(staticFunction, hopping, true) : undefined) ??
    onGrid(staticFunction, hopping, false)
  );
}

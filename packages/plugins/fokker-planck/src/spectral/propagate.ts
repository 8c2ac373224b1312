/** One propagation in one basis. */
import { padePropagator, type Vector } from '@spindrift/core';
import { withWorkspace, type LinearAlgebra, type SparseMatrix } from '@spindrift/numerics';
import {
  intervalsOf,
  isSteady,
  staircase,
  stepsFor,
  UNDRIVEN,
  type Course,
  type Interval,
  type Leg,
} from '../course.js';
import type { Drive } from '../device/device.js';
import { dot } from '../vectors.js';
import type { Expansion, Projected } from './expansion.js';

/** The coarse step of each leg, and the number of them after which steps grow. */
export interface Pace {
  readonly steps: readonly number[];
  readonly transientSteps: number;
}

export interface Sample {
  readonly order: Vector;
  readonly survival: number;
  readonly switched: number;
  /** The absolute error of both from rounding. */
  readonly floor: number;
}

/** The relative rounding error of a deviation, and what each coarse step's worth of time adds to it. */
const ROUNDING = 1e-14;
const DRIFT = 1e-16;

/** Cuts an interval into runs of equal steps. Steps grow fourfold at a time, since each new one costs an LU. */
export function runsOf(
  { begin, duration }: Interval,
  step: number,
  transientSteps: number,
): { count: number; step: number }[] {
  const transient = step * transientSteps;
  const runs = [];
  for (let time = begin, left = duration; left > 0;) {
    const growth = time < transient ? 1 : 4 ** Math.floor(1 + 1e-9 + Math.log2(time / transient) / 2);
    const most = Math.max(transient, 3 * time);
    const span = left < 1.5 * most ? left : most;
    const count = stepsFor(span, step * growth);
    runs.push({ count, step: span / count });
    [time, left] = [time + span, left - span];
  }
  return runs;
}

/** With its first column gone as well as its first row, no rounding error can land in the mode that never decays. */
function deflated(matrix: SparseMatrix): SparseMatrix {
  const real = Float64Array.from(matrix.real);
  for (let k = 0; k < real.length; k++) if (matrix.column[k] === 0) real[k] = 0;
  return { ...matrix, real };
}

function absoluteDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] * b[i]);
  return sum;
}

class Propagation {
  readonly samples: Sample[] = [];
  readonly #start: Projected;
  #state: Float64Array;
  #drive: Drive = UNDRIVEN;
  #floor = 0;
  #moved = false;

  constructor(
    readonly expansion: Expansion,
    readonly linearAlgebra: LinearAlgebra,
    start: Course['start'],
  ) {
    this.#start = expansion.start(start);
    this.#state = this.#start.state.slice();
  }

  /** Follows a steady leg, as a deviation from `stationary` if there is one, which decays with its own rounding. */
  follow(
    leg: Leg,
    stationary: Projected | undefined,
    coarseStep: number,
    runs: (interval: Interval) => ReturnType<typeof runsOf>,
  ): void {
    const { expansion, linearAlgebra } = this;
    expansion.carry?.(this.#state, this.#drive, leg.from);
    this.#drive = leg.from;
    const generator = expansion.generator(leg.from);
    const matrix = stationary ? deflated(generator) : generator;
    const moving = stationary ? this.#state.map((value, i) => (i > 0 ? value - stationary.state[i] : 0)) : this.#state;
    const size = (): number => (stationary ? absoluteDot(moving, expansion.half) : 1);
    const [firstSize, inherited] = [size(), this.#floor];

    withWorkspace((workspace) => {
      const advance = padePropagator.stepper({ matrix }, { tolerance: 0, linearAlgebra, workspace });
      for (const interval of intervalsOf(leg)) {
        for (const { count, step } of runs(interval)) for (let i = 0; i < count; i++) advance(moving, 0, step);
        // Each step scales the whole state by 1 + ε, and half of the sum of those would count as survival.
        if (!stationary) for (let i = moving.length - 1; i >= 0; i--) moving[i] /= moving[0];
        this.#moved ||= interval.duration > 0;
        if (stationary) for (let i = 0; i < moving.length; i++) this.#state[i] = moving[i] + stationary.state[i];
        // Rounding also shifts the slowest rate. Once that matters, nothing is known of the slowest mode.
        const drift = (DRIFT * (interval.begin + interval.duration)) / coarseStep;
        const floor = size() * (Math.max(ROUNDING, inherited / (firstSize || 1)) + drift);
        this.#floor = drift < 0.01 && Number.isFinite(floor) ? floor : 1;
        if (interval.record) this.#record(dot(expansion.half, moving), stationary);
      }
    });
  }

  #record(excess: number, { survival, switched } = { survival: 0.5, switched: 0.5 }): void {
    const order = this.expansion.order(this.#state, this.#drive);
    // The sum converges slowly at the edge of a cut distribution, which only the first instant has.
    if (!this.#moved)
      this.samples.push({ order, survival: this.#start.survival, switched: this.#start.switched, floor: 0 });
    else this.samples.push({ order, survival: survival + excess, switched: switched - excess, floor: this.#floor });
  }
}

export function propagate(
  course: Course,
  expansion: Expansion,
  pace: Pace,
  substeps: number,
  linearAlgebra: LinearAlgebra,
): Sample[] {
  const propagation = new Propagation(expansion, linearAlgebra, course.start);
  course.legs.forEach((leg, index) => {
    const coarse = pace.steps[index];
    if (isSteady(leg)) {
      propagation.follow(leg, expansion.stationary(leg.from), coarse, (interval) =>
        runsOf(interval, coarse, pace.transientSteps).map(({ count, step }) => ({
          count: count * substeps,
          step: step / substeps,
        })),
      );
      return;
    }
    const stair = Math.max(2 * coarse, leg.duration / pace.transientSteps);
    for (const steady of staircase(leg, (duration) => substeps * stepsFor(duration, stair)))
      propagation.follow(steady, undefined, coarse, ({ duration }) => [{ count: 1, step: duration }]);
  });
  return propagation.samples;
}

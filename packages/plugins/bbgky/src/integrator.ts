/** Dormand and Prince's (1980) pair of orders 5 and 4, or classical Runge–Kutta at a fixed step, for a whole batch. */
import type { Reals } from '@spindrift/numerics';
import { stepCount, type Leg } from '@spindrift/quench';
import type { Flow } from './flow.js';
import type { Arrays } from './kernels.js';
import { justAfter, within, type Plan } from './plan.js';

/** The last row gives the new state, and its slope is the first of the next step. */
interface Tableau {
  readonly nodes: readonly number[];
  readonly rows: readonly (readonly number[])[];
}

const CLASSICAL: Tableau = {
  nodes: [1 / 2, 1 / 2, 1, 1],
  rows: [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]],
};

const DORMAND_PRINCE: Tableau = {
  nodes: [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  rows: [
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  ],
};
const ERROR = [0, 71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];

export const MOST_TERMS = ERROR.length;
/** A trajectory has diverged when a component exceeds this. */
export const LARGEST = 100;
/** A step this much shorter than the time so far has stalled. */
const STALL = 1e-12;

/** The arrays of a state's size that it holds. */
export function copiesOf(timeStep: number | undefined): number {
  return 3 + (timeStep === undefined ? DORMAND_PRINCE : CLASSICAL).rows.length;
}

export interface Stepper {
  readonly state: Reals;
  /** The shortest step that the error has asked for. */
  readonly shortest: number;
  /** Once the state is that at t = 0. */
  start(): void;
  /** False if a trajectory diverged. Otherwise the flow has last seen the state at the end of the leg. */
  advance(leg: Leg): boolean;
}

export class Integrator implements Stepper {
  shortest = Infinity;
  readonly #tableau: Tableau;
  /** The state, and then the slopes. */
  readonly #terms: Reals[];
  readonly #factors: number[][];
  /** A quarter of the shortest period, so that no drive is stepped over. */
  readonly #longest: number;
  readonly #hasCorners: boolean;
  #trial: Reals;
  #step = Infinity;

  constructor(
    private readonly plan: Plan,
    private readonly flow: Flow,
    private readonly arrays: Arrays,
  ) {
    this.#tableau = plan.timeStep === undefined ? DORMAND_PRINCE : CLASSICAL;
    [this.#trial, ...this.#terms] = Array.from({ length: copiesOf(plan.timeStep) }, () => arrays.make(flow.length));
    this.#factors = this.#tableau.rows.map((row) => [1, ...row]);
    const modulations = plan.drives.flatMap(({ modulation }) => modulation ?? []);
    this.#longest = Math.min(...modulations.map((curve) => ('period' in curve ? curve.period / 4 : Infinity)));
    this.#hasCorners = modulations.some((curve) => 'times' in curve);
  }

  get state(): Reals {
    return this.#terms[0];
  }

  start(): void {
    const [state, slope] = this.#terms;
    this.flow.restart?.();
    this.flow.derivative(0, state, slope);
    this.#step = (2 * this.plan.tolerance ** 0.2) / this.arrays.combine(this.#trial, [slope], [1]);
  }

  advance(leg: Leg): boolean {
    const { timeStep } = this.plan;
    if (!(timeStep === undefined ? this.#adapt(leg) : this.#march(leg, stepCount(leg, timeStep)))) return false;
    if (this.#hasCorners) this.flow.derivative(justAfter(this.plan, leg.to), this.#terms[0], this.#terms[1]);
    return true;
  }

  #march(leg: Leg, count: number): boolean {
    const step = (leg.to - leg.from) / count;
    for (let done = 0; done < count; done++) {
      if (this.#attempt(leg, leg.from + done * step, step) > LARGEST) return false;
      this.#accept();
    }
    return true;
  }

  #adapt(leg: Leg): boolean {
    for (let time = leg.from; time < leg.to;) {
      const count = Math.max(1, Math.ceil((leg.to - time) / Math.min(this.#step, this.#longest)));
      const step = (leg.to - time) / count;
      const size = this.#attempt(leg, time, step);
      // The second slope has done its work, and takes the error.
      const error = step * this.arrays.combine(this.#terms[2], this.#terms, ERROR);
      const excess = Number.isFinite(size + error) ? error / (this.plan.tolerance * Math.max(1, size)) : Infinity;
      const allowed = 0.9 * step * excess ** -0.2;
      if (excess > 1) {
        this.#step = Math.max(allowed, step / 5);
        if (this.#step <= STALL * time || this.#step === 0) return false;
        continue;
      }
      if (size > LARGEST) return false;
      this.#accept();
      // A step that an output time cut short says little about the next.
      this.#step = Math.min(allowed, Math.max(5 * step, this.#step));
      this.shortest = Math.min(this.shortest, this.#step, this.#longest);
      time = count === 1 ? leg.to : time + step;
    }
    return true;
  }

  /** Leaves the new state in the trial, and returns its largest component. */
  #attempt(leg: Leg, time: number, step: number): number {
    const { nodes, rows } = this.#tableau;
    let size = 0;
    for (let stage = 0; stage < rows.length; stage++) {
      const factors = this.#factors[stage];
      for (let k = 0; k <= stage; k++) factors[k + 1] = step * rows[stage][k];
      size = this.arrays.combine(this.#trial, this.#terms, factors);
      this.flow.derivative(within(this.plan, leg, time + nodes[stage] * step), this.#trial, this.#terms[stage + 2]);
    }
    return size;
  }

  #accept(): void {
    const terms = this.#terms;
    const last = terms.length - 1;
    [terms[0], this.#trial] = [this.#trial, terms[0]];
    [terms[1], terms[last]] = [terms[last], terms[1]];
  }
}

import type { Landscape } from '../energy/landscape.js';
import type { Evaluation } from '../energy/stencil.js';
import { searchLine, type Search } from './line-search.js';

export const METHODS = ['lbfgs', 'cg-fr', 'sn-cg', 'vpo', 'dissipative-ll', 'damped-ll'] as const;

export interface Settings {
  readonly method: (typeof METHODS)[number];
  readonly tolerance: number;
  readonly memory: number;
  readonly maxRotation: number;
  readonly maxEvaluations: number;
  readonly maxIterations: number;
  readonly damping: number;
  /** γ·Δt/μB */
  readonly timeStep?: number;
  readonly preconditioner: boolean | 'auto';
}

export interface Method {
  /** What a checkpoint must hold of it. */
  readonly state: object;
  /** One iteration. False if it found no way down. */
  step(): boolean;
}

/** The first step of a method that knows no curvature yet turns the fastest spin by this. */
export const FIRST_ANGLE = 0.1;
const MOST_TRIALS = 25;

/** A state on its way down. A trial goes into the spare arrays, which after `accept` hold the state before. */
export class Walker {
  readonly state;
  /** Rotation vectors. */
  readonly direction: Float64Array;

  constructor(
    readonly landscape: Landscape,
    readonly settings: Settings,
    spins: Float64Array,
  ) {
    const [torque, spareSpins, spareTorque, direction] = [0, 1, 2, 3].map(() => landscape.planes.zeros());
    this.direction = direction;
    this.state = { spins, torque, spareSpins, spareTorque, energy: 0, maxTorque: 0, evaluations: 0 };
  }

  /** Of the spare spins. */
  evaluate(direction?: Float64Array, gradient?: Float64Array): Evaluation {
    const { state } = this;
    state.evaluations++;
    return this.landscape.evaluate(state.spareSpins, state.spareTorque, {
      direction,
      gradient,
      torqueBefore: state.maxTorque,
    });
  }

  accept({ energy, maxTorque }: Evaluation): void {
    const { state } = this;
    [state.spins, state.spareSpins] = [state.spareSpins, state.spins];
    [state.torque, state.spareTorque] = [state.spareTorque, state.torque];
    state.energy = energy;
    state.maxTorque = maxTorque;
  }

  /** Tries step·direction, where the longest vector of `direction` is `largest`. */
  turn(step: number, largest: number): Evaluation {
    this.landscape.planes.rotate(this.state.spareSpins, this.state.spins, this.direction, step, step * largest);
    return this.evaluate(this.direction);
  }

  /** Moves along a line that starts with this slope, and gives the length of the step, or 0. */
  search(
    slope: number,
    line: Pick<Search, 'first' | 'longest' | 'flatness'>,
    tryStep: (step: number) => Evaluation,
  ): number {
    const { state } = this;
    if (!(slope < 0)) return 0;
    const found = searchLine((step) => ({ step, ...tryStep(step) }), {
      first: line.first,
      longest: line.longest,
      flatness: line.flatness,
      start: { step: 0, energy: state.energy, slope },
      noise: this.landscape.noise(state),
      mostTrials: Math.min(MOST_TRIALS, this.settings.maxEvaluations - state.evaluations),
    });
    if (found) this.accept(found);
    return found?.step ?? 0;
  }
}

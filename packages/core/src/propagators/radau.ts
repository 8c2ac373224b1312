import { realMatrix } from '@spindrift/numerics';
import type { Propagator, PropagatorSettings, Stepper } from './propagator.js';

/** The three stages Y_i of a step from y obey Σ_j weights[3i + j]·(Y_j − y) = f(times[i], Y_i). */
export interface RadauStages {
  readonly times: Float64Array;
  readonly weights: Float64Array;
}

/** The real equation dy/dt = f(t, y). It may be nonlinear, and as stiff as need be. */
export type StiffGenerator =
  /** Newton's method then solves the stages, with dense Jacobians from differences. */
  | { rate(this: void, time: number, state: Float64Array, into: Float64Array): void }
  /** For an equation with structure: replaces `state` by the last stage. */
  | { solveStages(this: void, stages: RadauStages, state: Float64Array): void };

type Rate = (time: number, state: Float64Array, into: Float64Array) => void;

const ROOT = Math.sqrt(6);
const NODES = [(4 - ROOT) / 10, (4 + ROOT) / 10, 1];
/** The inverse of the Butcher matrix. In this form a huge rate stays within its own stage. */
// prettier-ignore
const INVERSE = [
  2 + ROOT / 2, -6 / 5 + (29 * ROOT) / 30, 2 / 5 - (4 * ROOT) / 15,
  -6 / 5 - (29 * ROOT) / 30, 2 - ROOT / 2, 2 / 5 + (4 * ROOT) / 15,
  -1 + (8 * ROOT) / 3, -1 - (8 * ROOT) / 3, 5,
];
const MOST_ITERATIONS = 10;
const MOST_HALVINGS = 100;

/** Newton's equations for the stages, with each row scaled to a largest entry of 1. */
function newtonSystem(rate: Rate, { times, weights }: RadauStages, state: Float64Array, stages: Float64Array) {
  const n = state.length;
  const [matrix, residual] = [new Float64Array(9 * n * n), new Float64Array(3 * n)];
  const [stage, slope, shifted] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  for (let i = 0; i < 3; i++) {
    for (let a = 0; a < n; a++) stage[a] = stages[i * n + a];
    rate(times[i], stage, slope);
    for (let b = 0; b < n; b++) {
      const change = 1e-8 * (1 + Math.abs(stage[b]));
      stage[b] += change;
      rate(times[i], stage, shifted);
      stage[b] = stages[i * n + b];
      for (let a = 0; a < n; a++) matrix[3 * n * (i * n + a) + i * n + b] = (slope[a] - shifted[a]) / change;
    }
    for (let a = 0, row = i * n; a < n; a++, row++) {
      residual[row] = slope[a];
      for (let j = 0; j < 3; j++) {
        matrix[3 * n * row + j * n + a] += weights[3 * i + j];
        residual[row] -= weights[3 * i + j] * (stages[j * n + a] - state[a]);
      }
      let largest = 0;
      for (let k = 3 * n * row; k < 3 * n * (row + 1); k++) largest = Math.max(largest, Math.abs(matrix[k]));
      for (let k = 3 * n * row; k < 3 * n * (row + 1); k++) matrix[k] /= largest;
      residual[row] /= largest;
    }
  }
  return { matrix: realMatrix(3 * n, 3 * n, matrix), residual: realMatrix(3 * n, 1, residual) };
}

/** False, with the state untouched, if the iteration does not converge. */
function solveByNewton(rate: Rate, step: RadauStages, state: Float64Array, settings: PropagatorSettings): boolean {
  const n = state.length;
  const stages = new Float64Array(3 * n);
  for (let i = 0; i < 3; i++) stages.set(state, i * n);
  for (let iteration = 0, previous = Infinity; iteration < MOST_ITERATIONS; iteration++) {
    const { matrix, residual } = newtonSystem(rate, step, state, stages);
    if (!matrix.data.every(Number.isFinite) || !residual.data.every(Number.isFinite)) return false;
    const { data } = settings.linearAlgebra.solve(matrix, residual);
    let change = 0;
    for (let k = 0; k < 3 * n; k++) {
      stages[k] += data[k];
      change = Math.max(change, Math.abs(data[k]) / (1 + Math.abs(stages[k])));
    }
    if (!(change < previous)) return false;
    // What is left is about the next change, which is smaller by the same ratio at least.
    if (change * (iteration === 0 ? 1 : change / previous) <= settings.tolerance) {
      state.set(stages.subarray(2 * n));
      return true;
    }
    previous = change;
  }
  return false;
}

/**
 * Three-stage Radau IIA (Hairer and Wanner 1996): L-stable, so a step may be far longer than the fastest decay. It
 * takes the step that it is given. Only where Newton's method fails to reach `tolerance` does it take halves.
 */
export const radauPropagator: Propagator<StiffGenerator> = {
  name: 'radau',
  order: 5,
  conserves: [],
  stepper(generator, settings): Stepper<Float64Array> {
    const stages = { times: new Float64Array(3), weights: new Float64Array(9) };
    const advance = (state: Float64Array, time: number, step: number, halvings: number): void => {
      for (let i = 0; i < 3; i++) stages.times[i] = time + NODES[i] * step;
      for (let k = 0; k < 9; k++) stages.weights[k] = INVERSE[k] / step;
      if ('solveStages' in generator) return generator.solveStages(stages, state);
      if (solveByNewton(generator.rate, stages, state, settings)) return;
      if (halvings === MOST_HALVINGS) throw new Error(`the Radau stages have no solution at the time ${time}`);
      advance(state, time, step / 2, halvings + 1);
      advance(state, time + step / 2, step / 2, halvings + 1);
    };
    return (state, time, step) => void (step !== 0 && advance(state, time, step, 0));
  },
};

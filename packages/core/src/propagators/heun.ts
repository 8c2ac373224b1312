import type { Propagator } from './propagator.js';

type Reals = Float32Array | Float64Array;

/** The Stratonovich equation dx = f(x, t)·dt + g(x, t)∘dW, for one sample or for many side by side. */
export interface StochasticEquation {
  /** An array like the state, which the propagator may overwrite. */
  readonly scratch: Reals;
  /** Draws the Wiener increments ΔW of the next step. */
  draw(step: number): void;
  /** to = from + f(from, time)·step + g(from, time)·ΔW. The two arrays may be the same. */
  euler(from: Reals, to: Reals, time: number, step: number): void;
  /** state ← (state + other)/2, moved back to where states lie, such as a sphere. By default it is the plain mean. */
  mean?(state: Reals, other: Reals): void;
}

/**
 * Heun's method: the mean of the state and of two Euler steps from it that share their noise. It converges to the
 * Stratonovich solution. Means have order 1, and order 2 where the noise is additive or absent.
 */
export const heunPropagator: Propagator<StochasticEquation, Reals> = {
  name: 'heun',
  order: 1,
  conserves: [],
  stepper: (equation) => (state, time, step) => {
    const { scratch } = equation;
    equation.draw(step);
    equation.euler(state, scratch, time, step);
    equation.euler(scratch, scratch, time + step, step);
    if (equation.mean) equation.mean(state, scratch);
    else for (let i = 0; i < state.length; i++) state[i] = (state[i] + scratch[i]) / 2;
  },
};

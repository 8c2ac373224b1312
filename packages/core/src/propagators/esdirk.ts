import type { Propagator } from './propagator.js';

/** The real equation dy/dt = A(t)·y, known by its implicit Euler step. */
export interface ImplicitGenerator {
  /** Replaces `state` by (1 − step·A(time))⁻¹·state. */
  solve(this: void, time: number, step: number, state: Float64Array): void;
}

const DIAGONAL = 1 / 4;
const NODES = [1 / 2, 83 / 250, 31 / 50, 17 / 20, 1];
const ROWS = [
  [1 / 4],
  [8611 / 62500, -1743 / 31250],
  [5012029 / 34652500, -654441 / 2922500, 174375 / 388108],
  [15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912],
  [82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211],
];
/** The first slope comes from so short a part of a step. A·y itself would be all rounding error where A is huge. */
const PROBE = 1e-4;

function areEqual(a: Float64Array, b: Float64Array): boolean {
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** sum ← state + step·Σ row[j]·slopes[j], in one pass. */
function combine(sum: Float64Array, state: Float64Array, step: number, row: number[], slopes: Float64Array[]): void {
  const factor = (j: number): number => (j < row.length ? step * row[j] : 0);
  const slope = (j: number): Float64Array => slopes[j < row.length ? j : 0];
  const [a, b, c, d, e] = [factor(0), factor(1), factor(2), factor(3), factor(4)];
  const [u, v, w, x, y] = [slope(0), slope(1), slope(2), slope(3), slope(4)];
  for (let k = 0; k < sum.length; k++) sum[k] = state[k] + a * u[k] + b * v[k] + c * w[k] + d * x[k] + e * y[k];
}

/**
 * The L-stable, diagonally implicit method of order 4 and stage order 2 of Kennedy and Carpenter (2003). Its five
 * solves each see the generator at one time. Prefer it to `radau` where that gives them a structure, such as a band
 * or an axis of symmetry, which coupled stages would lose. Make a new stepper where A(t) jumps.
 */
export const esdirkPropagator: Propagator<ImplicitGenerator> = {
  name: 'esdirk',
  order: 4,
  conserves: [],
  stepper({ solve }) {
    let [last, known, stage, ...slopes]: Float64Array[] = [];
    let lastTime = NaN;
    /** Solves from `known`, and keeps the slope there. */
    const implicit = (time: number, step: number, slope: Float64Array): void => {
      stage.set(known);
      solve(time, step, stage);
      for (let k = 0; k < slope.length; k++) slope[k] = (stage[k] - known[k]) / step;
    };
    return (state, time, step) => {
      if (step === 0) return;
      if (slopes.length === 0) [last, known, stage, ...slopes] = Array.from({ length: 8 }, () => state.map(() => 0));
      // The last slope of one step is the first of the next.
      if (!(Math.abs(time - lastTime) < 1e-6 * step && areEqual(state, last))) {
        known.set(state);
        implicit(time + PROBE * step, PROBE * step, slopes[0]);
      }
      for (let i = 0; i < ROWS.length; i++) {
        combine(known, state, step, ROWS[i], slopes);
        implicit(time + NODES[i] * step, DIAGONAL * step, slopes[(i + 1) % ROWS.length]);
      }
      state.set(stage);
      last.set(stage);
      lastTime = time + step;
    };
  },
};

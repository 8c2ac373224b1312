/** The periodic state, solved for and not waited for. */
import { gmres, realMatrix } from '@spindrift/numerics';
import { accumulate, difference, peak } from '../arrays.js';
import { periodOf, reverses, type PeriodicDrive } from '../drive.js';
import type { Motion, Setting } from '../motion/motion.js';
import { memoryOf } from '../particle.js';

/** Takes a state once around, and returns a new one. */
type Circuit = (state: Float64Array) => Float64Array;

const MOST_CIRCUITS = 120;
const ROUNDING = 1e-13;

/** Solves y = Φy. The correction has no total probability, which makes 1 − Φ regular. */
function linearFixedPoint(around: Circuit, state: Float64Array, residual: number): boolean {
  const gap = difference(around(state), state);
  if (Math.hypot(...gap) <= residual) return true;
  const solved = gmres((x) => difference(x, around(x)), gap, { residual, mostSteps: MOST_CIRCUITS });
  around(accumulate(state, 1, solved.solution));
  return solved.residual <= 100 * residual;
}

/** Newton's method, on at most three unknowns. */
function nonlinearFixedPoint(around: Circuit, start: Float64Array, residual: number, setting: Setting): boolean {
  let state = around(start);
  const n = state.length;
  for (let iteration = 0; iteration < 30; iteration++) {
    const gap = difference(around(state), state);
    const scale = 1 + peak(state);
    if (peak(gap) <= Math.max(residual, 10 * setting.tolerance) * scale) return true;
    const jacobian = realMatrix(n, n);
    for (let j = 0; j < n; j++) {
      const shifted = state.with(j, state[j] + 1e-3 * scale);
      difference(around(shifted), shifted).forEach((moved, i) => {
        jacobian.data[i * n + j] = (gap[i] - moved) / (1e-3 * scale);
      });
    }
    const { data } = setting.linearAlgebra.solve(jacobian, realMatrix(n, 1, gap));
    state = accumulate(state.slice(), Math.min(1, scale / peak(data)), data);
  }
  return false;
}

/** m at the start of each of so many steps of a period, as [step][axis]. The drive is in h. */
export function periodicState(
  motion: Motion,
  setting: Setting,
  drive: PeriodicDrive,
  steps: number,
  tolerance: number,
): { samples: Float64Array; isPeriodic: boolean } {
  const step = periodOf(drive) / steps;
  const reversed = reverses(drive) ? motion.reversed : undefined;
  const count = reversed ? steps / 2 : steps;
  const samples = new Float64Array(3 * steps);
  const record = (k: number, state: Float64Array): void => {
    const observed = motion.observe(state);
    for (let axis = 0; axis < 3; axis++) samples[3 * k + axis] = observed[axis];
  };
  const around = (start: Float64Array, first = 0): Float64Array => {
    const state = start.slice();
    for (let k = first; k < count; k++) {
      record(k, state);
      if (reversed) record(count + k, reversed(state));
      motion.step(state, k * step, step);
    }
    return reversed ? reversed(state) : state;
  };

  // A slow mode changes by only period/memory in a circuit, so its error is larger than the residual by the inverse.
  const memory = memoryOf(setting.particle) / step;
  const residual = Math.max(ROUNDING, 0.1 * tolerance * Math.min(1, count / memory));
  const first = count - Math.ceil(memory * Math.log(1 / residual)) - 4;
  const start =
    first > 0 ? around(motion.equilibrium(setting.field(first * step)), first) : motion.equilibrium(drive.offset);
  const isPeriodic = motion.isLinear
    ? linearFixedPoint(around, start, residual)
    : nonlinearFixedPoint(around, start, residual, setting);
  return { samples, isPeriodic };
}

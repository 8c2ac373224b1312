/** The periodic state, solved for and not waited for. */
import { gmres, realMatrix } from '@spindrift/numerics';
import { accumulate, difference, inner, peak } from '../arrays.js';
import { periodOf, reverses, type PeriodicDrive } from '../drive.js';
import type { Motion, Setting } from '../motion/motion.js';
import { isMobile, memoryOf } from '../particle.js';

/** Takes a state once around, and returns a new one. */
type Circuit = (state: Float64Array) => Float64Array;

const MOST_CIRCUITS = 120;
const ROUNDING = 1e-13;

/**
 * Solves y = Φy. The correction has no total probability, which makes 1 − Φ regular. It is a sum of the orthonormal
 * vectors that GMRES took around, so the `samples` that each circuit left add up to those of the solution.
 */
function linearFixedPoint(around: Circuit, state: Float64Array, residual: number, samples: Float64Array): boolean {
  const gap = difference(around(state), state);
  if (Math.sqrt(inner(gap, gap)) <= residual) return true;
  const circuits: { vector: Float64Array; own: Float64Array }[] = [];
  const sum = samples.slice();
  const apply = (vector: Float64Array): Float64Array => {
    const moved = difference(vector, around(vector));
    circuits.push({ vector, own: samples.slice() });
    return moved;
  };
  const solved = gmres(apply, gap, { residual, mostSteps: MOST_CIRCUITS });
  for (const { vector, own } of circuits) accumulate(sum, inner(vector, solved.solution), own);
  samples.set(sum);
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
  const reverse = reverses(drive) ? motion.reverse : undefined;
  const count = reverse ? steps / 2 : steps;
  const samples = new Float64Array(3 * steps);
  const record = (k: number, state: Float64Array): void => {
    const observed = motion.observe(state);
    const opposite = reverse && motion.opposite?.(observed);
    for (let axis = 0; axis < 3; axis++) {
      samples[3 * k + axis] = observed[axis];
      if (reverse) samples[3 * (count + k) + axis] = opposite ? opposite[axis] : -observed[axis];
    }
  };
  const around = (start: Float64Array, first = 0): Float64Array => {
    const state = start.slice();
    for (let k = first; k < count; k++) {
      record(k, state);
      motion.step(state, k * step, step);
    }
    reverse?.(state);
    return state;
  };

  // Within its wells a fixed particle settles in τ_D, and a field that reverses also reverses what is slower.
  const { particle } = setting;
  const memory = memoryOf(particle) / step;
  const settling = isMobile(particle) ? memory : Math.min(memory, particle.diffusionTime / step);
  // A slow mode changes by only period/memory in a circuit, so its error is larger than the residual by the inverse.
  const residual = Math.max(ROUNDING, 0.1 * tolerance * Math.min(1, count / (reverse ? settling : memory)));
  // A lead-in leaves nothing to solve for or, failing that, only the slowest mode.
  const [first, late] = [memory, settling].map((time) => count - Math.ceil(time * Math.log(1 / residual)) - 4);
  const start = motion.equilibrium(first > 0 ? setting.field(first * step) : drive.offset);
  if (late > 0) start.set(around(start, first > 0 ? first : late));
  const isPeriodic = motion.isLinear
    ? linearFixedPoint(around, start, residual, samples)
    : nonlinearFixedPoint(around, start, residual, setting);
  return { samples, isPeriodic };
}

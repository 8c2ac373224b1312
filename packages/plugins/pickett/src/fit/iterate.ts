/** SPFIT's iteration: Gauss-Newton steps, held back by Levenberg-Marquardt damping after one that fails. */
import { dot, zeros } from '../arrays.js';
import type { ParameterFile } from '../files/par.js';
import { invertUpper, pivotedDiagonal, Triangle } from './least-squares.js';
import { countOf, type Pass } from './observations.js';

/** What stands for ERPAR where the line has none, and the least that fixes a parameter. */
const FREE = 1e37;
const FIXED = 1e-37;
/** Directions that the data fix less well than this, in scaled parameters, are left alone. */
const LEAST_DAMPING = 1e-11;

export interface Iteration {
  readonly pass: Pass;
  /** The best free parameters that have been tried, those after the step from there, and the step. */
  readonly at: readonly number[];
  readonly values: readonly number[];
  readonly step: readonly number[];
  /** √(χ²/n) of the pass, and as predicted after the step. */
  readonly rms: number;
  readonly predicted: number;
  /** R⁻¹, whose product with its transpose is the covariance; and what FRAC multiplies the errors by. */
  readonly root: readonly (readonly number[])[];
  readonly errorScale: number;
  readonly errors: readonly number[];
  /** Of the weighted Jacobian with the candidates, and the residuals as its last column. */
  readonly triangle: Triangle;
  readonly diagonal: readonly number[];
  readonly damping: number;
  /** χ² rose, so the step starts again from the best parameters. */
  readonly hasDiverged: boolean;
}

export const priorOf = ({ error }: { error: number }): number => (Number.isNaN(error) ? FREE : Math.max(error, FIXED));

/** The rows whose product with p − p_start has the prior's χ² as its square. */
function priorRows({ free, triangle }: ParameterFile): number[][] {
  const v = free.map((_, i) =>
    free.map((__, j) => (triangle ? (i <= j ? triangle[(j * (j + 1)) / 2 + i] : 0) : Number(i === j))),
  );
  const rows = v.every((row, i) => row[i] !== 0)
    ? invertUpper(v, free.length)
    : free.map((_, i) => free.map((__, j) => Number(i === j)));
  return rows.map((row) => row.map((entry, j) => entry / priorOf(free[j])));
}

interface Linearised {
  readonly at: readonly number[];
  readonly triangle: Triangle;
  readonly used: number;
  readonly rms: number;
}

function linearise(file: ParameterFile, at: readonly number[], { observations }: Pass): Linearised {
  const size = observations[0].slopes.length + 1;
  const triangle = new Triangle(size);
  const away = file.free.map(({ value }, i) => value - at[i]);
  for (const row of priorRows(file)) triangle.add([...row, ...zeros(size - 1 - row.length), dot(row, away)]);
  const used = observations.filter(({ isUsed }) => isUsed);
  for (const { slopes, residual, error } of used) triangle.add([...slopes, residual].map((entry) => entry / error));
  const count = countOf(used);
  return { at, triangle, used: count, rms: Math.hypot(...triangle.column(size - 1)) / Math.sqrt(count) };
}

/** The step at one damping, and its length in parameters scaled by their columns. */
function stepOf(
  { triangle }: Linearised,
  count: number,
  damping: number,
): { step: number[]; length: number; root: number[][] } {
  const damped = triangle.damped(count, damping);
  const root = invertUpper(damped.rows, count);
  const target = damped.column(triangle.size - 1);
  const step = root.map((row) => dot(row, target));
  return { step, root, length: Math.hypot(...step.map((change, j) => change * Math.hypot(...triangle.column(j)))) };
}

/** With `most` zero, the one iteration makes no step. */
export async function iterate(
  file: ParameterFile,
  most: number,
  evaluate: (free: readonly number[]) => Promise<Pass>,
): Promise<{ iterations: Iteration[]; isConverged: boolean }> {
  const count = file.free.length;
  const iterations: Iteration[] = [];
  let values = file.free.map(({ value }) => value);
  let best: Linearised | undefined;
  let [radius, lastLength] = [Infinity, 0];
  for (;;) {
    const pass = await evaluate(values);
    const here = linearise(file, values, pass);
    // Lines that have come in may raise χ² by themselves.
    const hasDiverged = best !== undefined && here.used <= best.used && !(here.rms <= best.rms * (1 + 1e-6) + 1e-6);
    if (!best || !hasDiverged) best = here;
    radius = hasDiverged ? lastLength / 4 : 2 * radius;
    const { triangle, at, used } = best;
    const diagonal = pivotedDiagonal(triangle, count);
    const least = Math.min(...diagonal) < LEAST_DAMPING ? Math.sqrt(LEAST_DAMPING * 1e-5) : 0;
    const { root } = stepOf(best, count, least);
    let damping = Math.max(least, iterations.length === 0 && file.damping > 1e-9 ? Math.sqrt(file.damping) : 0);
    let trial = stepOf(best, count, damping);
    while (trial.length > radius && damping < 1e12)
      trial = stepOf(best, count, (damping = Math.max(2 * damping, 1e-9)));
    lastLength = trial.length;
    const step = trial.step.map((change) => (most === 0 ? 0 : change));
    const predicted =
      Math.hypot(...triangle.rows.map((row) => row[triangle.size - 1] - dot(row, step))) / Math.sqrt(used);
    const moving = file.free.filter((parameter, j) => Math.hypot(...root[j]) < 0.999 * priorOf(parameter)).length;
    const errorScale =
      file.errorScale >= 0
        ? file.errorScale
        : -file.errorScale * best.rms * Math.sqrt(used / Math.max(1, used - moving));
    values = at.map((value, j) => value + step[j]);
    const errors = root.map((row) => errorScale * Math.hypot(...row));
    iterations.push({
      pass,
      at,
      values,
      step,
      rms: here.rms,
      predicted,
      root,
      errorScale,
      errors,
      triangle,
      diagonal,
      damping: damping ** 2,
      hasDiverged,
    });
    const isConverged = !(predicted < 0.999999 * best.rms) || best.rms < 1e-6;
    if (isConverged || iterations.length >= most) return { iterations, isConverged };
  }
}

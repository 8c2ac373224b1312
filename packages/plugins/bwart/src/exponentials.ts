/** Unweighted least squares of Σ a·exp(−r·t). The amplitudes are projected out, and ln r is found by damped Gauss–Newton. */
import { overlap } from '@spindrift/redfield';

export interface Exponentials {
  /** Ascending. */
  readonly rates: readonly number[];
  readonly amplitudes: readonly number[];
  readonly rms: number;
}

/** Solves normal equations of one or two unknowns. */
function leastSquares(columns: readonly Float64Array[], values: Float64Array, damping = 0): number[] {
  const [a, p] = [(1 + damping) * overlap(columns[0], columns[0]), overlap(columns[0], values)];
  if (columns.length === 1) return [p / a];
  const [b, d, q] = [
    overlap(columns[0], columns[1]),
    (1 + damping) * overlap(columns[1], columns[1]),
    overlap(columns[1], values),
  ];
  return [(d * p - b * q) / (a * d - b * b), (a * q - b * p) / (a * d - b * b)];
}

function project(columns: readonly Float64Array[], values: Float64Array) {
  const amplitudes = leastSquares(columns, values);
  const residual = values.slice();
  columns.forEach((column, k) => column.forEach((value, i) => (residual[i] -= amplitudes[k] * value)));
  const cost = overlap(residual, residual);
  return { amplitudes, residual, cost: Number.isFinite(cost) ? cost : Infinity };
}

const decay = (times: Float64Array, logRate: number): Float64Array =>
  times.map((time) => Math.exp(-Math.exp(logRate) * time));

/** Starts from the given rates. */
export function refit(times: Float64Array, values: Float64Array, rates: readonly number[]): Exponentials {
  const at = (logs: number[]) => ({
    logs,
    ...project(
      logs.map((log) => decay(times, log)),
      values,
    ),
  });
  let best = at(rates.map(Math.log));
  for (let round = 0, damping = 1e-3; round < 100 && damping < 1e6; round++) {
    const { logs, residual } = best;
    const slopes = logs.map((_, k) =>
      at(logs.map((log, j) => (j === k ? log + 1e-6 : log))).residual.map((value, i) => (residual[i] - value) / 1e-6),
    );
    const step = leastSquares(slopes, residual, damping).map((change) => Math.max(-1, Math.min(1, change)));
    const trial = at(logs.map((log, k) => log + step[k]));
    // Two terms of one rate have no meaning, and amplitudes without bound.
    const isBetter = trial.cost < best.cost && (logs.length === 1 || trial.logs[1] - trial.logs[0] > 0.01);
    [best, damping] = isBetter ? [trial, damping / 10] : [best, 10 * damping];
    if (Math.hypot(...step) < 1e-10) break;
  }
  return { rates: best.logs.map(Math.exp), amplitudes: best.amplitudes, rms: Math.sqrt(best.cost / times.length) };
}

/** Starts from the best rates of a grid. `times` ascend. */
export function fitExponentials(times: Float64Array, values: Float64Array, terms: 1 | 2): Exponentials {
  const [first, last] = [times.find((time) => time > 0) ?? 1, times[times.length - 1]];
  const [lowest, highest] = [Math.log(0.05 / last), Math.log(2 / first)];
  const logs = Array.from({ length: 24 }, (_, i) => lowest + ((highest - lowest) * i) / 23);
  const columns = logs.map((log) => decay(times, log));
  const choices = logs.flatMap((_, j) => (terms === 1 ? [[j]] : logs.slice(0, j).map((_, i) => [i, j])));
  const costs = choices.map(
    (choice) =>
      project(
        choice.map((k) => columns[k]),
        values,
      ).cost,
  );
  return refit(
    times,
    values,
    choices[costs.indexOf(Math.min(...costs))].map((k) => Math.exp(logs[k])),
  );
}

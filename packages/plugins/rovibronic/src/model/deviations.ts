/** Turns correlated errors of parameters into independent changes of the terms of H. */
import { JobError } from '@spindrift/core';
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';
import { termsBetween, termsOf } from '../rotors/terms.js';
import type { Model } from './model.js';
import type { Parameter } from './parameters.js';

/** `index` is the model's place among those that the parameters belong to. */
export function deviationsOf(
  model: Model,
  index: number,
  errors: readonly (readonly [Parameter, number])[],
  correlation?: readonly (readonly number[])[],
): [string, number][][] {
  const n = errors.length;
  if (
    correlation &&
    (correlation.length !== n ||
      correlation.some(
        (row, i) => row.length !== n || row.some((value, j) => Math.abs(value - correlation[j][i]) > 1e-9),
      ))
  )
    throw new JobError([], `must be symmetric, with a row and a column for each of the ${n} errors`);
  const changes = errors.map(([{ model: own, value, write }, error]) =>
    own === index ? [...termsBetween(termsOf(model), termsOf(write(model, value + error)))] : [],
  );
  if (!correlation || n === 0) return changes;
  const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(
    realMatrix(n, n, Float64Array.from(correlation.flat())),
  );
  if (values[0] < -1e-3) throw new JobError([], 'has a negative eigenvalue, which no correlation matrix can have');
  return [...values].map((value, k) => {
    const sum = new Map<string, number>();
    for (const [i, change] of changes.entries())
      for (const [key, size] of change)
        sum.set(key, (sum.get(key) ?? 0) + size * vectors.data[i * n + k] * Math.sqrt(Math.max(0, value)));
    return [...sum];
  });
}

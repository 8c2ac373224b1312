import magnetism from '@spindrift/magnetism';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [magnetism], backend: 'inline' });

export const run = (task, system, experiment, options?, more = {}) =>
  engine.run({ solver: 'magnetism', task, system, experiment, options, ...more });

export const valuesOf = async (name, ...job) => (await run(...job)).variables[name].values;

export const spin = (value, g = 2, keys = {}) => ({ type: 'electron', spin: value, g, ...keys });

export const exchange = (a, b, J) => ({ kind: 'exchange', between: [a, b], J: `${J} cm-1` });

export const ring = (spins, J) => ({
  spins,
  terms: spins.map((_, i) => exchange(i, (i + 1) % spins.length, J[i % J.length])),
});

/** The largest difference, over the peak of the second. */
export function deviation(got, wanted) {
  if (got.length !== wanted.length) return Infinity;
  const peak = Math.max(...Array.from(wanted, Math.abs));
  return Math.max(...Array.from(got, (value, i) => Math.abs(value - wanted[i]))) / peak;
}

import crystalField from '@spindrift/crystal-field';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [crystalField], backend: 'inline' });

export const run = (task, system, experiment?, options?, files?) =>
  engine.run({ solver: 'crystal-field', task, system, experiment, options }, { files });

export const valuesOf = async (name, ...job) => Array.from((await run(...job)).variables[name].values);

export const inUnit = (table) =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, `${value} cm-1`]));

export const wybourne = (table, more = {}) => ({ kind: 'wybourne', B: inUnit(table), ...more });

/** The largest difference, over the peak of the second. */
export function deviation(got, wanted) {
  if (got.length !== wanted.length) return Infinity;
  return (
    Math.max(...Array.from(got, (value, i) => Math.abs(value - wanted[i]))) / Math.max(...Array.from(wanted, Math.abs))
  );
}

import solver from '@spindrift/exact-diag';
import { createEngine } from '@spindrift/scheduler';
import { expect } from 'vitest';

const engine = createEngine({ plugins: [solver], backend: 'inline' });

export const exchange = (J, more = {}) => ({ kind: 'exchange', J, ...more });
export const ring = (size, terms = [exchange(1)], { spin = 0.5, ...more } = {}) => ({
  units: 'natural',
  lattice: { shape: 'chain', size: [size], periodic: true, spin },
  terms,
  ...more,
});

export const run = (task, system, experiment = {}, options = {}, directory?) =>
  engine.run({ solver: 'exact-diag', task, system, experiment, options }, { directory });

/** The values of a result, as plain lists. */
export async function values(...job) {
  const { variables } = await run(...job);
  return Object.fromEntries(Object.entries(variables).map(([name, own]) => [name, [...own.values]]));
}

export const close = (list, digits = 9) => list.map((value) => expect.closeTo(value, digits));

/** Every state's energy, ascending. */
export async function everyEnergy(system, directory?) {
  const { energy, degeneracy } = await values('spectrum', system, {}, {}, directory);
  return energy.flatMap((own, i) => Array(degeneracy[i]).fill(own)).sort((a, b) => a - b);
}

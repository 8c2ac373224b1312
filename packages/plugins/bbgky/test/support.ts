import bbgky from '@spindrift/bbgky';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [bbgky], backend: 'inline' });

export const job = (lattice, terms, experiment = {}, options = {}, system = {}) => ({
  solver: 'bbgky',
  task: 'quench',
  system: { units: 'natural', lattice, terms, ...system },
  experiment: { initial: { direction: [1, 0, 0] }, time: [0, 0.4, 0.8], ...experiment },
  options: { samples: 64, ...options },
});

export const chain = (sites) => ({ shape: 'chain', size: [sites] });
export const withOptions = (given, options) => ({ ...given, options: { ...given.options, ...options } });

export const TENSOR = [
  [0.8, 0.3, 0],
  [0.3, -0.5, 0.2],
  [0, 0.2, 1],
];

/** Every kind of coupling, drive and decay at once. */
export const EVERYTHING = job(
  chain(5),
  [
    { kind: 'exchange', J: TENSOR, power: 2 },
    { kind: 'dzyaloshinskii-moriya', D: [0.2, 0, 0.4], between: [2, 1], modulation: { period: 1.1 } },
    {
      kind: 'field',
      h: [0.9, -0.4, 0.3],
      weights: [1, -0.5, 2, 0, 1],
      modulation: { times: [0.1, 0.4, 0.4], values: [0.2, 1, -1] },
    },
    { kind: 'anisotropy', K: 0.8 },
  ],
  { initial: { pattern: 'u+?dr' }, observables: ['local', 'correlation', 'covariance', 'energy'] },
  {},
  { dissipation: { down: 0.3, up: 0.1, dephasing: 0.15 } },
);

export const apart = (values, wanted) => Math.max(...Array.from(values, (value, i) => Math.abs(value - wanted[i])));

/** The largest difference between two results, in any variable. */
export const resultsApart = (one, other) =>
  Math.max(...Object.entries(one.variables).map(([name, { values }]) => apart(values, other.variables[name].values)));

import { createEngine } from '@spindrift/scheduler';
import weissField from '@spindrift/weiss-field';

export const engine = createEngine({ plugins: [weissField], backend: 'inline', linearAlgebra: 'embedded' });

export const job = (lattice, terms, experiment = {}, options = {}) => ({
  solver: 'weiss-field',
  task: 'quench',
  system: { units: 'natural', lattice, terms },
  experiment: { initial: 'down', time: [0, 0.4, 0.8], ...experiment },
  options: { samples: 4096, fieldSamples: 64, iterations: 2, ...options },
});

export const ring = (sites) => ({ shape: 'chain', size: [sites], periodic: true });
export const ising = (field, more = {}) => [
  { kind: 'exchange', J: [0, 0, -1], ...more },
  { kind: 'field', h: [-field, 0, 0] },
];

/** Every kind of coupling and drive at once, on three sites. */
export const EVERYTHING = job(
  { shape: 'chain', size: [3] },
  [
    {
      kind: 'exchange',
      J: [
        [0.5, 0.2, 0],
        [0.2, -0.3, 0],
        [0, 0, 0.6],
      ],
      power: 2,
    },
    { kind: 'dzyaloshinskii-moriya', D: [0.2, 0, 0], between: [2, 1] },
    { kind: 'exchange', J: [0, 0, 0.7], between: [0, 2], modulation: { period: 1.1 } },
    { kind: 'field', h: [0.9, -0.4, 0.3], weights: [1, -0.5, 2], modulation: { times: [0.1, 0.5], values: [0.2, 1] } },
    { kind: 'anisotropy', K: 0.8 },
  ],
  {
    initial: {
      directions: [
        [1, 2, 2],
        [0, 0, -1],
        [0, 1, 0],
      ],
    },
    observables: ['local', 'correlation', 'covariance', 'energy', 'loschmidt'],
  },
);

export const withOptions = (given, options) => ({ ...given, options: { ...given.options, ...options } });

/** The largest distance of a sampled variable from exact values, in its own errors, beyond an allowance. */
export function sigmas({ values, error }, exact, allowance = 1e-9) {
  return Math.max(
    ...Array.from(values, (value, i) => Math.max(0, Math.abs(value - exact[i]) - allowance) / (error[i] || 1e-300)),
  );
}

import musr from '@spindrift/musr';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [musr], backend: 'inline' });

export const job = (system, experiment = {}, options = {}, task = 'polarization') => ({
  solver: 'musr',
  task,
  system,
  experiment: task === 'integral' ? experiment : { time: span(8, 17), ...experiment },
  options,
});
export const span = (to, points) => ({ from: '0 us', to: `${to} us`, points });
export const rate = (value) => `${value} 1/us`;
export const kuboToyabe = (delta, lambda = 0, hopRate = 0) => ({
  static: { model: 'kubo-toyabe', delta: rate(delta), lambda: rate(lambda) },
  hopRate: rate(hopRate),
});

export async function polarization(...args) {
  return (await engine.run(job(...args))).variables.polarization.values;
}

export async function integral(system, experiment, options) {
  return (await engine.run(job(system, experiment, options, 'integral'))).variables.integral.values;
}

export const apart = (a, b) =>
  Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), a.length === b.length ? 0 : NaN);

/** A muon at the origin among nuclei `[type, x, y, z]`, with every dipolar coupling. */
export const cluster = (nuclei, hopRate = 0, terms = []) => ({
  spins: [...nuclei.slice(0, 1), ['muon', 0, 0, 0], ...nuclei.slice(1)].map(([type, ...place]) => ({
    type,
    position: `${place.join(' ')} angstrom`,
  })),
  terms: [{ kind: 'dipolar' }, ...terms],
  hopRate: rate(hopRate),
});
export const BENT = [
  ['19F', 0.83, 0.83, 0],
  ['19F', -0.9, -0.7, 0.3],
];

export const muonium = (tensor, hopRate = 0) => ({
  spins: [{ type: 'muon' }, { type: 'electron' }],
  terms: [{ kind: 'hyperfine', between: [0, 1], tensor }],
  hopRate: rate(hopRate),
});

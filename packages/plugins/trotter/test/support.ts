import { createEngine } from '@spindrift/scheduler';
import trotter from '@spindrift/trotter';

export const engine = createEngine({ plugins: [trotter], backend: 'inline' });

export const chain = (size, terms, { spin = 0.5, ...more } = {}) => ({
  units: 'natural',
  lattice: { shape: 'chain', size: [size], spin },
  terms,
  ...more,
});
export const exchange = (J, more = {}) => ({ kind: 'exchange', J, ...more });
export const field = (h, more = {}) => ({ kind: 'field', h, ...more });
export const XYZ = [exchange([1, 0.6, -0.8], { power: 2 }), field([0.5, -0.3, 0.2])];

export const job = (system, experiment = {}, options = {}, task = 'quench') => ({
  solver: 'trotter',
  task,
  system,
  experiment: { initial: { pattern: 'u+dr-' }, time: [0, 0.4, 1], ...experiment },
  options,
});

export const apart = (a, b) =>
  Array.from(a).reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), a.length === b.length ? 0 : NaN);
export const distance = (a, b) => Math.sqrt(Array.from(a).reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0));
export const fileOf = (result) => Buffer.concat([...result.attachments['.npy']()]);

/** The last state, as (re, im) pairs. */
export function stateOf(result) {
  const file = fileOf(result);
  const { buffer } = Uint8Array.from(file.subarray(10 + file.readUInt16LE(8)));
  return file.includes('<c8') ? new Float32Array(buffer) : new Float64Array(buffer);
}

/** The largest difference in any variable but the step and the error estimate. */
export const resultsApart = (a, b) =>
  Math.max(
    ...Object.keys(b.variables)
      .filter((name) => !['timeStepUsed', 'errorEstimate'].includes(name))
      .map((name) => apart(a.variables[name].values, b.variables[name].values)),
  );

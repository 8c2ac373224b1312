import { readers } from '@spindrift/formats';
import rovibronic from '@spindrift/rovibronic';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [rovibronic], readers, backend: 'inline' });
export const encoded = (files) =>
  Object.fromEntries(
    Object.entries(files).map(([name, own]) => [name, typeof own === 'string' ? new TextEncoder().encode(own) : own]),
  );
export const run = (task, system, experiment = {}, options = {}, files = {}, more = {}) =>
  engine.run({ solver: 'rovibronic', task, system, experiment, options, ...more }, { files: encoded(files) });
export const values = (result, name) => [...result.variables[name].values];
export const total = (list) => list.reduce((a, b) => a + b, 0);
export const peakOf = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const apart = (a, b) =>
  a.length === b.length && a.length > 0 ? peakOf(a.map((value, i) => value - b[i])) : Infinity;
export const inUnit = (constants, unit = 'cm-1') =>
  Object.fromEntries(
    Object.entries(constants).map(([key, value]) => [key, key === 'zeta' ? value : `${value} ${unit}`]),
  );
export const state = (name, constants, more = {}) => ({ name, manifold: name, constants: inUnit(constants), ...more });
export const axis = (from, to, points) => ({ from: `${from} cm-1`, to: `${to} cm-1`, points });
export const KELVIN = 0.695034800486;

export const band = (upper = {}, more = {}) => ({
  type: 'asymmetric-top',
  initial: ['X'],
  states: [
    state('X', { A: 3.1, B: 1.3, C: 0.9, DJ: 1e-6 }),
    state('A', { Origin: 1000, A: 2.9, B: 1.2, C: 0.85, ...upper }),
  ],
  moments: [{ bra: 'A', ket: 'X', axis: 'b', strength: '1 D' }],
  ...more,
});

export const STRENGTHS = { intensity: 'line-strength', temperature: '1 K' };
export const sticks = async (system, experiment, options) => {
  const result = await run('lines', system, experiment, { merge: '1e-8 cm-1', minIntensity: 1e-9, ...options });
  return [...values(result, 'position'), ...values(result, 'intensity')];
};

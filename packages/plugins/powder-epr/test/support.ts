import powderEpr from '@spindrift/powder-epr';
import { createEngine } from '@spindrift/scheduler';

export const engine = createEngine({ plugins: [powderEpr], backend: 'inline' });

export const job = (system, experiment = {}, options = {}, task = 'cw-spectrum') => ({
  solver: 'powder-epr',
  task,
  system,
  experiment: {
    frequency: '9.5 GHz',
    field: { from: '300 mT', to: '380 mT', points: 401 },
    linewidth: { gaussian: '2 mT' },
    harmonic: 0,
    ...experiment,
  },
  options,
});

export const spectrumOf = async (...parts) => (await engine.run(job(...parts))).variables.spectrum.values;

export const electron = (keys = {}) => ({ name: 'e', type: 'electron', ...keys });

/** The largest difference, over the peak of the second. */
export function deviation(got, wanted) {
  const peak = Math.max(...Array.from(wanted, Math.abs));
  return Math.max(...Array.from(got, (value, i) => Math.abs(value - wanted[i]))) / peak;
}

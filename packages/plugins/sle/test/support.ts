import { createEngine } from '@spindrift/scheduler';
import sle from '@spindrift/sle';

export const engine = createEngine({ plugins: [sle], backend: 'inline' });

export const NITROXIDE = {
  spins: [
    { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
    { name: 'N', type: '14N' },
  ],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '20 20 100 MHz' }],
  motion: { model: 'brownian', correlationTime: '2 ns' },
};

export const X_BAND = {
  frequency: '9.5 GHz',
  field: { from: '330 mT', to: '347 mT', points: 341 },
  linewidth: { gaussian: '0.15 mT', lorentzian: '0.05 mT' },
};

export const job = (system = {}, experiment = {}, options = {}) => ({
  solver: 'sle',
  task: 'cw-spectrum',
  system: { ...NITROXIDE, ...system },
  experiment: { ...X_BAND, ...experiment },
  options,
});

export const spectrumOf = async (...parts) => (await engine.run(job(...parts))).variables.spectrum.values;

/** The largest difference, over the peak of the second. */
export function deviation(got, wanted) {
  const peak = Math.max(...Array.from(wanted, Math.abs));
  return Math.max(...Array.from(got, (value, i) => Math.abs(value - wanted[i]))) / peak;
}

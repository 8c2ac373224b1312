import bwart from '@spindrift/bwart';
import { readers } from '@spindrift/formats';
import { createEngine } from '@spindrift/scheduler';
import { expect } from 'vitest';

export const engine = createEngine({ plugins: [bwart], backend: 'inline', readers });

export const DOUBLET = { spins: [{ name: 'e', type: 'electron', g: [2.2, 2.6, 2.9] }] };
export const NITROXIDE = {
  spins: [
    { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
    { name: 'N', type: '15N' },
  ],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '25 23 126 MHz' }],
};

const SITES = { sites: ['0 20 0 deg', '40 80 10 deg', '200 120 70 deg'] };
/** All are fast enough for Redfield theory at 9 mT. */
export const MOTIONS = {
  free: { model: 'brownian', diffusion: '4e8 8e8 1.2e9 1/s', frame: '10 40 70 deg' },
  ordered: { model: 'brownian', diffusion: '5e8 1/s', potential: [{ L: 2, M: 0, K: 0, lambda: 1.5 }] },
  wobbling: {
    model: 'brownian',
    diffusion: '5e8 1/s',
    potential: [{ L: 2, M: 0, K: 2, lambda: 1 }],
    tumbling: { diffusion: '3e8 4e8 8e8 1/s' },
  },
  jumps: { model: 'jump', ...SITES, rates: ['0 2e9 1e9 1/s', '2e9 0 3e9 1/s', '1e9 3e9 0 1/s'] },
  cycle: {
    model: 'jump',
    ...SITES,
    rates: ['0 2e9 0 1/s', '0 0 3e9 1/s', '1.5e9 0 0 1/s'],
    tumbling: { diffusion: '4e8 1/s' },
  },
};

export const job = (task, system, experiment, options = {}) => ({ solver: 'bwart', task, system, experiment, options });
export const variablesOf = async (...parts) => (await engine.run(job(...parts))).variables;
export const peakOf = (values) => Math.max(...Array.from(values, Math.abs));

/** Within a share of the peak of the second, plus so many errors of the first. */
export function expectClose(got, wanted, share, sigmas = 0) {
  expect(got.values.length).toBe(wanted.values.length);
  const excess = Array.from(
    got.values,
    (value: number, i) => Math.abs(value - wanted.values[i]) - sigmas * (got.error?.[i] ?? 0),
  );
  expect(Math.max(...excess)).toBeLessThanOrEqual(share * peakOf(wanted.values));
}

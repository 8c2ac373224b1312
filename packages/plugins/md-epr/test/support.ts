import mdEpr from '@spindrift/md-epr';
import { createEngine } from '@spindrift/scheduler';
import { readers } from '@spindrift/formats';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const engine = createEngine({ plugins: [mdEpr], readers, backend: 'inline' });

export const NITROXIDE = {
  spins: [
    { name: 'e', type: 'electron', g: [2.009, 2.006, 2.002] },
    { name: 'N', type: '14N' },
  ],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '20 20 100 MHz' }],
  motion: { model: 'brownian', correlationTime: '5 ns' },
};

export const X_BAND = {
  frequency: '9.5 GHz',
  field: { from: '331 mT', to: '346 mT', points: 76 },
  linewidth: { gaussian: '0.6 mT', lorentzian: '0.1 mT' },
};

export const job = (system = {}, experiment = {}, options = {}) => ({
  solver: 'md-epr',
  task: 'cw-spectrum',
  system: { ...NITROXIDE, ...system },
  experiment: { ...X_BAND, ...experiment },
  options,
});

export const fidJob = (system = {}, experiment = {}, options = {}) => ({
  ...job(system, {}, options),
  task: 'fid',
  experiment: { field: '340 mT', time: { from: '0 ns', to: '30 ns', points: 31 }, ...experiment },
});

export const LABEL = { model: 'trajectory', file: join(import.meta.dirname, 'label.txt') };

const folder = mkdtempSync(join(tmpdir(), 'md-epr-'));
afterAll(() => rmSync(folder, { recursive: true }));
let files = 0;

/** The motion of a table of Euler angles in radians, so many picoseconds apart. */
export function recorded(angles, interval) {
  const file = join(folder, `${files++}.txt`);
  const rows = angles.map((row, i) => [i * interval, ...row].join(' '));
  writeFileSync(file, ['# time/ps alpha/rad beta/rad gamma/rad', ...rows].join('\n'));
  return { model: 'trajectory', file };
}

export const peakOf = (values) => Math.max(...Array.from(values, Math.abs));
export const apart = (a, b) => peakOf(Array.from(a, (value, i) => value - b[i]));
export const signalOf = ({ variables }) => [...variables.signalReal.values, ...variables.signalImag.values];

const tilted = { frame: '20 50 70 deg' };
const electron = { name: 'e', type: 'electron', g: [2.02, 2.006, 2.002], gFrame: '10 20 30 deg' };
const radical = (type, tensor, ...more) => ({
  spins: [electron, { name: 'N', type }],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor, ...tilted }, ...more],
});
const quadrupole = (coupling) => ({ kind: 'quadrupole', site: 'N', coupling, eta: 0.4, frame: '0 30 10 deg' });

/** One for each way of propagating a nucleus. */
export const RADICALS = {
  'no nucleus': { spins: [electron], terms: [] },
  '15N': radical('15N', ['-25 3 0 MHz', '-4 -30 2 MHz', '6 0 -130 MHz']),
  '14N': radical('14N', '20 15 100 MHz'),
  '14N with a quadrupole': radical('14N', '20 15 100 MHz', quadrupole('3.5 MHz')),
  '14N with a large quadrupole': radical('14N', '20 15 100 MHz', quadrupole('60 MHz')),
  '63Cu with a quadrupole': radical('63Cu', '20 15 70 MHz', quadrupole('20 MHz')),
};

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JobError } from '@spindrift/core';
import { afterAll, expect, test } from 'vitest';
import { COMPACT, engine, expectNear, expectWithin, FILM, job, SOFT, solve } from './support.js';

const directory = mkdtempSync(join(tmpdir(), 'fokker-planck-'));
afterAll(() => rmSync(directory, { recursive: true }));
function saved(name, text) {
  writeFileSync(join(directory, name), text);
  return join(directory, name);
}

const PULSE = { current: '20 uA', pulseWidth: '0.1 ns' };
const FIELD = { field: '0 -0.3 0 T', pulseWidth: '0.01 ns' };
const without = (keys, ...names) => Object.fromEntries(Object.entries(keys).filter(([name]) => !names.includes(name)));

test.each([
  [/system\.temperature.*llg/s, 'error-rate', { ...FILM, temperature: '0 K' }, FIELD, { method: 'grid' }],
  [/system\.damping/, 'error-rate', { ...SOFT, damping: 0 }, PULSE],
  [/thermalStability.*volume/s, 'error-rate', { ...FILM, volume: '1e4 nm3' }, FIELD],
  [/thermalStability.*strain/s, 'error-rate', { ...FILM, strain: 0 }, FIELD],
  [/experiment\.current.*area/s, 'error-rate', FILM, PULSE],
  [/system\.thickness/, 'oscillation', without(FILM, 'thickness'), { current: '1 MA/cm2' }],
  [/system\.anisotropy.*B_K/s, 'error-rate', { ...SOFT, demag: [0, 0, 1] }, PULSE],
  [/system\.anisotropyField/, 'error-rate', COMPACT, FIELD],
  [/system\.polarizer.*sublattice/s, 'error-rate', { ...FILM, polarizer: [0, 1, 0] }, FIELD],
  [/system\.components.*sweep/s, 'error-rate', { ...SOFT, components: [{ weight: 1 }] }, PULSE],
  [/system\.kind/, 'oscillation', SOFT, { current: '1 uA' }],
  [/experiment\.errorRate/, 'write-current', COMPACT, { errorRate: 1, pulseWidth: '1 ns' }],
  [
    /experiment\.errorRate.*floor/s,
    'write-current',
    { ...FILM, thermalStability: 1 },
    { errorRate: 1e-9, pulseWidth: '0.02 ns' },
  ],
  [/experiment\.current/, 'error-rate', SOFT, { ...PULSE, current: ['1 uA', '1 MA/cm2'] }],
  [/options\.timeStep.*stability/s, 'error-rate', FILM, FIELD, { method: 'grid', timeStep: '1 ps' }],
  [/options\.timeStep.*stability/s, 'error-rate', FILM, FIELD, { method: 'sublattice', timeStep: '50 fs' }],
  [/options\.timeStep.*stability/s, 'error-rate', SOFT, PULSE, { method: 'llg', timeStep: '1 ns' }],
  [/options\.method.*llg/s, 'error-rate', { ...SOFT, diameter: '200 nm' }, { ...PULSE, field: '5 0 0 mT' }],
  [/options\.basis/, 'error-rate', FILM, FIELD, { basis: 20 }],
])('refuses, naming %s', async (message, ...parts) => {
  const error = await engine.run(job(...parts)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [/mn3sn-strained is calibrated and partly unverified.*own values/, 'equilibrium', { ...FILM, damping: 0.01 }],
  [/demag sums to 0.3/, 'equilibrium', { ...SOFT, demag: [0.1, 0.1, 0.1] }],
  [/60 nm wide/, 'equilibrium', { ...SOFT, diameter: '60 nm' }],
  [/K exceeds 5%/, 'equilibrium', { ...FILM, anisotropy: '2e7 J/m3' }],
  [/Ms·B exceeds 5%/, 'equilibrium', FILM, { field: '10 0 0 T' }],
  [/imply a characteristicTime/, 'equilibrium', { ...COMPACT, damping: 0.1, anisotropyField: '1 T' }],
  [/fewer than 10 sampled events/, 'error-rate', COMPACT, PULSE, { method: 'llg', samples: 64 }],
  [
    /switchingProbability is below its error/,
    'error-rate',
    { ...FILM, thermalStability: 40 },
    { pulseWidth: '0.01 ns' },
  ],
  [/misses the tolerance/, 'error-rate', FILM, FIELD, { basis: [4, 6] }],
])('warns: %s', async (message, ...parts) => {
  expect((await engine.run(job(...parts))).warnings.join('\n')).toMatch(message);
});

test('a table with repeated times is its segments', async () => {
  const file = saved('steps.csv', 'time (ps),current (mA),Bz (mT)\n0,0.05,-20\n200,0.05,-20\n200,0,0\n400,0,0\n');
  const [time, segments] = [['0.3 ns', '0.1 ns'], [{ duration: '0.2 ns', current: '50 uA', field: '0 0 -20 mT' }]];
  const { survival } = await solve('evolution', SOFT, { segments, time });
  expectNear((await solve('evolution', SOFT, { file, time })).survival.values, survival.values, { rtol: 1e-9 });
});

test('a ramp is the limit of its stairs, in the basis and along trajectories', async () => {
  const ramp = { file: saved('ramp.csv', 'time (ns),current (uA)\n0,0\n0.4,120\n'), time: ['0.2 ns', '0.4 ns'] };
  const segments = Array.from({ length: 200 }, (_, i) => ({ duration: '2 ps', current: `${0.6 * (i + 0.5)} uA` }));
  const { survival } = await solve('evolution', SOFT, { segments, time: ramp.time });
  expectNear((await solve('evolution', SOFT, ramp)).survival.values, survival.values, { rtol: 2e-4 });
  expectWithin(4, (await solve('evolution', SOFT, ramp, { method: 'llg' })).survival, survival.values);
});

test('a fit keeps a row without errors, and refuses more events than trials', async () => {
  const [currents, trials] = [[80, 100, 120, 200], 1e7];
  const { errorRate } = await solve('error-rate', COMPACT, {
    current: currents.map((I) => `${I} uA`),
    pulseWidth: '6 ns',
  });
  const rows = currents.map((I, i) => `${I},6,${Math.round(trials * errorRate.values[i])},${trials}`);
  expect(rows[3]).toMatch(/,0,/);
  const columns = [
    { name: 'current', unit: 'uA' },
    { name: 'pulseWidth', unit: 'ns' },
    { name: 'events' },
    { name: 'trials' },
  ];
  const fit = (lines) =>
    engine.run({
      ...job('error-rate', { ...COMPACT, criticalCurrent: '46 uA' }),
      fit: {
        data: { file: saved('counts.csv', lines.join('\n')), columns, variable: 'errorRate', likelihood: 'binomial' },
        vary: [{ name: 'critical', path: 'system.criticalCurrent' }],
      },
    });
  const { variables } = await fit(rows);
  expectNear(variables['fit.critical'].values, [50], { rtol: 1e-4 });
  expect(variables['fit.degreesOfFreedom'].values[0]).toBe(3);
  await expect(fit([...rows, '90,6,11,10'])).rejects.toThrow(/events.*trials/s);
});

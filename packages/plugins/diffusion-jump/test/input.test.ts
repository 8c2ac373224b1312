import { JobError } from '@spindrift/core';
import { expect, test } from 'vitest';
import { COATED, CORE, engine, FIXED, job, natural, saved, solve } from './support.js';

const ac = (keys, experiment = {}, options = {}) =>
  job('ac-susceptibility', { ...CORE, ...keys }, { frequency: '1 kHz', ...experiment }, options);
const rates = (keys) => job('relaxation-spectrum', { ...CORE, ...keys }, { field: '1 mT' });
const pulse = (experiment) => job('waveform', COATED, { time: '1 us', ...experiment });
const voxels = (multiple, offsets) =>
  job('system-matrix', COATED, { baseFrequency: '1 kHz', drive: [{ amplitude: '1 0 0 mT', multiple }], offsets });
const spread = (sigma) => ({ coreDiameter: { median: '20 nm', sigma } });
const wide = { from: '-1 mT', to: '1 mT', points: 2000 };

test.each([
  [/hydrodynamicDiameter: cannot be below the core's 20 nm/, ac({ hydrodynamicDiameter: '15 nm' })],
  [/hydrodynamicDiameter: cannot stand beside coating/, ac({ hydrodynamicDiameter: '30 nm', coating: '1 nm' })],
  [/coreDiameter: .*positive/, ac({ coreDiameter: '0 nm' })],
  [/saturationMagnetization: .*positive/, ac({ saturationMagnetization: '-1 kA/m' })],
  [/temperature: .*positive/, ac({ temperature: '0 K' })],
  [/viscosity: .*positive/, ac({ viscosity: '0 mPa s' })],
  [/frequency: .*positive/, ac({}, { frequency: '0 Hz' })],
  [/angularFrequency: cannot stand beside frequency/, ac({}, { angularFrequency: '1 1/s' })],
  [/anisotropy: is missing/, ac({ anisotropy: undefined })],
  [/sigma: cannot be negative/, ac(spread(-0.1))],
  [/sigma: .*logarithm, 0.262/, ac(spread(1.3))],
  [/easyAxis: .*turns freely/, ac({ easyAxis: [0, 0, 1] })],
  [/easyAxis: has no direction/, ac({ ...FIXED, easyAxis: [0, 0, 0] })],
  [/method: effective-field has no closure/, ac(FIXED, {}, { method: 'effective-field' })],
  [/method/, ac({}, {}, { method: 'stochastic' })],
  [/coreDiameter: .*not a distribution/, rates(spread(0.1))],
  [/components: /, rates({ components: [{ weight: 1 }] })],
  [/damping: has no meaning in natural units/, job('relaxation-spectrum', { ...natural(), damping: 1 }, { field: 1 })],
  [/multiple: /, voxels(1.5, ['0 0 0 mT'])],
  [/fewer fields, frequencies, offsets/, voxels(1, { x: wide, y: wide, z: wide })],
  [/file: is missing/, pulse({})],
  [/back.csv: .*decrease/, pulse({ file: saved('back.csv', 'time (us),B (mT)', '0,1', '2,1', '1,0') })],
  [/time: decreases/, pulse({ points: ['1 us', '0 us'].map((time) => ({ time, field: '1 mT' })) })],
  [/over 2e9 steps/, job('step-response', COATED, { time: '100 s' }, { method: 'stochastic' })],
])('refuses: %s', async (message, refused) => {
  const error = await engine.run(refused).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [/for 100 % .*below 5.*model immobile/, ac({ anisotropy: '2 kJ/m3' })],
  // σ is 8.06 at the median, and 5 at 1.89 standard deviations below the middle of the volume distribution.
  [/for 2.9 % .*below 5/, ac({ anisotropy: '7.97 kJ/m3', ...spread(0.1) })],
  [/above K\/Ms, half the anisotropy field/, ac({}, { bias: '25 mT' })],
  [/ωτD > 0.1·σ/, ac({}, { frequency: '100 MHz' })],
  [/dipolar/, ac({ volumeFraction: 0.02 })],
  [/not converged/, job('hysteresis', natural(), { amplitude: 30, angularFrequency: 1 }, { basis: 7 })],
  [/not converged/, job('step-response', natural(), { field: 9, time: 0.5 }, { timeStep: 0.5 })],
  [/not converged/, ac(spread(0.3), {}, { sizes: 6 })],
])('warns: %s', async (message, doubtful) => {
  expect((await engine.run(doubtful)).warnings.join('\n')).toMatch(message);
});

test('other models, and a valid sample, earn no warning', async () => {
  for (const keys of [{}, { model: 'rigid-dipole', anisotropy: '1 kJ/m3' }, FIXED])
    expect((await engine.run(ac(keys))).warnings).toEqual([]);
});

test('the derived times and moment, when given, replace the sizes', async () => {
  const experiment = { initialField: '3 mT', time: '5 us' };
  const derived = await solve('step-response', COATED, experiment);
  const [brownTime, neelTime] = [derived.brownTime, derived.neelTime].map(([time]) => `${time} s`);
  const system = { brownTime, neelTime, moment: `${derived.moment[0]} A m2`, temperature: '300 K' };
  expect((await solve('step-response', system, experiment)).magnetization[0]).toBeCloseTo(derived.magnetization[0], 10);
  const { neelTime: simple, barrier } = await solve('step-response', { ...COATED, attemptTime: '1 ns' }, experiment);
  expect(simple[0] / Math.exp(barrier[0]) / 1e-9).toBeCloseTo(1, 10);
});

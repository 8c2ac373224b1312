import { readers } from '@spindrift/formats';
import mdEpr from '@spindrift/md-epr';
import { createEngine } from '@spindrift/scheduler';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { apart, engine, fidJob, job, LABEL, peakOf, RADICALS, signalOf } from './support.js';

const tumbling = { diffusion: '2e7 4e7 8e7 1/s' };
const potential = [
  { L: 2, M: 0, K: 0, lambda: 1.5 },
  { L: 2, M: 1, K: 2, lambda: [0.4, 0.3] },
];
const MOTIONS = {
  'free diffusion': { model: 'brownian', ...tumbling },
  'a potential with tumbling': { model: 'brownian', correlationTime: '1 ns', potential, tumbling },
  jumps: {
    model: 'jump',
    sites: ['0 0 0 deg', '0 70 0 deg', '90 50 40 deg'],
    rates: ['0 2e8 5e7 1/s', '4e8 0 1e9 1/s', '1e8 1e8 0 1/s'],
  },
  'a file': { ...LABEL, tumbling },
};

describe.runIf(hasGpu)('on WebGPU', () => {
  const gpu = createEngine({ plugins: [mdEpr], readers, backend: 'webgpu' });
  afterAll(() => gpu.dispose());

  // The mean and the error of two samples fix the signal of each path.
  async function expectSamePaths(system, options = {}, experiment = {}) {
    const two = fidJob(system, experiment, { samples: 2, seed: 2 ** 40 + 5, ...options });
    const [got, wanted] = await Promise.all([gpu.run(two), engine.run(two)]);
    expect(got.provenance.kernels).toEqual({ signals: [expect.stringMatching(/^webgpu/)] });
    expect(apart(signalOf(got), signalOf(wanted))).toBeLessThan(5e-5);
    expect(apart(got.variables.signalReal.error, wanted.variables.signalReal.error)).toBeLessThan(5e-5);
    expect(peakOf(wanted.variables.signalReal.error)).toBeGreaterThan(0.02);
  }

  test.each(Object.keys(MOTIONS))('each path of %s is that of the CPU', (name) =>
    expectSamePaths({ motion: MOTIONS[name] }, { highField: true }),
  );

  test.each(['no nucleus', '15N', '14N', '14N with a quadrupole', '63Cu with a quadrupole'])(
    'each signal with %s is that of the CPU',
    (name) => expectSamePaths(RADICALS[name]),
  );

  test('so is a signal with a long step', () =>
    expectSamePaths(RADICALS['15N'], { timeStep: '3 ns' }, { time: { from: '0 ns', to: '30 ns', points: 11 } }));

  test('a spectrum of a file, with its field nodes and halves, is that of the CPU', async () => {
    const spectrum = job({ motion: { ...LABEL, tumbling } }, {}, { samples: 300, highField: true });
    const [got, wanted] = await Promise.all([gpu.run(spectrum), engine.run(spectrum)]);
    const { values } = wanted.variables.spectrum;
    expect(apart(got.variables.spectrum.values, values)).toBeLessThan(1e-4 * peakOf(values));
    expect(got.warnings).toEqual(wanted.warnings);
  });
});

import diffusionJump from '@spindrift/diffusion-jump';
import { createEngine } from '@spindrift/scheduler';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { apart, COATED, engine, FIXED, job, natural, peakOf } from './support.js';

const turning = (unit) => ({
  points: [
    { time: `0 ${unit}`, field: '0 0 4 mT' },
    { time: `2 ${unit}`, field: '5 0 0 mT' },
    { time: `2 ${unit}`, field: '0 -5 0 mT' },
  ],
  time: `0 1 2 4 ${unit}`,
});
const lissajous = [
  { amplitude: [3, 0, 0], multiple: 1 },
  { amplitude: [0, 3, 0], multiple: 2, phase: 1 },
];
const SIZES = { ...COATED, coreDiameter: { median: '20 nm', sigma: 0.1 } };
const JOBS = {
  'jumps far faster than a step': [
    'magnetization',
    'step-response',
    natural(1e-4),
    { field: 8, time: [0.01, 0.1, 0.3] },
  ],
  'a loop': ['loopArea', 'hysteresis', natural(), { amplitude: 4, angularFrequency: 5 }],
  'a tracer': ['harmonicReal', 'tracer-response', natural(), { bias: 1, amplitude: 4, angularFrequency: 5 }],
  'a voxel': [
    'harmonicImag',
    'system-matrix',
    natural(),
    { angularFrequency: 5, drive: lissajous, offsets: [[1, 0, 1]] },
  ],
  'a distribution': ['order2', 'step-response', SIZES, { initialField: '5 mT', time: '0 1 4 us' }],
  'a turning field': ['magnetization', 'waveform', COATED, turning('us')],
  'a fixed particle': ['magnetization', 'waveform', { ...FIXED, easyAxis: [1, 0, 1] }, turning('ns')],
  'random axes': ['magnetization', 'step-response', FIXED, { initialField: '5 mT', time: '0 1 4 ns' }],
};
const sampled = (name, options) => job(...JOBS[name].slice(1), { method: 'stochastic', ...options });

test.each(Object.keys(JOBS))('sampling agrees with the expansion for %s', async (name) => {
  const [variable, ...parts] = JOBS[name];
  const { values, error } = (await engine.run(sampled(name, { samples: 1024, precision: 'single' }))).variables[
    variable
  ];
  const exact = (await engine.run(job(...parts, { tolerance: 1e-4 }))).variables[variable].values;
  expect(peakOf(values.map((value, k) => Math.max(0, Math.abs(value - exact[k]) - 4.5 * error[k])))).toBeLessThan(2e-4);
  expect(peakOf(error)).toBeLessThan(0.12 * peakOf(exact));
});

describe.runIf(hasGpu)('on WebGPU', () => {
  const gpu = createEngine({ plugins: [diffusionJump], backend: 'webgpu' });
  afterAll(() => gpu.dispose());

  // The mean and the error of two samples fix each path.
  test.each(['jumps far faster than a step', 'a turning field', 'a fixed particle'])(
    'the paths for %s are those of the CPU',
    async (name) => {
      const two = sampled(name, { samples: 2, seed: 7 });
      const [got, wanted] = await Promise.all([gpu.run(two), engine.run(two)]);
      expect(got.provenance.kernels.trajectories).toEqual([expect.stringMatching(/^webgpu/)]);
      for (const part of ['values', 'error'])
        expect(apart(got.variables.magnetization[part], wanted.variables.magnetization[part])).toBeLessThan(5e-4);
    },
  );
});

import bbgky from '@spindrift/bbgky';
import { createEngine } from '@spindrift/scheduler';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { engine, EVERYTHING, job, resultsApart, withOptions } from './support.js';

const SHEET = job(
  { shape: 'honeycomb', size: [12, 8], periodic: true },
  [{ kind: 'exchange', J: [1, 0, -0.5], power: 3 }],
  { initial: { pattern: 'u+r' }, time: 0.2, observables: ['local'] },
  { timeStep: 0.2 },
);

describe.runIf(hasGpu)('on WebGPU', () => {
  const gpu = createEngine({ plugins: [bbgky], backend: 'webgpu' });
  afterAll(() => gpu.dispose());

  test.each([
    ['every term, at a fixed step', withOptions(EVERYTHING, { timeStep: 0.1, samples: 70 }), 1e-5],
    ['every term, to a tolerance', EVERYTHING, 1e-4],
    ['a convolution', SHEET, 1e-5],
  ])('the trajectories are those of the CPU: %s', async (_, given, tolerance) => {
    const first = withOptions(given, { correlationOrder: 1 });
    const [got, wanted] = await Promise.all([gpu.run(first), engine.run(first)]);
    expect(got.provenance.kernels.firstOrder).toEqual([expect.stringMatching(/^webgpu/)]);
    expect(resultsApart(got, wanted)).toBeLessThan(tolerance);
  });
});

import { createEngine } from '@spindrift/scheduler';
import weissField from '@spindrift/weiss-field';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { engine, EVERYTHING, ising, job, ring, withOptions } from './support.js';

describe.runIf(hasGpu)('on WebGPU', () => {
  const gpu = createEngine({ plugins: [weissField], backend: 'webgpu', linearAlgebra: 'embedded' });
  afterAll(() => gpu.dispose());

  test.each([
    ['every term, with a shared field', EVERYTHING],
    ['a local field and bond noise', withOptions(EVERYTHING, { weissField: 'local', noise: 'bond', seed: 2 ** 40 })],
    ['noise from an FFT', job(ring(32), ising(0.4), { time: [0.2, 0.3] })],
  ])('the trajectories are those of the CPU: %s', async (_, given) => {
    const small = withOptions(given, { samples: 96, block: 3 });
    const [got, wanted] = await Promise.all([gpu.run(small), engine.run(small)]);
    expect(got.provenance.kernels.blocks).toEqual([expect.stringMatching(/^webgpu/)]);
    for (const [name, { values }] of Object.entries(wanted.variables)) {
      const apart = values.map(
        (value, i) => Math.abs(value - got.variables[name].values[i]) / Math.max(1, Math.abs(value)),
      );
      expect(Math.max(...apart), name).toBeLessThan(1e-4);
    }
  });
});

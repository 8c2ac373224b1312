import fokkerPlanck from '@spindrift/fokker-planck';
import { createEngine } from '@spindrift/scheduler';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { expectNear, FILM, job, SOFT, solve } from './support.js';

const TURNING = { field: '0.3 -0.4 0.02 T', current: '20 MA/cm2', time: ['0 ps', '1 ps', '2.5 ps'] };
const WRITING = { field: '30 0 0 mT', current: '40 uA', time: ['0 ps', '33 ps', '100 ps'] };

describe.runIf(hasGpu)('the shaders follow the CPU', () => {
  const gpu = createEngine({ plugins: [fokkerPlanck], backend: 'webgpu' });
  afterAll(() => gpu.dispose());

  test.each([
    ['an axial macrospin', SOFT, WRITING, { method: 'llg', samples: 5 }],
    [
      'any macrospin',
      { ...SOFT, easyAxis: [1, 1, 2], demag: [0.25, 0.3, 0.45] },
      WRITING,
      { method: 'llg', samples: 5 },
    ],
    ['the reduced octupole', { ...FILM, landscape: 'relaxed' }, TURNING, { method: 'llg', samples: 5 }],
    ['three sublattices', FILM, TURNING, { method: 'sublattice', samples: 5 }],
    ['the grid', FILM, TURNING, { method: 'grid', grid: [23, 34] }],
  ])('%s', async (_, ...parts) => {
    const [got, wanted] = [await gpu.run(job('evolution', ...parts)), await solve('evolution', ...parts)];
    expect(JSON.stringify(got.provenance.kernels)).toMatch(/webgpu/);
    // Rounding z to single precision turns three sublattices by about 3e-5 in this time.
    for (const name of ['order', 'survival'])
      expectNear(got.variables[name].values, wanted[name].values, { atol: 1e-4 });
  });
});

// With two samples, the mean and the error give back both paths, so these compare path by path.
import { createEngine } from 'spindrift';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from './gpu.js';

const ELECTRON = { name: 'e', type: 'electron', g: [2.2, 2.6, 2.9] };
const radical = (type) => ({
  spins: [ELECTRON, { name: 'N', type }],
  terms: [{ kind: 'hyperfine', between: ['e', 'N'], tensor: '25 23 126 MHz' }],
});
const FREE = { model: 'brownian', diffusion: '1e8 2e8 3e8 1/s' };
const ORDERED = { ...FREE, potential: [{ L: 2, M: 0, K: 0, lambda: 1.5 }] };
const JUMPS = {
  model: 'jump',
  sites: ['0 20 0 deg', '40 80 10 deg'],
  rates: ['0 2e8 1/s', '1e8 0 1/s'],
  tumbling: { diffusion: '1e8 1/s' },
};
const PULSED = {
  field: '7 mT',
  time: ['0 ns', '0.37 ns', '3 ns', '10 ns'],
  pulse: { amplitude: '7 mT', duration: '1 ns' },
};
const SWEPT = {
  frequency: '250 MHz',
  field: { from: '5 mT', to: '9 mT', points: 21 },
  linewidth: { gaussian: '1 mT' },
};

describe.runIf(hasGpu)('the shader of bwart follows the paths of the CPU', () => {
  const [cpu, gpu] = [createEngine({ backend: 'inline' }), createEngine({ backend: 'webgpu' })];
  afterAll(() => gpu.dispose());

  test.each([
    ['a quaternion in a potential', 'recovery', { spins: [ELECTRON], motion: ORDERED }, PULSED],
    ['matrices in registers', 'recovery', { ...radical('15N'), motion: JUMPS }, PULSED],
    ['matrices in a buffer', 'recovery', { ...radical('63Cu'), motion: FREE }, PULSED],
    ['several fields', 'cw-spectrum', { spins: [ELECTRON], motion: FREE }, SWEPT],
  ])('%s', { timeout: 120_000 }, async (_, task, system, experiment) => {
    const job = { solver: 'bwart', task, system, experiment, options: { samples: 2 } };
    const [got, wanted] = [await gpu.run(job), await cpu.run(job)];
    expect(JSON.stringify(got.provenance.kernels)).toMatch(/webgpu/);
    expect(got.warnings).toEqual(wanted.warnings);
    for (const name of task === 'recovery' ? ['longitudinal', 'transverse'] : ['spectrum'])
      for (const part of ['values', 'error'])
        wanted.variables[name][part].forEach((value, i) =>
          expect(Math.abs(got.variables[name][part][i] - value)).toBeLessThan(1e-4),
        );
  });
});

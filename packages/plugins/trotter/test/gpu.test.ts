import { createEngine } from '@spindrift/scheduler';
import trotter from '@spindrift/trotter';
import { afterAll, describe, expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { apart, chain, distance, engine, field, job, resultsApart, stateOf, XYZ } from './support.js';

const fixed = { order: 2, timeStep: 0.25 };
const pair = { a: { axis: 'x', site: 0 }, b: { axis: 'y', site: 1 } };
const mixed = { initial: { pattern: '?' } };
const twisted = [...XYZ, { kind: 'dzyaloshinskii-moriya', D: [0.2, 0, 0.4] }];
const JOBS = {
  'every observable of two tiles': job(
    chain(11, [...XYZ, field([0, 1, 0], { modulation: { period: 2 } })]),
    {
      time: 0.5,
      observables: ['local', 'correlation', 'covariance', 'energy', 'loschmidt', 'entanglement'],
      pairs: [[10, 2]],
    },
    fixed,
  ),
  'gates, from a ground state': job(chain(3, twisted), { initial: { groundOf: XYZ }, time: 0.5 }, fixed),
  'an echo': job(chain(4, XYZ), { perturbation: [field([0, 0, 1])], observables: ['local'] }, fixed, 'echo'),
  'a batch of correlations': job(chain(7, XYZ), { ...pair, ...mixed }, { ...fixed, samples: 12 }, 'correlation'),
  'an OTOC': job(chain(3, XYZ), { ...pair, ...mixed, time: 0.5 }, { ...fixed, samples: 3 }, 'otoc'),
};

describe.runIf(hasGpu)('on WebGPU', () => {
  const gpu = createEngine({ plugins: [trotter], backend: 'webgpu' });
  afterAll(() => gpu.dispose());

  test.each(Object.keys(JOBS))('%s is that of the CPU', async (name) => {
    const [got, wanted] = await Promise.all([gpu.run(JOBS[name]), engine.run(JOBS[name])]);
    expect(got.provenance.kernels.evolve).toEqual([expect.stringMatching(/^webgpu/)]);
    expect(resultsApart(got, wanted)).toBeLessThan(2e-5);
    expect(apart(got.variables.errorEstimate.values, wanted.variables.errorEstimate.values)).toBeLessThan(1e-5);
  });

  test('an automatic step meets the tolerance', async () => {
    const automatic = job(chain(5, XYZ), { time: 2 });
    const [got, wanted] = await Promise.all([gpu.run(automatic), engine.run(automatic)]);
    expect(distance(stateOf(got), stateOf(wanted))).toBeLessThan(1e-4);
    expect(got.warnings).toEqual([]);
  });

  test('vectors may lie across several buffers', async () => {
    const { evolve } = trotter.kernels;
    let buffers;
    const narrow = (device) => ({
      largestBuffer: 2 ** 14,
      run: (work) => ((buffers = work.buffers.length), device.run(work)),
    });
    const original = evolve.gpu;
    evolve.gpu = (units, device) => original(units, narrow(device));
    const wide = job(chain(11, XYZ), { time: 0.25 }, fixed);
    const got = await gpu.run(wide).finally(() => (evolve.gpu = original));
    expect(buffers).toBe(6);
    expect(distance(stateOf(got), stateOf(await engine.run(wide)))).toBeLessThan(1e-5);
  });

  test('higher spins run on the threads', async () => {
    const higher = job(chain(3, XYZ, { spin: 1 }));
    const got = await gpu.run(higher);
    expect(Object.keys(got.provenance.kernels)).toEqual(['evolveOnCpu']);
    expect(resultsApart(got, await engine.run(higher))).toBeLessThan(1e-4);
  });
});

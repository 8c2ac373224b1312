import { defineKernel, defineSolver, defineTask } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { hasGpu } from '../../../test/gpu.js';
import { dawnGpu } from '../src/backends/webgpu/dawn.node.js';
import { assembleEngine } from '../src/engine.js';

const SOURCE = /* wgsl */ `
@group(0) @binding(0) var<storage, read_write> seeds: array<u32>;
@group(0) @binding(1) var<storage, read_write> states: array<u32>;
@compute @workgroup_size(WORKGROUP) fn walk(@builtin(global_invocation_id) id: vec3u) {
  let i = span.firstThread + id.x;
  if (i >= span.endThread) { return; }
  var state = states[i];
  for (var step = span.firstStep; step < span.endStep; step++) { state = state * 1664525u + seeds[i] + step; }
  states[i] = state;
}`;

let calls = [];
/** An integer recurrence, which the device must follow exactly however its steps are cut. */
const walk = defineKernel({
  cpu: ({ first, width, steps }) =>
    Array.from({ length: width }, (_, i) => {
      let state = 0;
      for (let step = 0; step < steps; step++) state = (Math.imul(state, 1664525) + first + i + step) >>> 0;
      return state;
    }).reduce((a, b) => (a + b) >>> 0),
  async gpu(inputs, gpu) {
    const [{ width, steps, source = SOURCE }] = inputs;
    calls.push(inputs.length);
    const seeds = new Uint32Array(inputs.length * width).map(
      (_, i) => inputs[Math.floor(i / width)].first + (i % width),
    );
    const stages = [{ entryPoint: 'walk', threads: seeds.length, steps }];
    const [bytes] = await gpu.run({ source, buffers: [seeds, seeds.byteLength], stages, read: [1] });
    return inputs.map((_, unit) => new Uint32Array(bytes, 4 * width * unit, width).reduce((a, b) => (a + b) >>> 0));
  },
});
const negate = defineKernel({ cpu: (x) => -x });

const options = {
  units: z.int(),
  width: z.int(),
  steps: z.int(),
  source: z.string().optional(),
  precision: z.enum(['double', 'single']).optional(),
};
const solver = defineSolver({
  ...{ name: 'walker', version: '1', summary: '', module: '', kernels: { walk, negate } },
  tasks: {
    walk: defineTask({
      ...{ summary: '', plots: [], example: {}, outputs: { sum: { dims: ['unit'], unit: '1', description: '' } } },
      input: () => z.strictObject({ options: z.strictObject(options) }),
      prepare: (input, context) => ({ ...input.options, precision: context.precision(input.options.precision) }),
      estimate: () => ({ bytes: 1000, operations: 1, advice: '' }),
      run: async (problem, context) => {
        const inputs = Array.from({ length: problem.units }, (_, unit) => ({
          ...problem,
          first: unit * problem.width,
        }));
        return { sum: await context.map(negate, await context.map(walk, inputs)) };
      },
    }),
  },
});

const job = (more = {}) => ({
  solver: 'walker',
  task: 'walk',
  options: { units: 200, width: 100, steps: 50, ...more },
});

/** An engine on the real device. It has the default limits, and `devices` gathers those opened. */
function engineOn(backend, { plugin = solver, devices = [], loadGpu = dawnGpu } = {}) {
  const watched = async () => {
    const adapter = await (await loadGpu()).requestAdapter();
    const requestDevice = async () => devices[devices.push(await adapter.requestDevice()) - 1];
    return { requestAdapter: async () => adapter && { info: adapter.info, limits: adapter.limits, requestDevice } };
  };
  const platform = {
    cores: 1,
    memoryBytes: 1e9,
    defer: setImmediate,
    linearAlgebra: () => embeddedLinearAlgebra,
    loadGpu: watched,
  };
  return assembleEngine({ plugins: [plugin], backend }, platform);
}
const onCpu = async (written) => (await engineOn('inline').run(written)).variables;

test('without an adapter a job is refused', async () => {
  const engine = engineOn('webgpu', { loadGpu: async () => ({ requestAdapter: async () => null }) });
  await expect(engine.run(job())).rejects.toMatchObject({
    name: 'JobError',
    message: expect.stringMatching(/no WebGPU adapter/),
  });
  expect((await engine.devices()).gpu).toMatch(/no WebGPU adapter/);
});

describe.runIf(hasGpu)('on a device', () => {
  test('units run many at a time, on reused buffers, and provenance says where', async () => {
    const engine = engineOn('webgpu');
    for (const written of [job(), job({ steps: 3000, units: 3 }), job({ width: 99 })]) {
      calls = [];
      const { variables, provenance, warnings } = await engine.run(written);
      expect(variables).toEqual(await onCpu(written));
      expect(calls.length).toBeLessThan(20);
      expect(provenance.kernels).toEqual({ walk: [expect.stringMatching(/^webgpu \(.+\)$/)], negate: ['inline'] });
      expect([provenance.backend, provenance.job.options.precision, warnings]).toEqual(['webgpu', 'single', []]);
    }
    await expect(engine.run(job({ precision: 'double' }))).rejects.toThrow(/options\.precision: .*only single/);
    await engine.dispose();
  });

  test('a sweep runs its points on it', async () => {
    const sweep = { ...job(), sweep: [{ name: 'steps', path: 'options.steps', values: [3, 8] }] };
    const { variables, provenance } = await engineOn('webgpu').run(sweep);
    expect(variables).toEqual(await onCpu(sweep));
    expect(provenance.kernels.walk).toEqual([expect.stringMatching(/^webgpu/)]);
  });

  test('a batch too large for a buffer is halved, and a unit too large goes to the CPU', async () => {
    // A device of the default limits binds at most 128 MB.
    const padding = defineKernel({
      cpu: (bytes) => bytes,
      gpu: async (inputs, gpu) => {
        await gpu.run({
          source: SOURCE,
          buffers: [4, inputs.reduce((a, b) => a + b)],
          stages: [{ entryPoint: 'walk', threads: 1 }],
          read: [0],
        });
        return inputs;
      },
    });
    const sizes = [70e6, 70e6, 200e6, 1000];
    const task = { ...solver.tasks.walk, run: async (_, context) => ({ sum: await context.map(padding, sizes) }) };
    const engine = engineOn('webgpu', { plugin: { ...solver, kernels: { padding }, tasks: { walk: task } } });
    const { variables, provenance, warnings } = await engine.run(job());
    expect([...variables.sum.values]).toEqual(sizes);
    expect(provenance.kernels.padding).toEqual(['inline', expect.stringMatching(/^webgpu/)]);
    expect(warnings).toEqual([expect.stringMatching(/larger than the device allows.*moved to the CPU/)]);
    await engine.dispose();
  });

  test('after the device is lost the job ends on the CPU, and the next one has a device again', async () => {
    const devices = [];
    const engine = engineOn('webgpu', { devices });
    const long = job({ units: 600, steps: 500 });
    calls = Object.assign([], {
      push: () => Array.prototype.push.call(calls, 0) === 4 && setTimeout(() => devices[0].destroy(), 1),
    });
    const { variables, provenance, warnings } = await engine.run(long);
    expect(variables).toEqual(await onCpu(long));
    expect(warnings).toEqual([expect.stringMatching(/device was lost.*moved to the CPU/)]);
    expect(provenance.kernels.walk).toEqual(['inline', expect.stringMatching(/^webgpu/)]);
    calls = [];
    expect((await engine.run(job())).warnings).toEqual([]);
    expect(devices).toHaveLength(2);
    await engine.dispose();
  });

  test('a wrong shader fails the run, and a cancelled one frees the device', async () => {
    const engine = engineOn('webgpu');
    await expect(engine.run(job({ source: 'fn walk( {' }))).rejects.toThrow(/shader does not compile/);
    await expect(engine.run(job({ steps: 2e9 }), { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect((await engine.run(job())).variables).toEqual(await onCpu(job()));
    await engine.dispose();
  });
});

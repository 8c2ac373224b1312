import { kernelContext } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import osoLbfgs from '@spindrift/oso-lbfgs';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasGpu } from '../../../../test/gpu.js';
import { apart, FILM, film, ITINERANT, RANDOM, run, SKYRMION, written } from './support.js';

const METHODS = ['lbfgs', 'cg-fr', 'sn-cg', 'vpo', 'dissipative-ll', 'damped-ll'];
const natural = (size, terms) => ({ units: 'natural', lattice: { shape: 'chain', size: [size] }, terms });
const UNIFORM = { kind: 'uniform', direction: [0, 0, 1] };

test.each(METHODS)(
  '%s finds the tilt of an easy axis in a transverse field, and leaves a pinned spin',
  async (method) => {
    const system = natural(3, [{ kind: 'anisotropy', K: 1 }]);
    const { spins, result } = await run(
      'minimize',
      system,
      { field: [1, 0, 0], pinned: [1] },
      { method, tolerance: 1e-9 },
    );
    expect(apart(spins, [0.5, 0, Math.sqrt(0.75), 0, 0, 1, 0.5, 0, Math.sqrt(0.75)])).toBeLessThan(1e-8);
    expect(result.warnings).toEqual([]);
    expect(result.variables.energy.unit).toBe('1');
  },
);

test('L-BFGS goes only down, to unit vectors without torque', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(1000),
      fc.constantFrom('square', 'triangular', 'honeycomb'),
      fc.boolean(),
      fc.constantFrom('auto', true, false),
      async (seed, shape, periodic, preconditioner) => {
        const { energyHistory, maxTorque, spins } = await run(
          'minimize',
          film(9, { shape, periodic }),
          { initial: RANDOM },
          { seed, preconditioner, tolerance: '1e-9 meV' },
        );
        expect(maxTorque[0]).toBeLessThanOrEqual(1e-9);
        expect(energyHistory.every((energy, n) => n === 0 || energy < energyHistory[n - 1] + 1e-9)).toBe(true);
        expect(Math.hypot(...spins.subarray(0, 3))).toBeCloseTo(1, 14);
      },
    ),
    { numRuns: 10 },
  ));

test('a field history has the hysteresis of Stoner and Wohlfarth, and a segment for each field', async () => {
  // At 45° the switching field is half of 2K.
  const field = [2, 0, -0.98, -1.02, 0].map((b) => [b * Math.SQRT1_2, 0, b * Math.SQRT1_2]);
  const system = natural(1, [{ kind: 'anisotropy', K: 1 }]);
  const { spins, result, energyHistory } = await run('minimize', system, { field });
  expect([2, 5, 8, 11, 14].map((at) => Math.sign(spins[at]))).toEqual([1, 1, 1, -1, -1]);
  expect(result.variables.spins.shape).toEqual([5, 1, 3]);
  expect(energyHistory.some(Number.isNaN)).toBe(true);
  const file = written(Buffer.concat([...result.attachments['.ovf']()]), '.ovf');
  expect(
    apart((await run('evaluate', system, { initial: { file, segment: 3 } })).spins, spins.subarray(9, 12)),
  ).toBeLessThan(1e-15);
});

test('the barrier of a skyrmion does not depend on the number of images', async () => {
  for (const images of [3, 6, 7, 16]) {
    const { barrier, result, energy, saddleImage } = await run(
      'path',
      film(20),
      { initial: SKYRMION, final: UNIFORM },
      { images },
    );
    expect(barrier[0]).toBeCloseTo(44.839, 2);
    expect(energy[saddleImage[0]]).toBe(Math.max(...energy));
    expect(energy).toHaveLength(images);
    expect(result.warnings).toEqual([]);
  }
});

test('opposite ends turn together, over the barrier of a macrospin', async () => {
  const terms = [
    { kind: 'exchange', J: -5 },
    { kind: 'anisotropy', K: 0.1 },
  ];
  const { barrier, curvature, distance, result } = await run(
    'path',
    natural(4, terms),
    { final: { kind: 'uniform', direction: [0, 0, -1] } },
    { images: 8 },
  );
  expect(barrier[0]).toBeCloseTo(0.4, 6);
  expect(apart(curvature, [-0.2, 0])).toBeLessThan(1e-4);
  expect(distance[7]).toBeCloseTo(2 * Math.PI, 5);
  expect(result.warnings).toEqual([]);
});

test('a band leaves the saddle of higher order on which loosely coupled spins turn together', async () => {
  // Together they would climb 2K. One by one, the first is at its top when it stands at a right angle to the other.
  const J = 0.1;
  const system = natural(2, [
    { kind: 'exchange', J: -J },
    { kind: 'anisotropy', K: 1 },
  ]);
  const { barrier, result, curvature } = await run(
    'path',
    system,
    { final: { kind: 'uniform', direction: [0, 0, -1] } },
    { images: 15 },
  );
  expect(barrier[0]).toBeCloseTo(1 + J, 2);
  expect(curvature[1]).toBeGreaterThan(-1e-3);
  expect(result.warnings).toEqual([expect.stringMatching(/intermediate minimum/)]);
});

test('a saddle of higher order that the band may not leave is warned of', async () => {
  const system = natural(2, [{ kind: 'anisotropy', K: 1, weights: [1, 0.5] }]);
  const { result } = await run(
    'path',
    system,
    { final: { kind: 'uniform', direction: [0, 0, -1] } },
    { maxIterations: 0 },
  );
  expect(result.warnings.join()).toMatch(/at least 2 negative curvatures/);
});

test('itinerant moments take the same paths', async () => {
  const system = {
    lattice: { shape: 'chain', size: [2] },
    itinerant: { ...ITINERANT, level: '-2.5 eV' },
    terms: [
      { kind: 'exchange', J: '-100 meV' },
      { kind: 'anisotropy', K: '1 meV' },
    ],
  };
  const { barrier } = await run('path', system, { final: { kind: 'uniform', direction: [0, 0, -1] } }, { images: 8 });
  expect(barrier[0]).toBeCloseTo(2, 5);
});

test.each([
  ['the heat bath', {}],
  ['hybrid Monte Carlo', { weights: Array(200).fill(1) }],
])('%s gives the Boltzmann energy of free spins', async (_, keys) => {
  const system = natural(200, [
    { kind: 'anisotropy', K: 1.5, axis: [1, 2, 2], ...keys },
    { kind: 'field', h: [-1 / 3, -2 / 3, -2 / 3] },
  ]);
  const { thermalEnergy, result } = await run(
    'inherent-structures',
    system,
    { temperature: 2 },
    { sweeps: 60, samples: 24 },
  );
  const levels = Array.from({ length: 1000 }, (_, n) => (n + 0.5) / 500 - 1).map((z) => -1.5 * z * z - z);
  const sum = (of) => levels.reduce((all, level) => all + of(level) * Math.exp(-level / 2), 0);
  const [error] = result.variables.thermalEnergy.error;
  expect(error).toBeLessThan(0.02);
  expect(Math.abs(thermalEnergy[0] - sum((level) => level) / sum(() => 1))).toBeLessThan(4 * error);
});

test('only the disc is heated', async () => {
  const system = film(10, {}, [FILM[2]]);
  const { thermalEnergy, result } = await run(
    'inherent-structures',
    system,
    { temperature: '1e7 K', heated: { radius: 1.1, center: [0, 0] } },
    { sweeps: 2, samples: 100 },
  );
  expect(Math.abs(thermalEnergy[0] + (2 * 95) / 100)).toBeLessThan(4 * result.variables.thermalEnergy.error[0]);
});

/** Runs each unit whole, and again from one of its savings. */
function resuming(resumed) {
  const plain = kernelContext(embeddedLinearAlgebra);
  const execute = async ({ solver, kernel, inputs }) => ({
    seconds: 0,
    outputs: inputs.map((input) => {
      const savings = [];
      const whole = solver.kernels[kernel].cpu(input, { ...plain, save: (make) => void savings.push(copied(make())) });
      for (const share of savings.length > 0 ? [0.1, 0.8] : []) {
        const steps = [];
        const from = Math.floor(share * savings.length);
        expect(
          solver.kernels[kernel].cpu(input, { ...plain, restore: () => savings[from], save: () => void steps.push(0) }),
        ).toEqual(whole);
        expect(steps.length).toBeLessThanOrEqual(savings.length - from);
        resumed.add(kernel);
      }
      return whole;
    }),
  });
  return createEngine({ plugins: [osoLbfgs], backend: { name: 'resuming', concurrency: 1, execute } });
}
const copied = (value) =>
  ArrayBuffer.isView(value)
    ? value.slice()
    : Array.isArray(value)
      ? value.map(copied)
      : typeof value === 'object'
        ? Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, copied(entry)]))
        : value;

test('every long unit goes on from a checkpoint, bit for bit', async () => {
  const resumed = new Set();
  const engine = resuming(resumed);
  for (const method of METHODS)
    await run('minimize', film(6), { initial: RANDOM }, { method, maxIterations: 80 }, engine);
  await run('minimize', { ...film(2), itinerant: ITINERANT }, { initial: RANDOM }, { maxIterations: 10 }, engine);
  await run('path', film(12), { initial: SKYRMION, final: UNIFORM }, { images: 7, modes: 0 }, engine);
  for (const terms of [FILM, [...FILM, { ...FILM[2], site: 0 }]])
    await run('inherent-structures', film(4, {}, terms), { temperature: '200 K' }, { samples: 2, sweeps: 20 }, engine);
  expect([...resumed].sort()).toEqual(['band', 'heatAndQuench', 'relax']);
});

test.runIf(hasGpu)('the GPU takes the early iterations, and double precision the end', async () => {
  const gpu = createEngine({ plugins: [osoLbfgs], backend: 'webgpu' });
  const system = film(7, { shape: 'honeycomb', periodic: [true, false] }, [
    ...FILM,
    { kind: 'anisotropy', K: '1 meV', axis: [1, 0, 3] },
  ]);
  const experiment = { initial: { ...SKYRMION, radius: 5 }, pinned: [40] };
  try {
    const [theirs, ours] = [
      await run('minimize', system, experiment, {}, gpu),
      await run('minimize', system, experiment),
    ];
    expect(theirs.result.provenance.kernels.descend.join()).toMatch(/^webgpu/);
    expect(theirs.maxTorque[0]).toBeLessThan(1e-5);
    expect(theirs.energy[0]).toBeCloseTo(ours.energy[0], 7);
    expect(theirs.initialEnergy).toEqual(ours.initialEnergy);
    // The device's own energy after 24 steps, against that of the same state in double precision.
    const short = await run('minimize', system, experiment, { maxIterations: 24 }, gpu);
    expect(theirs.energyHistory[24] / short.energy[0]).toBeCloseTo(1, 5);
    expect(short.energy[0]).toBeLessThan(ours.initialEnergy[0] - 10);
  } finally {
    await gpu.dispose();
  }
});

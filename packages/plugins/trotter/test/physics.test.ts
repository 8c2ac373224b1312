import { createEngine } from '@spindrift/scheduler';
import trotter from '@spindrift/trotter';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { taylor } from '../../../../test/fixtures/outside/propagator.js';
import { apart, chain, distance, engine, exchange, field, job, resultsApart, stateOf, XYZ } from './support.js';

const OBSERVABLES = ['local', 'correlation', 'covariance', 'energy', 'loschmidt', 'entanglement'];

test.each([
  [14, 'double', 2e-7],
  [15, 'single', 1e-4],
])('tiles, gates and a series agree on %i spins in %s precision', async (size, precision, allowed) => {
  const system = chain(size, [
    exchange([1, 0.6, -0.8]),
    exchange([0.3, 0.2, 0.5], {
      pairs: [
        [1, size - 1],
        [8, 12],
      ],
    }),
    XYZ[1],
  ]);
  const wanted = stateOf(await engine.run(job(system, { time: 0.3 }, { method: 'chebyshev' })));
  for (const method of ['xyz', 'bonds']) {
    const result = await engine.run(job(system, { time: 0.3 }, { method, precision }));
    expect(distance(stateOf(result), wanted)).toBeLessThan(allowed);
    expect(result.warnings).toEqual([]);
  }
});

test('two threads on one state give the bits of one', async () => {
  const threads = createEngine({ plugins: [trotter], backend: 'workers', workers: 2 });
  const big = job(chain(17, XYZ), { observables: ['local', 'loschmidt'] }, { order: 2, timeStep: 0.1 });
  const [got, wanted] = await Promise.all([threads.run(big), engine.run(big)]).finally(() => threads.dispose());
  expect(got.variables).toEqual(wanted.variables);
});

test('turning H and the state together leaves the scalars alone', () =>
  fc.assert(
    fc.asyncProperty(fc.tuple(...[0, 1].map(() => fc.integer({ min: 0, max: 180 }))), async ([alpha, beta]) => {
      const [a, b] = [alpha, beta].map((angle) => (angle * Math.PI) / 180);
      const n = [Math.sin(b) * Math.cos(a), Math.sin(b) * Math.sin(a), Math.cos(b)];
      const run = (axis) => {
        const J = axis.map((x, i) => axis.map((y, j) => Number(i === j) - 1.7 * x * y));
        const initial = { directions: [axis, axis.map((x) => -x)] };
        return engine.run(
          job(chain(5, [exchange(J), field(axis)]), { initial, observables: ['energy', 'loschmidt', 'entanglement'] }),
        );
      };
      expect(resultsApart(await run(n), await run([0, 0, 1]))).toBeLessThan(1e-6);
    }),
    { numRuns: 8 },
  ));

test('bonds conserves the total S_z at any step, and xyz does not', async () => {
  const drift = async (method) => {
    const { sz } = (
      await engine.run(
        job(chain(6, [exchange(1)]), { initial: { pattern: 'uud' } }, { method, order: 1, timeStep: 0.5 }),
      )
    ).variables;
    return Math.abs(sz.values[2] - sz.values[0]);
  };
  expect(await drift('bonds')).toBeLessThan(1e-14);
  expect(await drift('xyz')).toBeGreaterThan(1e-4);
});

test.each([1, 2, 4, undefined])('an unperturbed echo of order %s undoes its Trotter error', async (order) => {
  const system = chain(7, [...XYZ, field([0, 1, 0], { modulation: { period: 3 } })]);
  const { echo } = (await engine.run(job(system, { time: [1, 20] }, { order, timeStep: 0.5 }, 'echo'))).variables;
  expect(apart(echo.values, [1, 1])).toBeLessThan(2e-12);
});

test('a triplet has one bit of entanglement, from either side', async () => {
  const system = chain(3, [exchange(1, { between: [0, 2] })]);
  for (const subsystem of [[0], [1, 2]]) {
    const experiment = { initial: { pattern: 'u+d' }, time: Math.PI / 2, observables: ['entanglement'], subsystem };
    expect((await engine.run(job(system, experiment))).variables.entanglement.values[0]).toBeCloseTo(Math.LN2, 8);
  }
});

test('the decays of a mixture add, with their weights', async () => {
  const components = [
    { weight: 2, terms: [field([0, 0, 1])] },
    { weight: 0.5, lattice: { shape: 'chain', size: [1], spin: 1 } },
  ];
  const experiment = { initial: { direction: [1, 0, 0] }, a: { axis: 'x' }, b: { axis: 'x' } };
  const { time, correlationReal } = (
    await engine.run(job(chain(1, [field([0, 0, 3])], { components }), experiment, {}, 'correlation'))
  ).variables;
  expect(
    apart(
      correlationReal.values,
      time.values.map((t) => 0.5 * Math.cos(t) + 0.5 * Math.cos(3 * t)),
    ),
  ).toBeLessThan(1e-7);
});

test('an outside propagator takes the place of ours, with step doubling', async () => {
  const outside = createEngine({ plugins: [trotter], propagators: [taylor] });
  const wanted = await engine.run(job(chain(6, XYZ), { observables: OBSERVABLES }, { method: 'krylov' }));
  const run = (options) =>
    outside.run(job(chain(6, XYZ), { observables: OBSERVABLES }, { method: 'taylor', ...options }));
  expect(distance(stateOf(await run({})), stateOf(wanted))).toBeLessThan(1e-7);
  const coarse = await run({ timeStep: 0.2 });
  expect(distance(stateOf(coarse), stateOf(wanted))).toBeGreaterThan(1e-5);
  expect(coarse.variables.timeStepUsed.values[0]).toBeNaN();
  await outside.dispose();
});

test('a fit finds a field again', async () => {
  const posed = (h) =>
    job(chain(4, [exchange([0, 0, 1]), field([h, 0, 0], { modulation: { period: 5 } })]), {
      initial: 'up',
      time: [0.5, 1, 1.5, 2],
    });
  const { sz } = (await engine.run(posed(0.9))).variables;
  const fit = {
    data: { values: [...sz.values], variable: 'sz' },
    vary: [{ name: 'h', path: 'system.terms.1.h.0', from: 0.5, to: 1.5 }],
  };
  expect((await engine.run({ ...posed(0.7), fit })).variables['fit.h'].values[0]).toBeCloseTo(0.9, 5);
});

test.each([
  [13, 0.5, 'quench'],
  [8, 1, 'quench'],
  [5, 1.5, 'echo'],
])('a run in the S_z sector of %i spins %d is that in the whole space, for a %s', async (size, spin, task) => {
  const terms = [
    exchange([1, 1, 0.4]),
    { kind: 'dzyaloshinskii-moriya', D: [0, 0, 0.5], pairs: [[1, size - 1]] },
    field([0, 0, 0.8], { site: size - 1, ...(task === 'echo' && { modulation: { period: 2 } }) }),
  ];
  const experiment = {
    initial: { pattern: 'udd' },
    time: 0.3,
    observables: OBSERVABLES,
    pairs: [[size - 1, 1]],
    subsystem: [0, size - 1],
  };
  if (task === 'echo') experiment.perturbation = [exchange([0.3, 0.3, 0], { shell: 2 })];
  const run = (method) => engine.run(job(chain(size, terms, { spin }), experiment, { method }, task));
  const [got, wanted] = await Promise.all([run('chebyshev'), run('bonds')]);
  expect(resultsApart(got, wanted)).toBeLessThan(1e-6);
  if (task === 'quench') expect(distance(stateOf(got), stateOf(wanted))).toBeLessThan(1e-7);
});

test('one magnon on 28 spins, whose whole space would not fit, spreads as a Bessel function', async () => {
  const experiment = {
    initial: { pattern: `${'u'.repeat(14)}d${'u'.repeat(13)}` },
    time: 2,
    observables: ['loschmidt'],
  };
  const { returnProbability } = (await engine.run(job(chain(28, [exchange([1, 1, 0])]), experiment))).variables;
  expect(returnProbability.values[0]).toBeCloseTo(0.22389077914123567 ** 2, 9);
});

test('steps are not judged on an eigenstate, nor on the dark state between jumps', async () => {
  const pair = { initial: 'up', a: { axis: 'x', site: 0 }, b: { axis: 'x', site: 0 }, time: 3 };
  const coarse = await engine.run(
    job(chain(4, [exchange(1)]), pair, { method: 'bonds', order: 1, timeStep: 1 }, 'correlation'),
  );
  expect(coarse.warnings.join()).toMatch(/timeStep/);
  const system = chain(4, [exchange(1)], { dissipation: { down: 1, up: 0.2 } });
  const options = { method: 'bonds', order: 2, samples: 2, tolerance: 1e-2 };
  expect((await engine.run(job(system, { time: 60 }, options))).variables.timeStepUsed.values[0]).toBeLessThan(0.1);
});

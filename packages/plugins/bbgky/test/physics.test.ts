import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apart, chain, engine, EVERYTHING, job, resultsApart, TENSOR, withOptions } from './support.js';

const number = fc.double({ min: -1, max: 1, noNaN: true });
const vector = fc.tuple(number, number, number);

describe('Ising couplings', () => {
  const J = (i, j) => -1.3 / Math.abs(i - j) ** 1.5;
  const cosines = (time, sites, rate) => sites.reduce((all, k) => all * Math.cos((rate(k) * time) / 2), 1);
  const given = job(chain(4), [{ kind: 'exchange', J: [0, 0, -1.3], power: 1.5 }], {
    time: 1.7,
    observables: ['local', 'correlation'],
    pairs: [[2, 0]],
  });
  const sx = cosines(1.7, [0, 1, 3], (k) => J(2, k)) / 2;
  const [minus, plus] = [-1, 1].map((sign) => cosines(1.7, [1, 3], (k) => J(2, k) + sign * J(0, k)));
  const yz = (Math.tan((J(2, 0) * 1.7) / 2) * sx) / 2;

  test('are exact at second order', async () => {
    const { siteSx, correlation } = (await engine.run(withOptions(given, { exhaustive: true }))).variables;
    const got = [siteSx.values[2], ...[0, 4, 5].map((k) => correlation.values[k])];
    expect(apart(got, [sx, (minus + plus) / 8, (minus - plus) / 8, yz])).toBeLessThan(1e-7);
    expect(Math.max(...correlation.error)).toBe(0);
  });

  test('have the right spins at first order, and transverse correlations short by cos²', async () => {
    const { siteSx, correlation } = (await engine.run(withOptions(given, { exhaustive: true, correlationOrder: 1 })))
      .variables;
    expect(siteSx.values[2]).toBeCloseTo(sx, 7);
    expect(correlation.values[5]).toBeCloseTo(yz, 7);
    expect(correlation.values[4]).toBeCloseTo(((minus - plus) / 8) * Math.cos((J(2, 0) * 1.7) / 2) ** 2, 7);
  });

  test.each([
    [2, 12],
    [1, 40],
  ])('between neighbours give errors that cover the closed form, at order %i', async (correlationOrder, sites) => {
    const ring = { ...chain(sites), periodic: true };
    const { sx } = (
      await engine.run(job(ring, [{ kind: 'exchange', J: [0, 0, 1] }], { time: 1 }, { correlationOrder, samples: 512 }))
    ).variables;
    expect(Math.abs(sx.values[0] - Math.cos(0.5) ** 2 / 2)).toBeLessThan(4 * sx.error[0]);
    // A spin has |s_x| ≤ 1/√2, and scatters by less than half of that.
    expect(sx.error[0]).toBeLessThan(Math.SQRT1_2 / 2 / Math.sqrt(512 * sites));
  });
});

test.each([1, 2])('at order %i, any H conserves its energy', async (correlationOrder) => {
  await fc.assert(
    fc.asyncProperty(vector, vector, vector, fc.constantFrom('s11', 's01', 'all'), async (J, D, h, sampling) => {
      const terms = [
        { kind: 'exchange', J, power: 1 },
        { kind: 'dzyaloshinskii-moriya', D },
        { kind: 'field', h },
      ];
      const experiment = { initial: { pattern: 'u+?r' }, observables: ['energy'] };
      const { variables, warnings } = await engine.run(
        job(chain(4), terms, experiment, { correlationOrder, sampling, tolerance: 1e-10 }),
      );
      expect(variables.energy.values[2]).toBeCloseTo(variables.energy.values[0], 8);
      expect(warnings).toEqual([]);
    }),
    { numRuns: 6 },
  );
});

test('relabelling the axes relabels the result, whichever kernel that takes', async () => {
  const run = async (J, h, direction) => {
    const terms = [
      { kind: 'exchange', J, power: 1 },
      { kind: 'field', h },
    ];
    const { sx, sy, sz } = (
      await engine.run(job(chain(3), terms, { initial: { direction }, time: 1 }, { exhaustive: true }))
    ).variables;
    return [sx, sy, sz].map(({ values }) => values[0]);
  };
  const [x, y, z] = await run([0, 0, 1], [0.7, 0.2, 0.1], [1, 0, 0]);
  expect(apart(await run([1, 0, 0], [0.1, 0.7, 0.2], [0, 1, 0]), [z, x, y])).toBeLessThan(1e-7);
});

test.each([12, 13])('a chain of %i with a mirror gives what one without it does', async (sites) => {
  const run = (breach) => {
    const terms = [
      { kind: 'exchange', J: TENSOR, power: 1 },
      { kind: 'exchange', J: breach, between: [0, 1] },
    ];
    return engine.run(
      job(chain(sites), terms, { time: 0.4, observables: ['local', 'correlation'] }, { timeStep: 0.2 }),
    );
  };
  expect(resultsApart(await run(0), await run(1e-11))).toBeLessThan(1e-10);
});

test('a free spin relaxes by the Bloch equations, in laboratory units', async () => {
  const { variables } = await engine.run({
    ...job(chain(1), [], { time: '0.3 us' }, { exhaustive: true }),
    system: {
      lattice: chain(1),
      terms: [{ kind: 'field', h: '0 0 1 MHz' }],
      dissipation: { down: '3e6 1/s', up: '1e6 1/s', dephasing: '0.5e6 1/s' },
    },
  });
  const [size, angle] = [Math.exp(-2.5 * 0.3) / 2, 2 * Math.PI * 0.3];
  const got = ['sx', 'sy', 'sz', 'validUntil'].map((name) => variables[name].values[0]);
  expect(apart(got, [size * Math.cos(angle), size * Math.sin(angle), -(1 - Math.exp(-1.2)) / 4, 0.3])).toBeLessThan(
    1e-7,
  );
});

test.each([1, 2])('at order %i, a fixed step converges as its fourth power through jumps', async (correlationOrder) => {
  const run = (options) => engine.run(withOptions(EVERYTHING, { correlationOrder, ...options }));
  const fine = await run({ tolerance: 1e-11 });
  const [long, short] = [
    resultsApart(await run({ timeStep: 0.05 }), fine),
    resultsApart(await run({ timeStep: 0.025 }), fine),
  ];
  expect(Math.log2(long / short)).toBeCloseTo(4, 0);
  expect(resultsApart(await run({}), fine)).toBeLessThan(1e-4);
  expect(resultsApart(await run({ precision: 'single' }), fine)).toBeLessThan(1e-4);
});

test('a pulse that ends a rounding error before an output has its whole area', async () => {
  const terms = [{ kind: 'field', h: [0, 0, 1], modulation: { times: [0.3, 0.3], values: [1, 0] } }];
  const { sy } = (
    await engine.run(job(chain(1), terms, { time: [0.1 + 0.2, 1] }, { exhaustive: true, timeStep: 0.05 }))
  ).variables;
  expect(apart(sy.values, [1, 1].fill(Math.sin(0.3) / 2))).toBeLessThan(1e-7);
});

test.each([
  [[0.8, -0.3, 0.5], 'double', 1e-7],
  [[0, 0, 0.5], 'double', 1e-9],
  [[20, 0, 0], 'single', 1e-4],
])('Ising rotations in the field %j follow Runge–Kutta, in %s precision', async (h, precision, tolerance) => {
  const terms = [
    { kind: 'exchange', J: [0, 0, 1], power: 1 },
    { kind: 'field', h, weights: [1, 0.5, 0, 1, 2] },
  ];
  const spins = async (options) => {
    const system = { units: 'natural', lattice: { shape: 'chain', size: [5] }, terms };
    const experiment = { initial: { pattern: '+ur' }, time: [0.1, 3], observables: ['local', 'energy'] };
    const common = { correlationOrder: 1, samples: 64, precision };
    const { variables } = await engine.run({
      solver: 'bbgky',
      task: 'quench',
      system,
      experiment,
      options: { ...common, ...options },
    });
    return ['siteSx', 'siteSy', 'siteSz'].flatMap((name) => [...variables[name].values]);
  };
  const [split, fine] = [
    await spins({ tolerance: Math.max(tolerance / 10, precision === 'single' ? 1e-6 : 0) }),
    await spins({ timeStep: 1e-3 }),
  ];
  expect(Math.max(...split.map((value, i) => Math.abs(value - fine[i])))).toBeLessThan(tolerance);
});

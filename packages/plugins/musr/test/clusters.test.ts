import { applied, rotation } from '@spindrift/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apart, BENT, cluster, engine, integral, job, muonium, polarization, span } from './support.js';

const LIFETIME = 2.1969811;
const TRANSVERSE = { field: '2 mT', geometry: 'transverse', crystal: { field: [1, 1, 1], polarization: [1, 0, -1] } };
const angle = fc.double({ min: 0, max: 6, noNaN: true });

test.each([0, 0.7, 300])('turning the molecule changes nothing at %d hops in a µs', async (nu) => {
  await fc.assert(
    fc.asyncProperty(fc.tuple(angle, angle, angle), async (angles) => {
      const turn = (vector) => applied(rotation(angles), vector);
      const turned = cluster(
        BENT.map(([type, ...place]) => [type, ...turn(place)]),
        nu,
      );
      const crystal = { field: turn([1, 1, 1]), polarization: turn([1, 0, -1]) };
      expect(
        apart(
          await polarization(turned, { ...TRANSVERSE, crystal }),
          await polarization(cluster(BENT, nu), TRANSVERSE),
        ),
      ).toBeLessThan(2e-6);
      const powder = { field: '0 2 mT', geometry: 'transverse', time: span(3, 7) };
      expect(apart(await polarization(turned, powder), await polarization(cluster(BENT, nu), powder))).toBeLessThan(
        1e-4,
      );
    }),
    { numRuns: 2 },
  );
});

test('f-mu-f is its three spins along any axis, at zero field and in both geometries', async () => {
  const spins = [
    { type: 'muon', position: '0 0 0 angstrom' },
    ...[1, -1].map((side) => ({
      type: '19F',
      gamma: '40.0776 MHz/T',
      position: `${0.72 * side} 0 ${0.96 * side} angstrom`,
    })),
  ];
  const terms = [1, 2].map((site) => ({ kind: 'dipolar', between: [0, site] }));
  for (const geometry of ['longitudinal', 'transverse']) {
    const experiment = { field: '0 3 mT', geometry };
    const model = await polarization(
      { static: { model: 'f-mu-f', distance: '1.2 angstrom' }, hopRate: '0.4 1/us' },
      experiment,
    );
    expect(apart(model, await polarization({ spins, terms, hopRate: '0.4 1/us' }, experiment))).toBeLessThan(2e-6);
    expect(
      apart(
        model,
        await polarization({ spins, terms, hopRate: '0.4 1/us' }, experiment, { grid: { kind: 'gauss', size: 20 } }),
      ),
    ).toBeLessThan(1e-4);
  }
});

test('a free muon precesses through any number of hops', async () => {
  for (const nu of [0, 1, 30, 1e6]) {
    for (const crystal of [undefined, TRANSVERSE.crystal]) {
      const values = await polarization(
        { spins: [{ type: 'muon', gamma: '135 MHz/T' }], hopRate: `${nu} 1/us` },
        { field: '101 mT', geometry: 'transverse', crystal },
      );
      expect(
        apart(
          values,
          values.map((_, i) => Math.cos(Math.PI * 13.635 * i)),
        ),
      ).toBeLessThan(1e-6);
    }
  }
});

test('muonium follows Breit and Rabi, and relaxes by hopping at the rate of its one line', async () => {
  const x = (0.2 * (28024.9514 + 135.5388)) / 4463.3;
  const [amplitude, omega] = [0.5 / (1 + x * x), 2 * Math.PI * 4463.3 * Math.hypot(1, x)];
  const fast = await polarization(muonium('4463.3 MHz'), { field: '0.2 T', time: span(0.001, 21) });
  expect(
    apart(
      fast,
      fast.map((_, i) => 1 - amplitude + amplitude * Math.cos(omega * 5e-5 * i)),
    ),
  ).toBeLessThan(1e-6);
  const hopping = await polarization(muonium('4463.3 MHz', 20), { field: '0.2 T', time: '0 0.5 us' });
  expect(Math.abs(hopping[1] - (1 - amplitude) * Math.exp(-10 * amplitude))).toBeLessThan(1e-4);
  const p = 1 / LIFETIME + 20;
  const L = (1 - amplitude) / p + (amplitude * p) / (p * p + omega * omega);
  expect((await integral(muonium('4463.3 MHz', 20), { field: '0.2 T' }))[0]).toBeCloseTo(
    L / LIFETIME / (1 - 20 * L),
    7,
  );
});

test.each([
  ['a transverse crystal', TRANSVERSE],
  ['a longitudinal crystal', { field: '1 mT', crystal: { field: [0, 1, 2] } }],
  ['a transverse powder', { field: '2 mT', geometry: 'transverse' }],
  ['zero field', {}],
])('the integral of %s is that of its polarisation', async (_, experiment) => {
  for (const nu of [1.5, 200]) {
    const options = { grid: { kind: 'gauss', size: 3 } };
    const values = await polarization(cluster(BENT, nu), { ...experiment, time: span(40, 4001) }, options);
    const simpson =
      values.reduce(
        (sum, value, i) => sum + (i === 0 ? 1 : 2 + 2 * (i % 2)) * value * Math.exp(-i / 100 / LIFETIME),
        0,
      ) /
      300 /
      LIFETIME;
    expect(Math.abs((await integral(cluster(BENT, nu), experiment, options))[0] - simpson)).toBeLessThan(1e-6);
  }
});

const MIXED = [
  ['63Cu', 0, 0.3, 1.5],
  ['14N', 1.2, 0, -0.6],
  ['19F', -0.9, 1.3, -0.4],
  ['1H', 0.2, -1.8, 0.1],
];
const QUADRUPOLE = [{ kind: 'quadrupole', coupling: '1.1 MHz', eta: 0.3, frame: '20 50 0 deg' }];

test.each([
  ['zero field', 0, {}, 'polarization'],
  ['uneven static times', 0, { ...TRANSVERSE, time: '0.37 1.9 5.11 us' }, 'polarization'],
  ['a crystal with hopping', 1, TRANSVERSE, 'polarization'],
  ['a crystal with fast hopping', 50, { field: '5 mT', crystal: { field: [0, 1, 2] } }, 'polarization'],
  ['a powder', 0.5, { field: '3 mT' }, 'polarization'],
  ['a transverse powder', 0.5, { field: '3 mT', geometry: 'transverse' }, 'polarization'],
  ['an integral', 0.5, { field: '4 mT', crystal: { field: [0, 1, 2] } }, 'integral'],
])('random states give the exact result within their error, for %s', async (_, nu, experiment, task) => {
  const [exact, sampled] = await Promise.all(
    ['exact', 'sampled'].map(async (staticMethod) => {
      const options = { staticMethod, samples: 56, grid: { kind: 'gauss', size: 2 } };
      return (await engine.run(job(cluster(MIXED, nu, QUADRUPOLE), experiment, options, task))).variables[task];
    }),
  );
  expect(exact.error).toBeUndefined();
  expect(Math.max(...sampled.error)).toBeLessThan(0.015);
  sampled.values.forEach((value, i) =>
    expect(Math.abs(value - exact.values[i])).toBeLessThanOrEqual(4 * sampled.error[i] + 1e-3),
  );
});

test.each([
  [{ crystal: { field: [0, 0, 1] } }, { samples: 6 }],
  [{ crystal: { field: [0, 0, 1] } }, { samples: 70 }],
  [{ field: '1 mT' }, { grid: { kind: 'gauss', size: 1 }, samples: 8 }],
])('the error is the scatter between seeds', async (experiment, options) => {
  const runs = [];
  for (let seed = 0; seed < 60; seed++)
    runs.push(
      (
        await engine.run(
          job(cluster(BENT), { ...experiment, time: '1.5 us' }, { ...options, staticMethod: 'sampled', seed }),
        )
      ).variables.polarization,
    );
  const mean = (f) => runs.reduce((sum, run) => sum + f(run), 0) / runs.length;
  const centre = mean(({ values }) => values[0]);
  const ratio = Math.sqrt(mean(({ values }) => (values[0] - centre) ** 2) / mean(({ error }) => error[0] ** 2));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.3);
});

test.each([
  ['lebedev', 23],
  ['zcw', 8],
  ['sophe', 16],
])('a %s grid gives the automatic powder', async (kind, size) => {
  const experiment = { field: '2 mT', time: span(3, 7) };
  const [fixed, automatic] = [
    await polarization(cluster(BENT, 1), experiment, { grid: { kind, size } }),
    await polarization(cluster(BENT, 1), experiment),
  ];
  expect(apart(fixed, automatic)).toBeLessThan(1e-3);
});

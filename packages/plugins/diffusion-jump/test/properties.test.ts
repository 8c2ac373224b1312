import { applied, rotation } from '@spindrift/core';
import { gaussLegendre } from '@spindrift/numerics';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apart, between, COATED, CORE, decades, FIXED, holds, inMillitesla } from './support.js';
import { langevin, natural, peakOf, solve, sum } from './support.js';

const MU0 = 4e-7 * Math.PI;
const neelTimes = decades(0.05, 50);
const harmonicsOf = ({ harmonicReal, harmonicImag }) => [...harmonicReal, ...harmonicImag];

describe('rates', () => {
  test('without a field they are eq 31 of Ilg (2024)', () =>
    holds(5, neelTimes, async (neelTime) => {
      const { rate } = await solve('relaxation-spectrum', natural(neelTime), { field: 0 });
      const wanted = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => (n * (n + 1)) / 2 + (n % 2) / neelTime);
      expect(
        apart(
          rate,
          wanted.sort((a, b) => a - b),
        ),
      ).toBeLessThan(1e-8);
    }));

  test('they are positive in any field, and the closure overestimates the slowest', () =>
    holds(8, neelTimes, decades(0.1, 900), async (neelTime, field) => {
      const got = await solve('relaxation-spectrum', natural(neelTime), { field });
      expect(got.rate[0]).toBeGreaterThan(1);
      expect(got.rate[0]).toBeLessThanOrEqual(got.efaRate[0] * (1 + 1e-9));
      expect(got.rateTransverse[0]).toBeLessThanOrEqual(got.efaRateTransverse[0] * (1 + 1e-9));
      expect(got.warnings).not.toMatch(/the result is not converged/);
    }));

  // Jumps fold the start onto a half sphere, where T = (1 − x)/(1 + x) decays at the rate h, and 1 − x = 2T − 2T² + …
  test('in a strong field the switch-on weights approach those of a motion without noise', async () => {
    const { switchOnWeight } = await solve('relaxation-spectrum', natural(2), { field: 150 }, { modes: 2 });
    expect(apart(switchOnWeight, [4 * Math.LN2 - 2, 8 * Math.LN2 - 6])).toBeLessThan(1 / 100);
  });

  test('their modes add up to the step response, and their weights to 1', () =>
    holds(3, neelTimes, between(-4, 4), async (neelTime, field) => {
      const time = [0.1, 0.5, 2];
      const modes = await solve('relaxation-spectrum', natural(neelTime), { field }, { modes: 14 });
      const { magnetization } = await solve('step-response', natural(neelTime), { field, time });
      const wanted = time.map((t) =>
        sum(modes.rate.map((rate, k) => -modes.switchOnWeight[k] * Math.expm1(-rate * t))),
      );
      expect(apart(magnetization, wanted)).toBeLessThan(2e-5);
      expect(sum(modes.weight)).toBeCloseTo(1, 5);
    }));
});

describe.each(['legendre', 'effective-field'])('by %s', (method) => {
  test('a step ends in the Langevin state', () =>
    holds(4, neelTimes, decades(0.1, 300), async (neelTime, h) => {
      const got = await solve(
        'step-response',
        natural(neelTime),
        { initialField: -2, field: h, time: [0, 40] },
        { method },
      );
      expect(apart(got.magnetization, [langevin(-2), langevin(h)])).toBeLessThan(1e-5);
      expect(Math.abs(got.order2[1] - (1 - (3 * langevin(h)) / h))).toBeLessThan(1e-5);
    }));

  test('the static susceptibilities are L′(h) and L(h)/h', () =>
    holds(5, neelTimes, decades(0.1, 200), async (neelTime, h) => {
      const got = await solve('ac-susceptibility', natural(neelTime), { bias: h, angularFrequency: 1e-6 }, { method });
      expect(got.chiReal[0] / (3 * (1 / h ** 2 - 1 / Math.sinh(h) ** 2))).toBeCloseTo(1, 6);
      expect(got.chiTransverseReal[0] / ((3 * langevin(h)) / h)).toBeCloseTo(1, 6);
    }));

  test('a weak drive along or across a bias gives χ, however slow the transient', () =>
    holds(3, neelTimes, between(0.5, 6), decades(0.3, 300), async (neelTime, bias, angularFrequency) => {
      const chi = await solve('ac-susceptibility', natural(neelTime), { bias, angularFrequency }, { method });
      const experiment = {
        angularFrequency,
        drive: [{ amplitude: [1e-3, 0, 1e-3], multiple: 1 }],
        offsets: [[0, 0, bias]],
      };
      const got = await solve('system-matrix', natural(neelTime), experiment, { method, harmonics: 1 });
      const ours = [got.harmonicImag[3], got.harmonicReal[3], got.harmonicImag[5], got.harmonicReal[5]];
      const wanted = [chi.chiTransverseReal, chi.chiTransverseImag, chi.chiReal, chi.chiImag].flat();
      expect(
        apart(
          ours.map((value) => -3e3 * value),
          wanted,
        ),
      ).toBeLessThan(1e-4);
    }));

  test('the loop area is ∮h dm of the loop, and the signal its slope', () =>
    holds(3, neelTimes, between(1, 20), decades(0.5, 20), async (neelTime, amplitude, angularFrequency) => {
      const [experiment, options] = [
        { bias: 0.5, amplitude, angularFrequency },
        { method, points: 2048 },
      ];
      const {
        magnetization: m,
        loopArea,
        remanence,
      } = await solve('hysteresis', natural(neelTime), experiment, options);
      const { signal } = await solve('tracer-response', natural(neelTime), experiment, options);
      const step = (2 * Math.PI) / m.length;
      const changes = m.map((_, k) => (m[(k + 1) % m.length] - m.at(k - 1)) / 2);
      expect(sum(changes.map((dm, k) => amplitude * Math.sin(k * step) * dm)) / loopArea[0]).toBeCloseTo(1, 4);
      expect(
        apart(
          signal,
          changes.map((dm) => (dm * angularFrequency) / step),
        ) / peakOf(signal),
      ).toBeLessThan(2e-3);
      expect(remanence[0]).toBe(-m[0]);
    }));
});

describe('symmetry', () => {
  const angles = fc.tuple(between(0, 6), between(0, 3), between(0, 6));
  const path = [
    [0, 0, 3],
    [4, -1, 0],
    [-2, 2, 1],
  ];

  test.each([
    ['a mobile particle', () => COATED, 'us'],
    ['a fixed particle', (turn) => ({ ...FIXED, easyAxis: turn([1, 0, 2]) }), 'ns'],
  ])('%s turns with its field', (_, systemOf, unit) =>
    holds(2, angles, async (euler) => {
      const run = async (turn) => {
        const points = path.map((field, k) => ({ time: `${5 * k} ${unit}`, field: inMillitesla(turn(field)) }));
        return (await solve('waveform', systemOf(turn), { points, time: `9 ${unit}` })).magnetization;
      };
      const turn = (vector) => applied(rotation(euler), vector);
      expect(apart(await run(turn), turn(await run((vector) => vector)))).toBeLessThan(2e-5);
    }),
  );

  test('mirrored voxels are those that are solved alone', async () => {
    const drive = [
      { amplitude: [2, 0, 0], multiple: 2, phase: 0.4 },
      { amplitude: [0, 2, 0], multiple: 3 },
    ];
    const run = (offsets) =>
      solve('system-matrix', natural(), { angularFrequency: 1, drive, offsets }, { harmonics: 8 });
    const all = await run({ x: [-1, 1], y: [-0.5, 0.5], z: [-1, 1] });
    for (const k of [3, 7]) {
      const alone = await run([all.offsetVector.slice(3 * k, 3 * k + 3)]);
      expect(apart(alone.harmonicReal, all.harmonicReal.slice(27 * k))).toBeLessThan(1e-6);
      expect(apart(alone.harmonicImag, all.harmonicImag.slice(27 * k))).toBeLessThan(1e-6);
    }
    expect(all.offsetVector.slice(0, 6)).toEqual([-1, -0.5, -1, 1, -0.5, -1]);
  });
});

describe('models', () => {
  test('rigid-dipole is the limit of no jumps', async () => {
    const experiment = { amplitude: 6, angularFrequency: 2 };
    const rigid = await solve('hysteresis', { units: 'natural', model: 'rigid-dipole', brownTime: 1 }, experiment);
    expect(
      apart(rigid.magnetization, (await solve('hysteresis', natural(1e14), experiment)).magnetization),
    ).toBeLessThan(1e-8);
  });

  test('equilibrium has the width of the Langevin slope, and no loop', async () => {
    const [system, experiment] = [
      { units: 'natural', model: 'equilibrium' },
      { amplitude: 400, frequency: 1 },
    ];
    expect((await solve('tracer-response', system, experiment)).psfWidth[0]).toBeCloseTo(4.161, 3);
    expect((await solve('hysteresis', system, experiment)).loopArea[0]).toBeCloseTo(0, 8);
  });

  test.each([[[1, 0, 1]], ['random']])(
    'a slow drive keeps a fixed particle in equilibrium, with the axis %s',
    async (easyAxis) => {
      const run = (model) =>
        solve('tracer-response', { ...FIXED, model, easyAxis }, { amplitude: '8 mT', frequency: '1 Hz' });
      expect(apart(harmonicsOf(await run('immobile')), harmonicsOf(await run('equilibrium')))).toBeLessThan(2e-5);
    },
  );

  test('in equilibrium, random axes are the mean of fixed ones, at any barrier', () =>
    holds(3, decades(1, 200), decades(1, 60), async (anisotropy, field) => {
      const system = { ...CORE, model: 'equilibrium', anisotropy: `${anisotropy} kJ/m3` };
      const { nodes, weights } = gaussLegendre(48);
      const components = nodes.map((x, j) => ({
        weight: weights[j] / 2,
        easyAxis: [0, Math.sqrt(4 - (1 + x) ** 2), 1 + x],
      }));
      const run = (keys) => solve('step-response', { ...system, ...keys }, { field: `${-field} mT`, time: '1 s' });
      const [random, mean] = [await run({ easyAxis: 'random' }), await run({ components })];
      expect(
        apart([random.magnetization, random.order2].flat(), [mean.magnetization, mean.order2].flat()),
      ).toBeLessThan(1e-7);
    }));

  test('a fixed particle relaxes in the Néel time of Coffey et al. (1994), within its few per cent', () =>
    holds(4, between(0.5, 30), async (anisotropy) => {
      const system = { ...FIXED, anisotropy: `${anisotropy} kJ/m3`, easyAxis: [0, 0, 1] };
      const { rate, neelTime } = await solve('relaxation-spectrum', system, { field: '0 mT' });
      expect(Math.abs(rate[0] * neelTime[0] - 1)).toBeLessThan(0.06);
    }));

  test('random axes give (χ∥ + 2χ⊥)/3, and a weak loop gives χ″', async () => {
    const frequency = '20 MHz';
    const aligned = await solve('ac-susceptibility', { ...FIXED, easyAxis: [0, 0, 1] }, { frequency });
    const random = await solve('ac-susceptibility', FIXED, { frequency });
    expect((aligned.chiImag[0] + 2 * aligned.chiTransverseImag[0]) / 3 / random.chiImag[0]).toBeCloseTo(1, 5);
    const { loopArea } = await solve('hysteresis', FIXED, { amplitude: '50 uT', frequency });
    expect(loopArea[0] / ((Math.PI * random.chiImag[0] * 25e-10) / MU0)).toBeCloseTo(1, 3);
  });
});

describe('samples', () => {
  test('the static χ of a distribution weighs d⁶', () =>
    holds(4, between(0.05, 0.6), async (sigma) => {
      const system = { ...COATED, coreDiameter: { median: '20 nm', sigma } };
      const { chiReal, moment } = await solve('ac-susceptibility', system, { frequency: '1e-9 Hz' });
      const median = (MU0 * 4e5 * moment[0]) / (3 * 1.380649e-23 * 300);
      expect(chiReal[0] / (median * Math.exp(13.5 * sigma ** 2))).toBeCloseTo(1, 5);
    }));

  test('a distribution of shells is the mixture of its sizes', async () => {
    const nodes = Array.from({ length: 49 }, (_, k) => k / 4 - 6);
    const components = nodes.map((z) => ({
      weight: Math.exp(-(z * z) / 2) / Math.sqrt(32 * Math.PI),
      hydrodynamicDiameter: `${Math.max(20, 80 * Math.exp(0.25 * z))} nm`,
    }));
    const run = (keys) => solve('ac-susceptibility', { ...CORE, ...keys }, { frequency: '1 10 100 kHz' });
    const [shells, mixture] = [
      await run({ hydrodynamicDiameter: { median: '80 nm', sigma: 0.25 } }),
      await run({ components }),
    ];
    expect(apart(shells.chiImag, mixture.chiImag) / peakOf(mixture.chiImag)).toBeLessThan(1e-6);
  });

  test('components add with their weights, and keep their own scalars', async () => {
    const parts = [{ coating: '5 nm' }, { ...FIXED, easyAxis: [0, 0, 1] }];
    const run = (keys) => solve('hysteresis', { ...CORE, ...keys }, { amplitude: '5 mT', frequency: '100 kHz' });
    const [a, b] = await Promise.all(parts.map(run));
    const both = await run({ components: parts.map((keys, k) => ({ ...keys, weight: [0.3, 0.9][k] })) });
    expect(
      apart(
        both.magnetization,
        a.magnetization.map((m, k) => 0.3 * m + 0.9 * b.magnetization[k]),
      ),
    ).toBeLessThan(1e-12);
    expect(both.sar[0]).toBeCloseTo(0.3 * a.sar[0] + 0.9 * b.sar[0], 9);
    expect(both.barrier).toEqual([...a.barrier, ...b.barrier]);
  });
});

test.each([
  [
    'Radau steps along a line',
    [
      [0, 0, 0],
      [0, 0, 2],
    ],
    5,
  ],
  [
    'diagonally implicit steps in a turning field',
    [
      [6, 0, 0],
      [0, 0, 6],
    ],
    4,
  ],
])('%s converge at their order', async (_, fields, order) => {
  const points = fields.map((field, time) => ({ time, field }));
  const run = async (timeStep) =>
    (await solve('waveform', natural(), { points, time: 1 }, { timeStep, basis: 11 })).magnetization;
  const [coarse, fine, exact] = await Promise.all([1 / 16, 1 / 32, 1 / 256].map(run));
  expect(Math.abs(Math.log2(apart(coarse, exact) / apart(fine, exact)) - order)).toBeLessThan(0.4);
});

import { constants } from '@spindrift/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DOUBLET, expectClose, MOTIONS, NITROXIDE, variablesOf } from './support.js';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const triple = (min, max) => fc.tuple(between(min, max), between(min, max), between(min, max));
const angles = triple(0, 180).map((each) => `${each.join(' ')} deg`);
const holds = (numRuns, ...parts) => fc.assert(fc.asyncProperty(...parts), { numRuns });
const rates = (system, motion, experiment = {}) =>
  variablesOf('relaxation-rates', { ...system, motion }, { field: '9 mT', ...experiment });

test('g anisotropy relaxes as Eqs. B.4 and B.6 say, in any frame', () =>
  holds(20, triple(1.8, 2.6), angles, between(-11, -8), between(0.001, 1), async (g, gFrame, exponent, field) => {
    const tau = 10 ** exponent;
    const system = { spins: [{ type: 'electron', g, gFrame }] };
    const { r1, r2 } = await rates(system, { model: 'brownian', correlationTime: `${tau} s` }, { field: `${field} T` });
    const [mean, perG] = [(g[0] + g[1] + g[2]) / 3, (constants.bohrMagneton * field) / constants.hbar];
    const variance = g.reduce((sum, value) => sum + (perG * (value - mean)) ** 2, 0);
    const j = tau / (1 + (perG * mean * tau) ** 2);
    expectClose(r1, { values: [(variance * j) / 5] }, 1e-8);
    expectClose(r2, { values: [0.4 * variance * (tau / 3 + j / 4)] }, 1e-8);
  }));

test('turning the tensors and the diffusion axes together changes no rate', () =>
  holds(8, angles, async (frame) => {
    const turned = (by) =>
      rates(
        {
          spins: [{ ...NITROXIDE.spins[0], gFrame: by }, NITROXIDE.spins[1]],
          terms: [{ ...NITROXIDE.terms[0], frame: by }],
        },
        { ...MOTIONS.free, frame: by },
      );
    const [got, wanted] = [await turned(frame), await turned('0 0 0 deg')];
    for (const name of ['r2', 'crossRelaxation', 'eigenRates']) expectClose(got[name], wanted[name], 1e-9);
  }));

test('an antisymmetric tensor relaxes with three times the correlation time', async () => {
  const g = [
    [2, 0.1, 0],
    [-0.1, 2, 0],
    [0, 0, 2],
  ];
  const { r1 } = await rates({ spins: [{ type: 'electron', g }] }, { model: 'brownian', correlationTime: '0.2 ns' });
  const [perG, tau] = [(constants.bohrMagneton * 0.009) / constants.hbar, 0.6e-9];
  expectClose(r1, { values: [((2 / 3) * (0.1 * perG) ** 2 * tau) / (1 + (2 * perG * tau) ** 2)] }, 1e-9);
});

test('a vanishing potential gives free diffusion, at any director', () =>
  holds(2, between(0, 180), async (tilt) => {
    const motion = { ...MOTIONS.free, potential: [{ L: 2, M: 0, K: 2, lambda: 1e-7 }] };
    const got = await rates(NITROXIDE, motion, { director: { tilt: `${tilt} deg` } });
    expectClose(got.eigenRates, (await rates(NITROXIDE, MOTIONS.free)).eigenRates, 1e-5);
  }));

test('isotropic diffusion within isotropic tumbling adds the two rates', async () => {
  const nested = await rates(NITROXIDE, {
    model: 'brownian',
    diffusion: '3e8 1/s',
    tumbling: { diffusion: '2e8 1/s' },
  });
  expectClose(
    nested.eigenRates,
    (await rates(NITROXIDE, { model: 'brownian', diffusion: '5e8 1/s' })).eigenRates,
    1e-9,
  );
});

test('a pulse that is much shorter than the precession is an instant one', () =>
  holds(4, between(20, 180), async (angle) => {
    const amplitude = (((angle * Math.PI) / 180) * constants.hbar) / (constants.bohrMagneton * 2.005667 * 1e-15);
    const after = (pulse) =>
      variablesOf(
        'recovery',
        { ...NITROXIDE, motion: MOTIONS.free },
        { field: '9 mT', pulse, time: ['30 ns', '0 ns', '7 ns'] },
        { method: 'redfield' },
      );
    const [got, wanted] = [
      await after({ amplitude: `${amplitude} T`, duration: '1e-15 s' }),
      await after({ angle: `${angle} deg` }),
    ];
    expect(wanted.longitudinal.values[1]).toBeCloseTo(Math.cos((angle * Math.PI) / 180), 10);
    expectClose(got.longitudinal, wanted.longitudinal, 1e-4);
  }));

test('a soft pulse of many periods inverts a proton, which then recovers with r1', async () => {
  const system = {
    spins: [{ type: '1H', shift: '-20 -20 40 ppm' }],
    motion: { model: 'brownian', correlationTime: '1 ns' },
  };
  const pulse = { amplitude: `${1 / (2 * 42.577478e6 * 1e-5)} T`, duration: '10 us' };
  const { longitudinal, rate, twoRates } = await variablesOf(
    'recovery',
    system,
    { field: '9.4 T', pulse },
    { method: 'redfield' },
  );
  expect(longitudinal.values[0]).toBeCloseTo(-1, 4);
  expectClose(rate, (await variablesOf('relaxation-rates', system, { field: '9.4 T' })).r1, 1e-4);
  expect(twoRates).toBeUndefined();
});

test('components add by their weights, each with unit area', async () => {
  const components = [
    { weight: 2, motion: MOTIONS.free },
    { weight: 0.5, motion: MOTIONS.jumps },
  ];
  const experiment = {
    field: '9 mT',
    frequency: { from: '120 MHz', to: '520 MHz', points: 401 },
    linewidth: { gaussian: '10 MHz' },
  };
  const { spectrum, componentSpectrum } = await variablesOf(
    'frequency-spectrum',
    { ...DOUBLET, components },
    experiment,
    { method: 'redfield' },
  );
  expect(componentSpectrum.shape).toEqual([2, 401]);
  expect(spectrum.values.reduce((sum, value) => sum + value)).toBeCloseTo(2.5, 1);
});

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomUniforms } from '@spindrift/numerics';
import { afterAll, describe, expect, test } from 'vitest';
import { DOUBLET, engine, expectClose, job, MOTIONS, NITROXIDE, variablesOf } from './support.js';

const REDFIELD = { method: 'redfield' };
const TILTED = { tilt: '50 deg', azimuth: '20 deg' };
const PULSE = { amplitude: '4 mT', duration: '2.1 ns' };

async function expectBothMethods(system, experiment, share, samples = 256) {
  const [got, wanted] = [
    await variablesOf('recovery', system, experiment, { samples }),
    await variablesOf('recovery', system, experiment, REDFIELD),
  ];
  for (const name of ['longitudinal', 'transverse']) expectClose(got[name], wanted[name], share, 4.5);
}

describe('in fast motion paths give what Redfield theory gives', () => {
  const time = { from: '0 ns', to: '60 ns', points: 7 };
  test.each(Object.keys(MOTIONS))('%s', (name) =>
    expectBothMethods(
      { ...NITROXIDE, motion: MOTIONS[name] },
      { field: '9 mT', time, director: TILTED, pulse: PULSE },
      0.006,
    ),
  );
  test('a powder of ordered domains', () =>
    expectBothMethods({ ...NITROXIDE, motion: MOTIONS.jumps }, { field: '4 mT', time }, 0.006));
  test('antisymmetric and linear terms', () => {
    const spins = [
      {
        type: 'electron',
        g: [
          [2, 0.3, 0],
          [-0.1, 2.1, 0.2],
          [0, -0.2, 2],
        ],
      },
    ];
    return expectBothMethods({ spins, motion: MOTIONS.cycle }, { field: '9 mT', time }, 0.006, 1024);
  });
  test('a field sweep', async () => {
    const experiment = {
      frequency: '300 MHz',
      field: { from: '6 mT', to: '11 mT', points: 51 },
      linewidth: { gaussian: '0.8 mT' },
      phase: '30 deg',
      modulation: '0.5 mT',
    };
    const parts = ['cw-spectrum', { ...DOUBLET, motion: MOTIONS.free }, experiment];
    expectClose(
      (await variablesOf(...parts, { samples: 512 })).spectrum,
      (await variablesOf(...parts, REDFIELD)).spectrum,
      0.01,
      4.5,
    );
  });
});

test.each([1, 1.5, 3.5])(
  'a molecule at rest with spin %d follows the exact propagator, at times within steps',
  async (spin) => {
    const system = {
      spins: [{ type: 'electron', spin, g: [2, 2.1, 2.3] }],
      terms: [{ kind: 'zero-field', site: 0, D: '40 MHz', E: '7 MHz' }],
      motion: { model: 'jump', sites: ['10 50 30 deg'], rates: [['0 1/s']] },
    };
    const experiment = {
      field: '9 mT',
      director: TILTED,
      time: { from: '0.01 ns', to: '30 ns', points: 12, spacing: 'log' },
    };
    const wanted = await variablesOf('recovery', system, experiment, REDFIELD);
    for (const [precision, share] of [
      ['double', 1e-7],
      ['single', 1e-4],
    ])
      expectClose(
        (await variablesOf('recovery', system, experiment, { samples: 3, precision })).transverse,
        wanted.transverse,
        share,
      );
  },
);

test('the error of the fitted rate is its scatter over seeds', async () => {
  const parts = [
    'recovery',
    { ...DOUBLET, motion: { model: 'brownian', diffusion: '2.6e8 1/s' } },
    { field: '9 mT', time: { from: '0 ns', to: '60 ns', points: 7 } },
  ];
  const rates = [];
  for (let seed = 0; seed < 24; seed++) rates.push((await variablesOf(...parts, { samples: 512, seed })).rate);
  const mean = (of) => rates.reduce((sum, rate) => sum + of(rate), 0) / rates.length;
  const centre = mean(({ values }) => values[0]);
  const ratio = Math.sqrt(mean(({ values }) => (values[0] - centre) ** 2) / mean(({ error }) => error[0] ** 2));
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.5);
});

describe('a file of jumps', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bwart-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'jumps.txt');
  let site = 0;
  const rows = Array.from({ length: 40_000 }, (_, i) => {
    // Two sites with rates of 1e9/s, seen every 50 ps.
    if (randomUniforms({ seed: 1, stream: 0 }, i, 0)[0] < (1 - Math.exp(-0.1)) / 2) site = 1 - site;
    return `${50 * i} ${MOTIONS.jumps.sites[site].replace(' deg', '')}`;
  });
  writeFileSync(file, ['# time/ps alpha/deg beta/deg gamma/deg', ...rows].join('\n'));
  const model = { model: 'jump', sites: MOTIONS.jumps.sites.slice(0, 2), rates: ['0 1e9 1/s', '1e9 0 1/s'] };
  const both = (extra = {}) =>
    [{ model: 'trajectory', file }, model].map((motion) => ({ ...DOUBLET, motion: { ...motion, ...extra } }));
  const experiment = { field: '9 mT', director: TILTED };

  test.each([{}, { tumbling: { diffusion: '1e8 2e8 4e8 1/s' } }])('has the rates of its model: %j', async (extra) => {
    const [got, wanted] = await Promise.all(
      both(extra).map((system) => variablesOf('relaxation-rates', system, experiment)),
    );
    for (const name of ['r1', 'r2']) {
      expectClose(got[name], wanted[name], 0.01, 4);
      expect(got[name].error[0]).toBeLessThan(0.1 * wanted[name].values[0]);
    }
  });

  test('has the recovery of its model', async () => {
    const timed = { ...experiment, time: { from: '0 ns', to: '20 ns', points: 5 } };
    const [got, wanted] = await Promise.all(
      both().map((system) => variablesOf('recovery', system, timed, { samples: 1024 })),
    );
    expectClose(got.transverse, wanted.transverse, 0.03, 4.5);
  });

  test.each([
    ['recovery', { field: '340 mT', time: ['0 ns', '1 ns'] }, {}, /frames are 50 ps apart/],
    ['recovery', { field: '9 mT', time: ['0 ns', '3 us'] }, {}, /trajectory too short/],
    ['relaxation-rates', { field: '9 mT' }, { maxLag: '1.5 us' }, /half the run/],
  ])('is refused for %s %j', (task, keys, options, message) =>
    expect(engine.run(job(task, both()[0], keys, options))).rejects.toThrow(message),
  );
});

import { inMolecule } from '@spindrift/core';
import sle from '@spindrift/sle';
import mdEpr from '@spindrift/md-epr';
import { createEngine } from '@spindrift/scheduler';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { apart, engine, fidJob, job, LABEL, NITROXIDE, peakOf, RADICALS, signalOf } from './support.js';

const exact = createEngine({ plugins: [sle], backend: 'inline' });
const spectrumOf = async (...parts) => (await engine.run(job(...parts))).variables.spectrum;
const between = (from, to) => fc.integer({ min: 0, max: 1000 }).map((i) => from + ((to - from) * i) / 1000);
const angles = fc.tuple(between(0, 6), between(0, 3), between(0, 6));
const FAST = { precision: 'single', highField: true };

async function exactSpectrum({ options: { highField, fieldSweep }, ...rest }) {
  return (await exact.run({ ...rest, solver: 'sle', options: { highField, fieldSweep } })).variables.spectrum.values;
}

async function expectLikeSle(ours, bias = 0.004) {
  const [{ variables }, wanted] = await Promise.all([engine.run(ours), exactSpectrum(ours)]);
  const { values, error } = variables.spectrum;
  const excess = values.map((value, i) => Math.max(0, Math.abs(value - wanted[i]) - 4.5 * error[i]));
  expect(peakOf(excess) / peakOf(wanted)).toBeLessThan(bias);
  expect(peakOf(error) / peakOf(wanted)).toBeLessThan(0.03);
}

describe('agrees with the stochastic Liouville equation', () => {
  test('in any potential, diffusion frame and director', () =>
    fc.assert(
      fc.asyncProperty(angles, angles, between(-1.5, 2), between(-1, 1), async (frame, [azimuth, tilt], c20, low) => {
        const potential = [
          { L: 2, M: 0, K: 0, lambda: c20 },
          { L: 2, M: 1, K: 1, lambda: [low, 0.4] },
        ];
        const motion = { model: 'brownian', diffusion: '5e7 1e8 2e8 1/s', frame: `${frame.join(' ')} rad`, potential };
        const director = { tilt: `${tilt} rad`, azimuth: `${azimuth} rad` };
        await expectLikeSle(job({ motion }, { director }, { ...FAST, samples: 2048 }));
      }),
      { numRuns: 2 },
    ));

  test.each([
    [
      'a modulated dispersion',
      {},
      { phase: '70 deg', modulation: '1 mT', temperature: '5 K', fieldOffset: '0.4 mT' },
      FAST,
    ],
    ['a second derivative', {}, { harmonic: 2 }, FAST],
    ['a Lorentzian dispersion', {}, { harmonic: 0, phase: '90 deg', linewidth: { lorentzian: '0.5 mT' } }, FAST],
    [
      'lines without a given width',
      { motion: { model: 'brownian', correlationTime: '2 ns' } },
      { harmonic: 0, linewidth: {} },
      FAST,
    ],
    [
      'second-order shifts and a quadrupole',
      RADICALS['14N with a quadrupole'],
      {},
      { precision: 'single', samples: 24576 },
    ],
    [
      'a wide sweep of a large g anisotropy',
      {
        spins: [{ type: 'electron', g: [2.05, 2.05, 2.25] }],
        terms: [],
        motion: { model: 'brownian', correlationTime: '1 ns' },
      },
      { field: { from: '285 mT', to: '350 mT', points: 66 }, linewidth: { gaussian: '4 mT' } },
      { ...FAST, samples: 24576 },
    ],
    [
      'a mixture',
      {
        components: [
          { weight: 2 },
          { weight: 0.5, motion: { model: 'brownian', correlationTime: '30 ns' }, linewidth: { gaussian: '1 mT' } },
        ],
      },
      {},
      FAST,
    ],
  ])('for %s', (_, system, experiment, options) =>
    expectLikeSle(job(system, experiment, { samples: 8192, ...options })),
  );
});

test.each([
  ['free diffusion', NITROXIDE.motion],
  ['jumps in a powder', { model: 'jump', sites: ['0 0 0 deg', '0 70 0 deg'], rates: ['0 1e8 1/s', '3e8 0 1/s'] }],
])('errors are honest over many seeds, for %s', async (_, motion) => {
  const [seeds, wanted] = [40, await exactSpectrum(job({ motion }, {}, FAST))];
  let [squares, count] = [0, 0];
  for (let seed = 0; seed < seeds; seed++) {
    const { values, error } = await spectrumOf({ motion }, {}, { ...FAST, samples: 500, seed });
    for (let i = 22; i < 54; i++, count++) squares += ((values[i] - wanted[i]) / error[i]) ** 2;
  }
  expect(Math.abs(Math.sqrt(squares / count) - 1)).toBeLessThan(0.15);
});

test('the absorption has unit area', () =>
  fc.assert(
    fc.asyncProperty(between(-9.3, -7), fc.nat(), async (exponent, seed) => {
      const experiment = {
        harmonic: 0,
        linewidth: { gaussian: '0.6 mT' },
        field: { from: '318 mT', to: '358 mT', points: 201 },
      };
      const { values } = await spectrumOf(
        { motion: { model: 'brownian', correlationTime: `${10 ** exponent} s` } },
        experiment,
        { samples: 64, seed, fieldSweep: 'linear' },
      );
      expect(0.2 * values.reduce((sum, value) => sum + value)).toBeCloseTo(1, 2);
    }),
    { numRuns: 8 },
  ));

test('turning all tensors together with the diffusion frame changes no path', () =>
  fc.assert(
    fc.asyncProperty(angles, async (frame) => {
      const turned = (values) =>
        inMolecule(
          values.map((value, i) => [0, 1, 2].map((j) => (i === j ? value : 0))),
          frame,
        );
      const motion = { model: 'brownian', diffusion: '2e7 5e7 3e8 1/s' };
      const system = {
        spins: [{ ...NITROXIDE.spins[0], g: turned([2.009, 2.006, 2.002]) }, NITROXIDE.spins[1]],
        terms: [{ ...NITROXIDE.terms[0], frame: `${frame.join(' ')} rad` }],
        motion: { ...motion, frame: `${frame.join(' ')} rad` },
      };
      const [a, b] = await Promise.all(
        [system, { motion }].map((each) => engine.run(fidJob(each, {}, { samples: 8 }))),
      );
      expect(apart(signalOf(a), signalOf(b))).toBeLessThan(1e-9);
    }),
    { numRuns: 10 },
  ));

test('sampling goes on until the error is 1 % of the peak, and shows what it has', async () => {
  const events = [];
  await engine.stream(job({}, {}, FAST)).forEach((event) => events.push(event));
  const { values, error } = events.at(-1).result.variables.spectrum;
  expect(peakOf(error) / peakOf(values)).toBeLessThanOrEqual(0.01);
  expect(peakOf(error) / peakOf(values)).toBeGreaterThan(0.003);
  const early = events.find(({ type }) => type === 'partial').result.variables.spectrum;
  expect(peakOf(early.error)).toBeGreaterThan(peakOf(error));
});

test('threads give the same bits', async () => {
  const threads = createEngine({ plugins: [mdEpr], backend: 'workers', workers: 2 });
  const same = job({}, {}, { samples: 700 });
  expect((await threads.run(same)).variables).toEqual((await engine.run(same)).variables);
  await threads.dispose();
});

test('runs are never joined: a file listed twice gives the signal of one', async () => {
  const [one, two] = await Promise.all(
    [LABEL.file, [LABEL.file, LABEL.file]].map((file) =>
      engine.run(fidJob({ motion: { ...LABEL, file } }, { director: { tilt: '1 rad' } })),
    ),
  );
  expect(apart(signalOf(one), signalOf(two))).toBeLessThan(1e-12);
  expect(one.variables.signalReal.error).toBeUndefined();
});

test('a fit finds the tumbling and the time scale of a file', async () => {
  const fitted = (time, timeScale) =>
    job(
      { motion: { ...LABEL, timeScale, tumbling: { correlationTime: time } } },
      { linewidth: { gaussian: '1 mT' } },
      { ...FAST, fieldSweep: 'linear', samples: 2048 },
    );
  const { values } = (await engine.run(fitted('8 ns', 1))).variables.spectrum;
  const vary = [
    { name: 'tau', path: 'system.motion.tumbling.correlationTime', spacing: 'log' },
    { name: 'scale', path: 'system.motion.timeScale', from: 0.9, to: 1.1 },
  ];
  const { variables } = await engine.run({
    ...fitted('11 ns', 0.97),
    fit: { data: { values: [...values], variable: 'spectrum' }, vary },
  });
  expect(variables['fit.tau'].values[0]).toBeCloseTo(8, 1);
  expect(variables['fit.scale'].values[0]).toBeCloseTo(1, 1);
});

// A particle that cannot turn is a macrospin, so diffusion-jump and fokker-planck must give the same for it.
import fc from 'fast-check';
import { createEngine } from 'spindrift';
import { expect, test } from 'vitest';

const engine = createEngine({ backend: 'inline' });
const between = (from, to) => fc.integer({ min: 0, max: 1000 }).map((i) => from + ((to - from) * i) / 1000);

const CORE = { saturationMagnetization: '400 kA/m', anisotropy: '20 kJ/m3', temperature: '300 K', damping: 0.5 };
const solve = async (job) => (await engine.run(job)).variables;
const particle = (task, easyAxis, experiment, options = {}) =>
  solve({
    solver: 'diffusion-jump',
    task,
    system: { ...CORE, model: 'immobile', coreDiameter: '10 nm', easyAxis },
    experiment,
    options,
  });
const macrospin = (task, easyAxis, experiment, options = {}) =>
  solve({
    solver: 'fokker-planck',
    task,
    system: { ...CORE, kind: 'macrospin', volume: `${(Math.PI * 1000) / 6} nm3`, easyAxis },
    experiment,
    options,
  });

const TIMES = [0.05, 0.2, 0.6];
const particleStep = (easyAxis, [before, after], options) =>
  particle(
    'step-response',
    easyAxis,
    { initialField: `${before} mT`, field: `${after} mT`, time: TIMES.map((t) => `${t} ns`) },
    options,
  );

/** The macrospin starts in one well, so the first field is held until it has forgotten that. */
async function macrospinStep(easyAxis, [before, after], hold, options) {
  const segments = [
    { duration: `${hold} ns`, field: `0 0 ${before} mT` },
    { duration: '1 ns', field: `0 0 ${after} mT` },
  ];
  const { order } = await macrospin(
    'evolution',
    easyAxis,
    { segments, time: TIMES.map((t) => `${hold + t} ns`) },
    options,
  );
  return { values: TIMES.map((_, i) => order.values[3 * i + 2]), error: TIMES.map((_, i) => order.error[3 * i + 2]) };
}

test('both follow a step of the field, at any angle to the easy axis', () =>
  fc.assert(
    fc.asyncProperty(between(0, 1.5), between(20, 80), between(-80, 0), async (tilt, ...fields) => {
      const easyAxis = [Math.sin(tilt), 0, Math.cos(tilt)];
      const [{ magnetization }, { values }] = [
        await particleStep(easyAxis, fields),
        await macrospinStep(easyAxis, fields, 40),
      ];
      values.forEach((value, i) => expect(Math.abs(value - magnetization.values[i])).toBeLessThan(1e-4));
    }),
    { numRuns: 2, examples: [[0, 50, -30]] },
  ));

test("the trajectories of each follow the other's expansion", async () => {
  const [easyAxis, fields] = [
    [1, 0, 2],
    [150, -40],
  ];
  for (const [sampled, exact] of [
    [
      (await particleStep(easyAxis, fields, { method: 'stochastic', samples: 2048 })).magnetization,
      await macrospinStep(easyAxis, fields, 5),
    ],
    [
      await macrospinStep(easyAxis, fields, 1.5, { method: 'llg', samples: 2048 }),
      (await particleStep(easyAxis, fields)).magnetization,
    ],
  ])
    exact.values.forEach((value, i) => {
      expect(sampled.error[i]).toBeLessThan(0.02);
      expect(Math.abs(sampled.values[i] - value)).toBeLessThan(4 * sampled.error[i]);
    });
});

test("the particle's remanence decays with the macrospin's relaxation time", async () => {
  const [tau] = (await macrospin('relaxation-time', [0, 0, 1], {})).relaxationTime.values;
  const time = [`${2 * tau} s`, `${3 * tau} s`];
  const { values } = (await particle('step-response', [0, 0, 1], { initialField: '50 mT', time })).magnetization;
  expect(values[0] / values[1]).toBeCloseTo(Math.E, 3);
});

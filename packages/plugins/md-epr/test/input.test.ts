import { JobError } from '@spindrift/core';
import { expect, test } from 'vitest';
import { engine, fidJob, job, LABEL, NITROXIDE, recorded } from './support.js';

const [electron, nitrogen] = NITROXIDE.spins;
const FEW = { samples: 64 };
const FIXED = { director: { tilt: '0 deg' } };
const jump = (...rates) => ({ motion: { model: 'jump', sites: ['0 0 0 deg', '0 90 0 deg'], rates } });
const ofFile = (task, motion = LABEL, options = {}) => ({ solver: 'md-epr', task, system: { motion }, options });

test.each([
  [/one electron.*sle/, job({ spins: [{ ...electron, spin: 1 }, nitrogen] })],
  [/one electron.*sle/, job({ spins: [{ ...electron, count: 2 }, nitrogen] })],
  [/no electron/, job({ spins: [nitrogen], terms: [] })],
  [/cannot treat this field term/, job({ terms: [{ kind: 'field', site: 'e', h: '1 0 0 MHz' }] })],
  [/system.motion: is missing/, job({ motion: undefined })],
  [/cannot be negative/, job(jump('0 -1e8 1/s', '1e8 0 1/s'))],
  [/not all connected/, job(jump('0 0 1/s', '1e8 0 1/s'))],
  [/too fast to follow/, job(jump('0 1e18 1/s', '1e18 0 1/s'))],
  [/too fast to follow/, job({ motion: { model: 'brownian', correlationTime: '1e-15 s' } })],
  [/one row for each/, job(jump('0 1e8 1/s'))],
  [/timeStep: 4 ns aliases/, job({}, {}, { timeStep: '4 ns' })],
  [/whole number of frames of 0.5 ns/, job({ motion: LABEL }, {}, { timeStep: '0.7 ns' })],
  [/lag: must be a whole number of steps/, job({ motion: LABEL }, {}, { lag: '1.2 ns' })],
  [
    /trajectory too short: it lasts 200 ns, and one signal needs 300 ns.*reduce: markov/,
    job({ motion: LABEL }, {}, { duration: '300 ns' }),
  ],
  [/would be aliased/, job({ motion: { ...LABEL, timeScale: 20 } })],
  [/linewidth: is needed/, job({ motion: LABEL }, { linewidth: {} })],
  [/linewidth: is needed/, job({ spins: [{ type: 'electron' }], terms: [] }, { linewidth: {} })],
  [/needs harmonic/, job({}, { harmonic: 0, modulation: '1 G' })],
  [/field is too low/, job({}, { frequency: '50 MHz', field: undefined })],
  [/steps; shorten/, job({}, {}, { duration: '1 s' })],
  [/multiples of options.timeStep/, fidJob({}, {}, { timeStep: '0.3 ns' })],
  [/multiples of the time between frames/, fidJob({ motion: LABEL }, { time: '0 0.7 1.4 ns' })],
  [/must be trajectory/, ofFile('frames', NITROXIDE.motion)],
  [/markovLag: must be a whole number of frames/, ofFile('markov-model', LABEL, { markovLag: '0.8 ns' })],
])('refuses: %s', async (message, refused) => {
  const error = await engine.run(refused).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [
    /tapered, which adds a Gaussian width of 0.\d+ mT/,
    () => job({ motion: LABEL }, { ...FIXED, linewidth: { gaussian: '0.05 mT' } }, { duration: '50 ns' }),
  ],
  [/trajectory is short/, () => fidJob({ motion: LABEL }, FIXED)],
  [
    /two halves/,
    () =>
      job(
        {
          motion: recorded(
            Array.from({ length: 3000 }, (_, i) => [0, i < 1500 ? 0 : 1, 0]),
            500,
          ),
        },
        FIXED,
      ),
  ],
  [/frames are 1 ns apart/, () => job({ motion: { ...LABEL, timeScale: 2 } }, FIXED)],
  [/lifetime broadening/, () => fidJob({ motion: { model: 'brownian', correlationTime: '50 ps' } }, {}, FEW)],
  [/beyond second order/, () => job({}, { frequency: '500 MHz', field: undefined }, FEW)],
  [/misses most of the intensity/, () => job({}, { field: { from: '345 mT', to: '350 mT', points: 11 } }, FEW)],
  [/options.basis belongs to another solver/, () => job({}, {}, { ...FEW, basis: 'auto' })],
])('warns: %s', async (message, made) => expect((await engine.run(made())).warnings.join('\n')).toMatch(message));

test('a long run that repeats itself earns no warning', async () => {
  const motion = recorded(
    Array.from({ length: 3000 }, (_, i) => [0, Math.sin(i), 0]),
    500,
  );
  expect((await engine.run(job({ motion }, FIXED))).warnings).toEqual([]);
});

test('frames has the scaled times and the axes of each run', async () => {
  const { file } = recorded(
    [
      [0, 0, 0],
      [0, Math.PI / 2, 0],
    ],
    4,
  );
  const { variables } = await engine.run(ofFile('frames', { ...LABEL, file: [file, file], timeScale: 2.5 }));
  expect([...variables.time.values].map(Math.round)).toEqual([0, 10, 0, 10]);
  expect([...variables.run.values]).toEqual([0, 0, 1, 1]);
  expect([...variables.frame.values.subarray(9, 18)].map((x) => Math.round(x) + 0)).toEqual([
    0, 0, 1, 0, 1, 0, -1, 0, 0,
  ]);
});

test('markov-model names its states, and keeps its populations', async () => {
  const { state, population, transition, timescale } = (await engine.run(ofFile('markov-model'))).variables;
  expect(state.labels).toEqual(['180° 60°', '300° 180°', '300° 300°']);
  expect(timescale.shape).toEqual([2]);
  population.values.forEach((p, j) =>
    expect(population.values.reduce((sum, q, i) => sum + q * transition.values[3 * i + j], 0)).toBeCloseTo(p, 13),
  );
});

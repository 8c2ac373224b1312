import { expect, test } from 'vitest';
import { studentLimit } from '../dist/fit/uncertainty/student.js';
import {
  engineWith,
  errorOf,
  FIELD,
  grid,
  lineJob,
  lorentz,
  normals,
  POSITION,
  valueOf,
  valuesOf,
  WIDTH,
} from './support.js';

const run = (job) => engineWith({ backend: 'inline' }).run(job);
const TIME = grid(0, 3, 12);
const decayJob = (fit, system = {}) => ({
  solver: 'curves',
  task: 'decay',
  system: { rate: '1 1/us', ...system },
  experiment: { time: { from: '0 us', to: '3 us', points: 12 } },
  fit,
});
const RATE = { name: 'rate', path: 'system.rate' };
const AMPLITUDE = { name: 'amplitude', path: 'system.amplitude' };
const decays = (seed, size) => {
  const noise = normals(seed);
  return TIME.map((t) => 2 * Math.exp(-t) + size * noise());
};

test.each([
  ['one set of unknown noise', [0.1], {}, {}],
  ['known noise', [0.1], { sigma: 0.1 }, {}],
  ['two sets whose noises differ tenfold', [0.03, 0.3], {}, {}],
  ['the plain sum of such sets', [0.03, 0.3], {}, { combine: 'sum' }],
])('with %s, about 68 in 100 fits lie within one error of the truth', async (_, sizes, set, more) => {
  const [engine, noise, trials] = [engineWith({ backend: 'inline' }), normals(11), 300];
  const truth = { position: 10.5, width: 1.5, 'data0.scale': 3 };
  const hits = { position: 0, width: 0, 'data0.scale': 0 };
  for (let trial = 0; trial < trials; trial++) {
    const data = sizes.map((size) => ({
      values: FIELD.map((x) => 3 * lorentz(x, 10.5, 1.5) + size * noise()),
      scale: true,
      baseline: 1,
      ...set,
    }));
    const fit = { data, vary: [POSITION, { ...WIDTH, spacing: 'log' }], tolerance: 1e-5, ...more };
    const result = await engine.run(lineJob({ position: '10.4 mT', width: '1.4 mT' }, { fit }));
    for (const [name, value] of Object.entries(truth))
      hits[name] += Number(Math.abs(valueOf(result, `fit.${name}`) - value) < errorOf(result, `fit.${name}`));
  }
  // Three standard deviations of a share of 300.
  for (const count of Object.values(hits)) expect(Math.abs(count / trials - 0.683)).toBeLessThan(0.08);
});

test('a linear model has the errors and limits of the textbook', async () => {
  const values = decays(1, 0.1);
  const shape = TIME.map((t) => Math.exp(-t));
  const sum = (term) => TIME.reduce((total, _, i) => total + term(i), 0);
  const amplitude = sum((i) => shape[i] * values[i]) / sum((i) => shape[i] ** 2);
  const ssr = sum((i) => (amplitude * shape[i] - values[i]) ** 2);
  const error = Math.sqrt(ssr / 11 / sum((i) => shape[i] ** 2));
  for (const combine of ['likelihood', 'product', 'sum']) {
    const result = await run(decayJob({ data: { values }, vary: [AMPLITUDE], uncertainty: 'profile', combine }));
    expect(valueOf(result, 'fit.amplitude')).toBeCloseTo(amplitude, 5);
    expect(errorOf(result, 'fit.amplitude')).toBeCloseTo(error, 7);
    expect((valueOf(result, 'fit.amplitude.high') - amplitude) / error).toBeCloseTo(2.201, 2);
    expect((amplitude - valueOf(result, 'fit.amplitude.low')) / error).toBeCloseTo(2.201, 2);
    expect(valueOf(result, 'fit.degreesOfFreedom')).toBe(11);
    expect(valueOf(result, 'fit.aic')).toBeCloseTo(12 * Math.log(ssr / 12) + 2, 6);
  }
  const known = await run(decayJob({ data: { values, sigma: 0.2 }, vary: [AMPLITUDE] }));
  expect(valueOf(known, 'fit.chiSquare')).toBeCloseTo(ssr / 0.04, 6);
  expect(errorOf(known, 'fit.amplitude')).toBeCloseTo(0.2 / Math.sqrt(sum((i) => shape[i] ** 2)), 8);
});

test('at a profile limit, a refit of the others has χ² higher by 3.84', async () => {
  const data = { values: decays(2, 0.3), sigma: 0.3 };
  const result = await run(decayJob({ data, vary: [RATE, AMPLITUDE], uncertainty: 'profile' }));
  const [low, best, high] = ['.low', '', '.high'].map((end) => valueOf(result, `fit.rate${end}`));
  expect(high - best).toBeGreaterThan(1.2 * (best - low));
  for (const rate of [low, high]) {
    const held = await run(decayJob({ data, vary: [AMPLITUDE] }, { rate: `${rate} 1/us` }));
    expect(valueOf(held, 'fit.chiSquare') - valueOf(result, 'fit.chiSquare')).toBeCloseTo(3.84, 1);
  }
  const bounded = await run(
    decayJob({
      data,
      vary: [{ ...RATE, to: `${(Math.max(1, best) + high) / 2} 1/us` }, AMPLITUDE],
      uncertainty: 'profile',
    }),
  );
  expect(bounded.warnings).toEqual(['the upper limit of rate is its bound']);
});

test('the bootstrap agrees with the covariance where the model is nearly linear', async () => {
  const noise = normals(4);
  const data = { values: FIELD.map((x) => lorentz(x, 10, 1) + 0.02 * noise()), scale: true };
  const result = await run(
    lineJob({ position: '10 mT' }, { fit: { data, vary: [POSITION, WIDTH], uncertainty: 'bootstrap', samples: 600 } }),
  );
  for (const name of ['fit.position', 'fit.width']) {
    for (const [end, sign] of [
      ['low', -1],
      ['high', 1],
    ]) {
      const reach = (sign * (valueOf(result, `${name}.${end}`) - valueOf(result, name))) / errorOf(result, name);
      expect(Math.abs(reach - 1.96)).toBeLessThan(0.35);
    }
  }
});

test('what the data do not fix has no error, and the rest keeps its own', async () => {
  const values = decays(1, 0.1);
  const plain = await run(decayJob({ data: { values, sigma: 0.1, scale: true }, vary: [RATE] }));
  const vary = [RATE, AMPLITUDE, { name: 'idle', path: 'system.idle' }];
  const result = await run(decayJob({ data: { name: 'x', values, sigma: 0.1, scale: true }, vary }));
  expect(['amplitude', 'idle', 'x.scale'].map((name) => errorOf(result, `fit.${name}`))).toEqual([NaN, NaN, NaN]);
  expect(errorOf(result, 'fit.rate')).toBeCloseTo(errorOf(plain, 'fit.rate'), 5);
  expect(result.warnings.toSorted()).toEqual([
    'the data do not fix a combination of amplitude and x.scale, so these have no error',
    'the data do not fix idle, so it has no error',
  ]);
  expect(JSON.parse(JSON.stringify(result)).variables['fit.idle'].error).toEqual([null]);
});

test('a strong correlation is named', async () => {
  const time = grid(10, 11, 12);
  const job = decayJob(
    { data: { values: time.map((t) => Math.exp(-t / 10)), sigma: 0.01 }, vary: [RATE, AMPLITUDE] },
    { rate: '0.11 1/us' },
  );
  const result = await run({ ...job, experiment: { time: `${time.join(' ')} us` } });
  expect(result.warnings).toEqual([expect.stringMatching(/^rate and amplitude have a correlation of 0.999/)]);
  expect(valuesOf(result, 'fit.correlation')).toEqual([1, expect.closeTo(0.9996, 3), expect.closeTo(0.9996, 3), 1]);
  expect(result.variables.parameter.labels).toEqual(['rate', 'amplitude']);
});

test.each([
  [1, 12.706],
  [5, 2.5706],
  [10, 2.2281],
  [100, 1.984],
  [Infinity, 1.96],
])("Student's t for %d degrees of freedom", (degrees, limit) => {
  expect(studentLimit(degrees)).toBeCloseTo(limit, 3);
});

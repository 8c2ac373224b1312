import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { parseExpression } from '../dist/fit/expression.js';
import { solveNonNegative } from '../dist/fit/least-squares.js';
import { sobolPoints } from '../dist/fit/methods/sobol.js';
import { calls } from './fixtures/curves.mjs';
import {
  BACKENDS,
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

const run = (job, options?) => engineWith({ backend: 'inline' }).run(job, options);
const noisy = (seed, size) => {
  const noise = normals(seed);
  return FIELD.map((x) => 3 * lorentz(x, 10.5, 1.5) + 0.2 + size * noise());
};
const BOUNDED = [
  { ...POSITION, from: '0 mT', to: '200 G' },
  { ...WIDTH, from: '0.1 mT', to: '10 mT', spacing: 'log' },
];
const start = { position: '9.5 mT' };
const fitOf = (values, more = {}) => ({
  data: { name: 'x', values, scale: true, baseline: 0 },
  vary: BOUNDED,
  ...more,
});

describe.each(['levenberg-marquardt', 'simplex', 'global'])('%s', (method) => {
  test('recovers exact data', async () => {
    const result = await run(lineJob(start, { fit: fitOf(noisy(1, 0), { method }) }));
    for (const [name, value] of Object.entries({ position: 10.5, width: 1.5, 'x.scale': 3, 'x.baseline': 0.2 }))
      expect(valueOf(result, `fit.${name}`)).toBeCloseTo(value, 7);
    expect(result.warnings).toEqual([]);
  });

  test('keeps to a bound, and says so', async () => {
    const vary = [{ ...BOUNDED[0], to: '10 mT' }, BOUNDED[1]];
    const result = await run(lineJob(start, { fit: fitOf(noisy(1, 0.05), { method, vary }) }));
    const held = await run(lineJob({ position: '10 mT' }, { fit: fitOf(noisy(1, 0.05), { vary: [WIDTH] }) }));
    expect(valueOf(result, 'fit.position')).toBeCloseTo(10, 6);
    expect(valueOf(result, 'fit.width')).toBeCloseTo(valueOf(held, 'fit.width'), 3);
    expect(result.warnings).toEqual([expect.stringMatching(/^position is at its upper bound/)]);
  });

  test('takes a model that fails as infinitely bad', async () => {
    const fit = {
      data: { values: FIELD.map((x) => lorentz(x, 10, 49)) },
      vary: [{ ...WIDTH, from: '-50 mT', to: '200 mT' }],
      method,
    };
    expect(valueOf(await run(lineJob({ position: '10 mT', width: '45 mT' }, { fit })), 'fit.width')).toBeCloseTo(49, 6);
  });

  test('stops at maxEvaluations with a warning', async () => {
    const result = await run(lineJob(start, { fit: fitOf(noisy(1, 0.05), { method, maxEvaluations: 15 }) }));
    expect(valueOf(result, 'fit.evaluations')).toBeLessThanOrEqual(15);
    expect(result.warnings[0]).toMatch(/maxEvaluations \(15\)/);
  });
});

test('every method and uncertainty gives the same bits on any number of threads', async () => {
  const fits = [
    { uncertainty: 'profile' },
    { method: 'simplex', tolerance: 1e-3, uncertainty: 'bootstrap', samples: 20 },
    { method: 'global', maxEvaluations: 200 },
  ];
  const options = { roughness: 1e-3 };
  const jobs = fits.map((more) => lineJob(start, { options, fit: fitOf(noisy(2, 0.05), more) }));
  // Several jobs for each point, so that idle threads work ahead.
  const data = [0, 1, 2].map((k) => ({
    values: noisy(k + 1, 0.05),
    scale: true,
    baseline: 0,
    experiment: { gain: k + 1 },
  }));
  jobs.push(lineJob(start, { options, fit: { data, vary: BOUNDED } }));
  const results = [];
  for (const backend of BACKENDS) {
    const engine = engineWith(backend);
    const own = [];
    for (const job of jobs) own.push(await engine.run(job));
    results.push(own.map(({ variables, warnings }) => ({ variables, warnings })));
  }
  for (const result of results) expect(result).toEqual(results[0]);
});

test('the global method finds narrow lines far from the start, and both ways of naming them', async () => {
  const noise = normals(3);
  const values = grid(0, 100, 1001).map((x) => lorentz(x, 23, 0.2) + lorentz(x, 71, 0.2) + 0.02 * noise());
  const vary = ['a', 'b'].map((name) => ({ name, path: `system.lines.${name}.position`, from: '0 mT', to: '100 mT' }));
  const lines = ['a', 'b'].map((name, i) => ({ name, position: `${45 + 5 * i} mT`, width: '0.2 mT' }));
  const experiment = { field: { from: '0 mT', to: '100 mT', points: 1001 } };
  for (const seed of [1, 2]) {
    const result = await run(lineJob(lines, { experiment, fit: { data: { values }, vary, method: 'global', seed } }));
    const best = [valueOf(result, 'fit.a'), valueOf(result, 'fit.b')];
    expect(best.toSorted()).toEqual([expect.closeTo(23, 1), expect.closeTo(71, 1)]);
    expect(valuesOf(result, 'fit.minima')).toEqual(best.toReversed().map((value) => expect.closeTo(value, 4)));
    expect(result.warnings).toEqual([expect.stringMatching(/1 other minimum/)]);
  }
});

test('differences adapt to a narrow line far from zero', async () => {
  const experiment = { field: { from: '99990 mT', to: '100010 mT', points: 101 } };
  const fit = fitOf(noisy(1, 0.05), { vary: [POSITION, WIDTH] });
  const far = await run(lineJob({ position: '99999.5 mT' }, { experiment, fit }));
  const near = await run(lineJob(start, { fit }));
  expect(valueOf(far, 'fit.position') - 99990).toBeCloseTo(valueOf(near, 'fit.position'), 4);
  expect(errorOf(far, 'fit.position') / errorOf(near, 'fit.position')).toBeCloseTo(1, 4);
});

test('a parameter goes far only by growing steps, and leaves a point of symmetry', async () => {
  calls.length = 0;
  const values = FIELD.map((x) => lorentz(x, 10, 1));
  const data = { values: values.map((value) => 1e6 * value) };
  const far = await run(lineJob({ position: '10 mT' }, { fit: { data, vary: [{ path: 'system.lines.0.area' }] } }));
  expect(valueOf(far, 'fit.p1')).toBeCloseTo(1e6, 4);
  expect(calls.find(({ area }) => area > 1.5).area).toBe(2);
  expect(valueOf(far, 'fit.evaluations')).toBeLessThan(40);

  const fit = { data: { values: values.map((value) => value / 2) }, vary: [{ path: 'system.frame.1' }] };
  expect(Math.abs(valueOf(await run(lineJob({ position: '10 mT' }, { fit })), 'fit.p1'))).toBeCloseTo(60, 6);
});

test('frozen choices keep a rough model smooth, and the optimum is computed afresh', async () => {
  const job = lineJob(start, { fit: fitOf(noisy(1, 0.05)) });
  const smooth = await run(job);
  calls.length = 0;
  const rough = await run({ ...job, options: { roughness: 1e-3 } });
  expect(calls.some(({ isFrozen }) => isFrozen)).toBe(true);
  expect(errorOf(rough, 'fit.width') / errorOf(smooth, 'fit.width')).toBeCloseTo(1, 2);
  expect(Math.abs(valueOf(rough, 'fit.width') - valueOf(smooth, 'fit.width'))).toBeLessThan(
    0.1 * errorOf(smooth, 'fit.width'),
  );
  expect(valuesOf(rough, 'absorption')).toEqual(
    valuesOf(await run({ ...rough.provenance.job, fit: undefined }), 'absorption'),
  );
});

test("a solver's own derivatives stand in for runs, and differences for those that it lacks", async () => {
  const data = { values: '3 1 4 5 cm-1', sigma: '0.1 cm-1' };
  const job = (names) => ({
    solver: 'curves',
    task: 'levels',
    system: { D: '2 cm-1', E: '1 cm-1' },
    fit: { data, vary: names.map((name) => ({ name, path: `system.${name}` })) },
  });
  calls.length = 0;
  const one = await run(job(['D']));
  expect(errorOf(one, 'fit.D')).toBeCloseTo(0.1 / Math.sqrt(6), 10);
  const runs = calls.splice(0).length;
  const both = await run(job(['D', 'E']));
  expect([valueOf(both, 'fit.D'), valueOf(both, 'fit.E')]).toEqual([expect.closeTo(3, 9), expect.closeTo(1, 9)]);
  expect(errorOf(both, 'fit.E')).toBeCloseTo(0.1 * Math.sqrt(6 / 17), 10);
  // The start, the trials and the run for the attachments: none for a Jacobian.
  expect(runs).toBeLessThanOrEqual(valueOf(one, 'fit.evaluations') / 2 + 2);
  expect(both.attachments['.txt']()).toBe('3,1,4,5');
});

test('a fit streams its best point', async () => {
  const stream = engineWith().stream(lineJob(start, { fit: fitOf(noisy(1, 0.05)) }));
  const events = await lastValueFrom(stream.pipe(toArray()));
  const best = events.filter(({ type }) => type === 'best');
  expect(best[0].parameters).toEqual([
    { name: 'position', value: 9.5, unit: 'mT' },
    { name: 'width', value: 1, unit: 'mT' },
  ]);
  expect(best.at(-1).objective).toBeLessThan(best[0].objective);
  expect(best.at(-1).parameters[1].value).toBe(valueOf(events.at(-1).result, 'fit.width'));
});

test.each(['inline', 'workers'])(
  'a timer gets through to a fit on %s, which then returns its best point',
  async (backend) => {
    const controller = new AbortController();
    const job = lineJob(start, { fit: fitOf(noisy(1, 0.05), { uncertainty: 'bootstrap', samples: 1e5 }) });
    const engine = engineWith({ backend, workers: 2 });
    const cancelled = (work, after) =>
      new Promise((done, error) =>
        engine.stream(work, { signal: after.signal }).subscribe({
          next: (event) =>
            event.type === 'result' ? done(event.result) : event.type === 'best' && after.onBest(event),
          error,
        }),
      );
    const late = await cancelled(job, {
      signal: controller.signal,
      onBest: ({ parameters }) =>
        Math.abs(parameters[0].value - 10.5) < 0.03 && setTimeout(() => controller.abort(), 200),
    });
    expect(late.warnings[0]).toMatch(/cancelled/);
    expect(valueOf(late, 'fit.position')).toBeCloseTo(10.5, 1);

    const soon = new AbortController();
    const early = await cancelled(job, { signal: soon.signal, onBest: () => soon.abort() });
    expect(early.warnings).toEqual([expect.stringMatching(/best point so far/)]);
    expect([valueOf(early, 'fit.position'), errorOf(early, 'fit.position')]).toEqual([9.5, NaN]);
    expect(early.variables.absorption.shape).toEqual([101]);
  },
);

test('non-negative least squares meets the conditions of an optimum', () => {
  const noise = normals(5);
  for (let trial = 0; trial < 100; trial++) {
    const [target, ...columns] = Array.from({ length: 6 }, () => Float64Array.from({ length: 7 }, noise));
    const { x } = solveNonNegative(columns, target, 4);
    const rest = target.map((value, i) => value - columns.reduce((sum, column, j) => sum + x[j] * column[i], 0));
    for (const [j, column] of columns.entries()) {
      const gain = column.reduce((sum, value, i) => sum + value * rest[i], 0);
      if (j < 4) expect(x[j]).toBeGreaterThanOrEqual(0);
      expect(x[j] === 0 ? Math.max(0, gain) : gain).toBeCloseTo(0, 9);
    }
  }
});

test('64 Sobol points fill each axis, and the cells of the first two, evenly', () => {
  const noise = normals(1);
  const points = sobolPoints(64, 12, () => Math.abs(noise()) % 1);
  for (let d = 0; d < 12; d++) expect(new Set(points.map((point) => Math.floor(64 * point[d]))).size).toBe(64);
  expect(new Set(points.map(([x, y]) => 8 * Math.floor(8 * x) + Math.floor(8 * y))).size).toBe(64);
});

test.each([
  ['D / 3', 2, 'cm-1'],
  ['-w^2 + 2^3^2 / (1 - -1) * 1e-1', 25.35, ''],
  ['D + A', 6 + 29979.2458 / 29979.2458, 'cm-1'],
  ['A / D', 1 / 6, ''],
  ['(D^2 + 0*D*A)^0.5', 6, 'cm-1'],
  ['1 / t', 0.25, '(ns)-1'],
])('%s is evaluated with its units', (text, value, unit) => {
  const parameters = Object.entries({ D: 'cm-1', A: 'MHz', w: '', t: 'ns' }).map(([name, unit]) => ({ name, unit }));
  const expression = parseExpression(text, parameters);
  expect([expression.evaluate([6, 29979.2458, 0.5, 4]), expression.unit]).toEqual([expect.closeTo(value, 12), unit]);
});

import { JobError } from '@spindrift/core';
import { expect, test } from 'vitest';
import { BACKENDS, engineWith, FIELD, lineJob, lorentz, POSITION, valuesOf, WIDTH } from './support.js';

const run = (job, options?) => engineWith({ backend: 'inline' }).run(job, options);
const line = { position: '10 mT' };
const twoWay = lineJob(line, {
  sweep: [
    { ...POSITION, values: { from: '8 mT', to: '120 G', points: 3 } },
    { ...WIDTH, values: ['1 mT', '20 G'] },
    { name: 'area', path: 'system.lines.*.area', values: [3, 5], with: 'width' },
  ],
});

test('variables gain the dimensions that they depend on, the first being the slowest', async () => {
  const result = await run(twoWay);
  const { absorption, field, lineArea, position, width, area } = result.variables;
  expect(absorption).toMatchObject({ dims: ['position', 'width', 'field'], shape: [3, 2, 101] });
  const expected = [8, 10, 12].flatMap((at) => [
    ...FIELD.map((x) => 3 * lorentz(x, at, 1)),
    ...FIELD.map((x) => 5 * lorentz(x, at, 2)),
  ]);
  expect([...absorption.values]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  expect(field.dims).toEqual(['field']);
  expect(lineArea).toMatchObject({ dims: ['width', 'line'], values: Float64Array.of(3, 5) });
  expect(position).toMatchObject({ dims: ['position'], unit: 'mT', values: Float64Array.of(8, 10, 12) });
  expect([...width.values]).toEqual([1, expect.closeTo(2, 12)]);
  expect(area.dims).toEqual(['width']);
  expect(JSON.parse(JSON.stringify(result)).variables.absorption.values).toHaveLength(606);
  expect((await run(result.provenance.job)).variables).toEqual(result.variables);
  expect(result.provenance.job.experiment.gain).toBe(1);
});

test('points that are themselves parallel give the same numbers on any number of threads', async () => {
  const system = { count: 20, milliseconds: 2, operations: 1e9 };
  const heavy = {
    solver: 'toil',
    task: 'sum',
    system,
    sweep: [{ name: 'count', path: 'system.count', values: [20, 21] }],
  };
  const nested = { ...heavy, task: 'twice', system: { count: 1 } };
  const results = [];
  for (const options of BACKENDS) {
    const engine = engineWith(options);
    const sums = [await engine.run(heavy), await engine.run(nested)];
    results.push([(await engine.run(twoWay)).variables, ...sums.map((sum) => valuesOf(sum, 'sum'))]);
    // Two points keep five threads busy only if their units are spread.
    const threads = new Set(valuesOf(sums[0], 'threads').filter((id) => id > 0));
    expect(threads.size).toBe(options.workers ?? 0);
  }
  for (const result of results) expect(result).toEqual(results[0]);
});

test('a point that fails gives missing values and a warning', async () => {
  const result = await run(lineJob(line, { sweep: [{ ...WIDTH, values: '0 1 30 40 60 mT' }] }));
  const peaks = [0, 1, 2, 3, 4].map((point) => result.variables.absorption.values[101 * point + 50]);
  expect(peaks).toEqual([NaN, 1, 1, 1, NaN]);
  expect(result.variables.field.dims).toEqual(['field']);
  expect(result.warnings).toEqual([
    expect.stringMatching(/^at width = 0 mT: no values.*must be positive/),
    'at width = 30 mT and 1 more point: a broad line',
    'at width = 60 mT: no values, since the line is too broad',
  ]);
  await expect(run(lineJob(line, { sweep: [{ ...WIDTH, values: '60 70 mT' }] }))).rejects.toThrow('too broad');
});

test('strings become labels, files are read for each point, and shorter lists are padded', async () => {
  const files = { '4 K.json': '[1, 2]', '9 K.json': '[3, 4, 5]' };
  const sweep = [{ name: 'run', path: 'experiment.file', values: Object.keys(files) }];
  const engine = engineWith({ backend: 'workers', workers: 2 });
  const { variables, warnings } = await engine.run({ solver: 'curves', task: 'reduction', sweep }, { files });
  expect(variables.run.labels).toEqual(Object.keys(files));
  expect(variables.signal).toMatchObject({ shape: [2, 3], values: Float64Array.of(1, 2, NaN, 3, 4, 5) });
  expect([...variables.signal.error]).toEqual([0.5, 0.5, NaN, 0.5, 0.5, 0.5]);
  for (const name of ['time', 'signal']) expect(variables[name].dims).toEqual(['run', 'timePoint']);
  expect(warnings).toEqual(['the counts are raw']);
});

test('a path may lead into a default, and a log range keeps whole numbers whole', async () => {
  const sweep = [
    { name: 'tilt', path: 'system.frame.1', values: ['60 deg'] },
    { name: 'order', path: 'options.order', values: { from: 1, to: 1000, points: 4, spacing: 'log' } },
  ];
  const result = await run(lineJob(line, { sweep }));
  expect(valuesOf(result, 'order')).toEqual([1, 10, 100, 1000]);
  expect(result.variables.absorption.shape).toEqual([1, 4, 101]);
  expect(result.variables.absorption.values[50]).toBeCloseTo(0.5, 12);
  expect(result.warnings).toEqual([]);
});

test('with a fit, every point is fitted, and with nothing to vary the residual is mapped', async () => {
  const data = { name: 'x', values: FIELD.map((x) => lorentz(x, 10.5, 1)) };
  const offsets = [{ name: 'offset', path: 'experiment.offset', values: '-1 0 1 mT' }];
  const engine = engineWith({ backend: 'workers', workers: 2 });
  const fits = await engine.run(lineJob(line, { fit: { data, vary: [POSITION] }, sweep: offsets }));
  expect(valuesOf(fits, 'fit.position')).toEqual([9.5, 10.5, 11.5].map((value) => expect.closeTo(value, 8)));
  expect(fits.variables['fit.position'].error).toHaveLength(3);
  expect(fits.plots[0]).toMatchObject({ kind: 'lines', x: 'offset', y: ['fit.position'] });

  const survey = await run(lineJob(line, { fit: { data, vary: [] }, sweep: [{ ...POSITION, values: '10 10.5 mT' }] }));
  const ssr = FIELD.reduce((sum, x) => sum + (lorentz(x, 10, 1) - lorentz(x, 10.5, 1)) ** 2, 0);
  expect(valuesOf(survey, 'fit.x.ssr')).toEqual([expect.closeTo(ssr, 10), expect.closeTo(0, 20)]);
});

test('an inline sweep of points without units can be cancelled', async () => {
  const sweep = [{ name: 'rate', path: 'system.rate', values: { from: '1 1/us', to: '2 1/us', points: 3e6 } }];
  const job = { solver: 'curves', task: 'decay', experiment: { time: '1 us' }, sweep };
  await expect(run(job, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a result too large for the machine is refused after the first point', async () => {
  const job = lineJob(line, { sweep: [{ ...WIDTH, values: { from: '1 mT', to: '2 mT', points: 1e5 } }] });
  await expect(engineWith({ backend: 'inline', memoryBytes: 1e8 }).run(job)).rejects.toThrow(
    /sweep is too large.*160 MB/,
  );
});

test.each([
  [[{ name: 'w', path: 'system.lines.0.widht', values: ['1 mT'] }], /^sweep.0.path: .*did you mean width/],
  [[{ name: 'w', path: 'system.lines.3.width', values: ['1 mT'] }], /^sweep.0.path: .*has no entry "3"/],
  [[{ ...WIDTH, values: ['1 K', '2 K'] }], /^sweep.0.values: .*not a unit of a magnetic field/],
  [[{ ...WIDTH, values: ['1 mT', '2 MHz'] }], /^sweep.0.values: .*not a unit of a magnetic field/],
  [[{ ...WIDTH, values: ['1 mT', 2] }], /^sweep.0.values.1: .*wrong unit/],
  [[{ ...WIDTH, name: 'field', values: ['1 mT'] }], /^sweep.0.name: .*already has field/],
  [[{ ...WIDTH, values: ['1 mT'], with: 'x' }], /^sweep.0.with/],
  [
    [
      { ...WIDTH, values: '1 2 mT' },
      { ...POSITION, values: '1 mT', with: 'width' },
    ],
    /has 1 values, but width has 2/,
  ],
  [
    [
      { ...WIDTH, values: '1 mT' },
      { ...WIDTH, name: 'w', values: '1 mT' },
    ],
    /already swept/,
  ],
  [[{ ...WIDTH, value: '1 mT' }], /^sweep.0.value: unknown key; did you mean values/],
  [[{ ...WIDTH, values: { from: '1 mT', to: '2 mT', points: 1e9 } }], /^sweep.0.values.points/],
])('check refuses %j', async (sweep, message) => {
  const error = await engineWith()
    .check(lineJob(line, { sweep }))
    .catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

// Data sets of a fit, with the real readers.
import { JobError, variable, withValue } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine } from '../dist/index.node.js';
import { expect, test } from 'vitest';
import curves from './fixtures/curves.mjs';
import { errorOf, FIELD, grid, lineJob, lorentz, normals, POSITION, valueOf, valuesOf, WIDTH } from './support.js';

/** Holds a line at 1.05 T/GHz, and knows its frequency. */
const instrument = {
  name: 'instrument',
  summary: '',
  extensions: ['epr'],
  read({ bytes }) {
    const frequency = Number(new TextDecoder().decode(bytes));
    const along = (values, unit) =>
      variable({ dims: ['field'], shape: [101], unit, values: Float64Array.from(values) });
    const field = FIELD.map((x) => x * frequency);
    return {
      variables: {
        field: along(field, 'mT'),
        spectrum: along(
          field.map((x) => lorentz(x, 10.5 * frequency, 1)),
          '1',
        ),
        frequency: variable({ dims: [], shape: [], unit: 'GHz', values: Float64Array.of(frequency) }),
      },
    };
  },
};
const engine = createEngine({ plugins: [curves], readers: [...readers, instrument], backend: 'inline' });
const run = (job, files = {}) => engine.run(job, { files });
const text = (rows) => rows.map((row) => row.join(' ')).join('\n');
const columns = (...specs) => specs.map((spec) => ({ name: spec.split(' ')[0], unit: spec.split(' ')[1] }));
const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
const start = { position: '10 mT' };
const RATE = { name: 'rate', path: 'system.rate' };
const decayJob = (fit) => ({ solver: 'curves', task: 'decay', system: { rate: '1 1/us' }, fit });
const withChanges = (job, { provenance }) =>
  provenance.fitted.reduce((changed, { path, value }) => withValue(changed, path, value), job);

test('a table gives the axis, in its own unit and order, less what is missing or left out', async () => {
  const rows = FIELD.toReversed().map((x) => [10 * x, 'x', 2 * lorentz(x, 10.5, 1) + 1 + (0.3 * (x - 10)) / 8]);
  rows[50][2] = 'nan';
  for (const spoilt of [0, 30, 31]) rows[spoilt][2] = 99;
  const data = {
    name: 'x',
    file: 'a',
    columns: columns('field G', 'skip', 'absorption'),
    scale: true,
    baseline: 1,
    range: '2 18 mT',
    exclude: ['13.7 14 mT'],
  };
  const result = await run(lineJob(start, { experiment: undefined, fit: { data, vary: [POSITION] } }), {
    a: text(rows),
  });
  expect(['position', 'x.scale', 'x.baseline'].flatMap((name) => valuesOf(result, `fit.${name}`))).toEqual(
    near([10.5, 2, 1, 0.3]),
  );
  expect(result.variables['fit.x.field']).toMatchObject({ dims: ['xPoint'], shape: [78], unit: 'G' });
  expect(valuesOf(result, 'fit.x.model')).toEqual(near(valuesOf(result, 'fit.x.data')));
  expect(result.variables.field.shape).toEqual([81]);
  expect(result.plots).toEqual([{ kind: 'fit', set: 'x', x: 'fit.x.field' }]);
});

test('an axis that must be uniform is covered and interpolated', async () => {
  const rows = grid(2, 4.4, 90).map((u) => [u * u, lorentz(u * u, 10.5, 1)]);
  const fit = { data: { file: 'a', columns: columns('field', 'absorption') }, vary: [POSITION, WIDTH] };
  const result = await run(lineJob(start, { options: { uniform: true }, fit }), { a: text(rows) });
  expect([valueOf(result, 'fit.position'), valueOf(result, 'fit.width')]).toEqual(near([10.5, 1], 4));
  expect(result.variables.field.shape).toEqual([101]);
});

test('instruments fill the keys that the job leaves out, each for its own set, also when the result runs again', async () => {
  const files = { 'x.epr': '1', 'q.epr': '4' };
  const fit = { data: [{ file: 'x.epr' }, { file: 'q.epr' }], vary: [POSITION] };
  const result = await run(lineJob(start, { experiment: {}, fit }), files);
  expect(valueOf(result, 'fit.position')).toBeCloseTo(10.5, 8);
  expect(valueOf(await run(result.provenance.job, files), 'fit.data1.ssr')).toBeLessThan(1e-12);
  const own = await run(
    lineJob(start, { experiment: { frequency: '1.05 GHz' }, fit: { ...fit, data: fit.data[0] } }),
    files,
  );
  expect(valueOf(own, 'fit.position')).toBeCloseTo(10, 8);
});

test('a stored result is data', async () => {
  const stored = JSON.stringify(await run(lineJob({ position: '10.5 mT' })));
  const result = await run(lineJob(start, { fit: { data: { file: 'a.json' }, vary: [POSITION] } }), {
    'a.json': stored,
  });
  expect(valueOf(result, 'fit.position')).toBeCloseTo(10.5, 8);
  expect(valueOf(result, 'fit.degreesOfFreedom')).toBe(201);
  expect(result.plots[0].series).toEqual(['fit.data0.variable']);
});

test('with two coordinates each row is compared at its own', async () => {
  const rows = [
    [2, 100],
    [1, 700],
    [2, 900],
    [5, 100],
    [1, 300],
  ].map(([kelvin, ns]) => [kelvin, ns, Math.exp(-0.7e-3 * ns * kelvin), 0.01]);
  const data = { name: 'x', file: 'a', columns: columns('temperature', 'time ns', 'signal', 'sigma') };
  const result = await run(decayJob({ data, vary: [RATE] }), { a: text(rows) });
  const information = rows.reduce((sum, [kelvin, ns, signal]) => sum + ((1e-3 * ns * kelvin * signal) / 0.01) ** 2, 0);
  expect([valueOf(result, 'fit.rate'), errorOf(result, 'fit.rate')]).toEqual(near([0.7, information ** -0.5]));
  expect(result.variables.signal.shape).toEqual([3, 4]);
  expect(result.plots[0]).toMatchObject({ x: 'fit.x.time', series: ['fit.x.temperature'] });
});

test('labels select entries, in a column and in "at"', async () => {
  const job = (data) => ({
    solver: 'curves',
    task: 'levels',
    system: { D: '2 cm-1' },
    fit: { data, vary: [{ path: 'system.D' }, { path: 'system.E' }] },
  });
  const filed = await run(job({ file: 'a', columns: columns('level', 'energy GHz') }), {
    a: `d ${5 * 29.9792458}\nb 29.9792458\na ${3 * 29.9792458}`,
  });
  expect([valueOf(filed, 'fit.p1'), valueOf(filed, 'fit.p2')]).toEqual(near([3, 29979.2458], 5));
  expect(filed.variables['fit.p2'].unit).toBe('MHz');
  expect(filed.variables['fit.data0.ssr'].unit).toBe('GHz2');
  expect(filed.variables.level.labels).toEqual(['d', 'b', 'a']);
  const inline = await run(job({ values: ['5 cm-1', '1 cm-1'], at: ['d', 1], sigma: '1 GHz' }));
  expect(valueOf(inline, 'fit.p1')).toBeCloseTo(3, 7);
  expect(inline.variables['fit.data0.level'].labels).toEqual(['d', 'b']);
});

test('another job may give the data, and its numbers may be varied', async () => {
  const counts = JSON.stringify(grid(0, 9, 10).map((t) => 100 * Math.exp(-0.3 * t) + 7));
  const data = { name: 'run', from: { task: 'reduction', experiment: { file: 'counts' } }, scale: true };
  const job = decayJob({ data, vary: [RATE, { name: 'floor', path: 'fit.data.run.from.experiment.background' }] });
  const result = await run(job, { counts });
  expect([valueOf(result, 'fit.rate'), valueOf(result, 'fit.floor')]).toEqual(near([0.3, 7]));
  expect(valuesOf(result, 'temperature')).toEqual([1]);
  expect(valueOf(result, 'fit.chiSquare')).toBeLessThan(1e-10);
  expect(result.warnings).toEqual(['the counts are raw']);
  expect(withChanges(job, result).fit.data.from.experiment).toEqual({
    file: 'counts',
    background: expect.closeTo(7, 7),
  });
});

test('binomial counts are fitted by their deviance', async () => {
  const rows = [
    [1, 380, 1000],
    [3, 41, 1000],
    [6, 4, 2000],
    [12, 0, 5000],
  ];
  const deviance = (rate) =>
    rows.reduce((sum, [t, k, n]) => {
      const expected = n * Math.exp(-rate * t);
      return sum + 2 * ((k && k * Math.log(k / expected)) + (n - k) * Math.log((n - k) / (n - expected)));
    }, 0);
  const data = { file: 'a', columns: columns('time', 'events', 'trials'), likelihood: 'binomial' };
  const result = await run(decayJob({ data, vary: [RATE], uncertainty: 'bootstrap' }), { a: text(rows) });
  const [rate, error] = [valueOf(result, 'fit.rate'), errorOf(result, 'fit.rate')];
  expect(valueOf(result, 'fit.chiSquare')).toBeCloseTo(deviance(rate), 8);
  for (const sign of [1, -1]) expect(deviance(rate + sign * error) - deviance(rate)).toBeCloseTo(1, 1);
  expect((valueOf(result, 'fit.rate.high') - valueOf(result, 'fit.rate.low')) / error / 3.92).toBeCloseTo(1, 0.5);
});

test('each component has its own scale, which is never negative', async () => {
  const components = [6, 10, 14].map((at) => ({ lines: [{ position: `${at} mT` }] }));
  const job = (third) => {
    const values = FIELD.map((x) => 2 * lorentz(x, 6.5, 1) + 5 * lorentz(x, 10, 1) + third * lorentz(x, 14, 1));
    const fit = {
      data: { name: 'x', values, scale: 'each' },
      vary: [{ path: 'system.components.0.lines.0.position' }],
    };
    return lineJob([], { system: { components }, fit });
  };
  const result = await run(job(1));
  expect(result.variables['fit.x.scale'].dims).toEqual(['component']);
  expect([...valuesOf(result, 'fit.x.scale'), valueOf(result, 'fit.p1')]).toEqual(near([2, 5, 1, 6.5]));
  const clipped = await run(job(-1));
  expect(valuesOf(clipped, 'fit.x.scale')[2]).toBe(0);
  expect(clipped.warnings).toEqual(['x.scale.2 is at its lower bound, zero']);
});

test.each([
  ['integral', 'mT', (x) => Math.atan((x - 10.5) / 2) * 2 + Math.atan(10.5 / 2) * 2],
  ['derivative', '1/mT', (x) => (-(x - 10.5) / 2) * lorentz(x, 10.5, 2) ** 2],
])('the %s is taken of both sides', async (transform, unit, exact) => {
  const data = { name: 'x', values: FIELD.map((x) => lorentz(x, 10.5, 2)), transform };
  const result = await run(lineJob(start, { fit: { data, vary: [POSITION, WIDTH] } }));
  expect(valueOf(result, 'fit.width')).toBeCloseTo(2, 7);
  expect(result.variables['fit.x.data'].unit).toBe(unit);
  expect(valuesOf(result, 'fit.x.data')).toEqual(near(FIELD.map(exact), 2));
});

test('sets are balanced as `combine` and `weight` say', async () => {
  const noise = normals(1);
  const sets = [
    [1, 20, 0.05],
    [1.1, 50, 0.2],
  ].map(([level, count, size]) => Array.from({ length: count }, () => level + size * noise()));
  const ssr = (k, level) => sets[k].reduce((sum, value) => sum + (value - level) ** 2, 0);
  const objectives = {
    likelihood: (x) => 20 * Math.log(ssr(0, x)) + 2 * 50 * Math.log(ssr(1, x)),
    product: (x) => Math.log(ssr(0, x)) + 2 * Math.log(ssr(1, x)),
    sum: (x) => ssr(0, x) + 2 * ssr(1, x),
  };
  for (const [combine, objective] of Object.entries(objectives)) {
    const data = sets.map((values, k) => ({
      values,
      weight: k + 1,
      experiment: { time: { from: '0 us', to: '1 us', points: values.length } },
    }));
    const job = {
      ...decayJob({ data, vary: [{ path: 'system.amplitude' }], combine, tolerance: 1e-12 }),
      system: { rate: 0 },
    };
    const least = grid(0.9, 1.2, 3001).reduce((a, b) => (objective(a) < objective(b) ? a : b));
    expect(Math.abs(valueOf(await run(job), 'fit.p1') - least)).toBeLessThan(1e-4);
  }
  const data = { values: [1, 2, 100], weight: [3, 1, 0], experiment: { time: '1 2 3 us' } };
  const each = await run({ ...decayJob({ data, vary: [{ path: 'system.amplitude' }] }), system: { rate: 0 } });
  expect([valueOf(each, 'fit.p1'), valueOf(each, 'fit.degreesOfFreedom')]).toEqual(near([1.25, 1], 4));
});

test('ties, lists of paths and defaults are fitted, and written back in the units of the job', async () => {
  const values = FIELD.map((x) => 0.5 * (0.3 * lorentz(x, 7, 1.4) + 0.7 * lorentz(x, 14, 1.4)));
  const job = lineJob([{ position: '68 G', area: 0.4 }, { position: '0.013 T' }], {
    fit: {
      data: { values },
      vary: [
        POSITION,
        { name: 'width', path: 'system.lines.*.width' },
        { name: 'share', path: 'system.lines.0.area' },
        { name: 'gain', path: 'experiment.gain' },
      ],
      tie: [
        { path: 'system.lines.1.position', equals: '2 * position' },
        { path: 'system.lines.1.area', equals: '1 - share' },
      ],
    },
  });
  const result = await run(job);
  expect(result.variables['fit.position'].unit).toBe('G');
  const written = withChanges(job, result);
  expect(written.system.lines).toEqual([
    { position: '70 G', width: '1.4 mT', area: 0.3 },
    { position: '0.014 T', width: '1.4 mT', area: 0.7 },
  ]);
  expect(written.experiment.gain).toBe(0.5);
  expect(result.provenance.job.system.lines[1].area).toBeCloseTo(0.7, 9);

  const tilted = lineJob(start, {
    system: { lines: [start], frame: '0 50 0 deg' },
    fit: { data: { values: FIELD.map((x) => lorentz(x, 10, 1) / 2) }, vary: [{ path: 'system.frame.1' }] },
  });
  expect((await run(tilted)).provenance.fitted).toEqual([{ path: ['system', 'frame'], value: '0 60 0 deg' }]);
});

test("a set's own numbers are varied apart from the job's, even within a list that it inherits", async () => {
  const data = [
    [1, 0],
    [2, 0.3],
  ].map(([width, offset], k) => ({ name: 'ab'[k], values: FIELD.map((x) => lorentz(x, 10.5 - offset, width)) }));
  const vary = [
    POSITION,
    WIDTH,
    { name: 'other', path: 'fit.data.b.system.lines.0.width' },
    { name: 'offset', path: 'fit.data.b.experiment.offset' },
  ];
  const job = lineJob(start, { fit: { data, vary, combine: 'sum' } });
  const fitted = (result) => vary.map(({ name }) => valueOf(result, `fit.${name}`));
  const result = await run(job);
  expect(fitted(result)).toEqual(near([10.5, 1, 2, 0.3]));
  const written = withChanges(job, result);
  written.system.lines[0].position = '10.2 mT';
  written.fit.data[1].system.lines[0].position = '10.2 mT';
  expect(fitted(await run(written))).toEqual(near([10.5, 1, 2, 0.3]));
});

test('a set may have another task, which takes only the keys that it knows', async () => {
  const data = [
    { values: FIELD.map((x) => lorentz(x, 10, 2)), sigma: 0.1 },
    {
      name: 'b',
      task: 'decay',
      system: { rate: '1 1/us' },
      experiment: { time: '1 us' },
      values: [2 / Math.E],
      sigma: 0.1,
    },
  ];
  const tie = [{ path: 'fit.data.b.system.amplitude', equals: 'width / position * 10' }];
  const result = await run(lineJob(start, { fit: { data, vary: [POSITION, WIDTH], tie } }));
  expect(valueOf(result, 'fit.chiSquare')).toBeLessThan(1e-12);
  expect(result.warnings).toEqual(['b: its task does not know system.lines, and leaves it out']);
});

test('a sweep over files fits each', async () => {
  const files = Object.fromEntries(
    [9.5, 10.5].map((at) => [`${at}K.txt`, text(FIELD.map((x) => [x, lorentz(x, at, 1)]))]),
  );
  const fit = { data: { file: '', columns: columns('field', 'absorption') }, vary: [POSITION] };
  const sweep = [{ name: 'run', path: 'fit.data.data0.file', values: ['lost.txt', ...Object.keys(files)] }];
  const result = await run(lineJob(start, { fit, sweep }), files);
  expect(valuesOf(result, 'fit.position')).toEqual([NaN, ...near([9.5, 10.5])]);
  expect(result.warnings).toEqual([expect.stringMatching(/^at run = lost.txt: no values.*cannot read lost.txt/)]);
});

const table = { file: 'a', columns: columns('field', 'absorption') };
const tie = (equals, path = WIDTH.path) => ({ tie: [{ path, equals }] });
test.each([
  [{ vary: [{ path: 'system.lines.0.widht' }] }, /^fit.vary.0.path: .*did you mean width/],
  [{ vary: [{ path: 'sytem.lines' }] }, /^fit.vary.0.path: .*did you mean system/],
  [{ vary: [{ path: 'system.lines.N.width' }] }, /^fit.vary.0.path: .*no entry "N"/],
  [{ vary: [{ path: 'fit.data.nope.experiment.gain' }] }, /^fit.vary.0.path: .*expected data0/],
  [{ vary: [{ path: 'system.frame' }] }, /not one number; .*system.frame.0/],
  [{ vary: [{ path: 'options.order' }] }, /^fit.vary.0: p1 cannot be varied: .*whole number/],
  [
    { vary: [{ ...POSITION, from: '11 mT' }] },
    /^fit.vary.0.from: the start of position, "10 mT", is outside its bounds/,
  ],
  [{ vary: [{ ...POSITION, to: '11 s' }] }, /^fit.vary.0.to: .*wrong unit/],
  [{ vary: [{ ...POSITION, to: '11 GHz' }] }, /^fit.vary.0.to: .*wrong unit/],
  [{ vary: [{ ...POSITION, to: 11 }] }, /^fit.vary.0.to: .*wrong unit/],
  [{ vary: [{ path: 'experiment.offset', spacing: 'log' }] }, /^fit.vary.0.spacing/],
  [{ vary: [POSITION, { path: POSITION.path }] }, /varied twice/],
  [{ vary: [{ ...POSITION, name: 'aic' }] }, /^fit.vary.0.name/],
  [{ method: 'global' }, /^fit.vary.0: .*needs both/],
  [{ method: 'simplx' }, /^fit.method: .*did you mean simplex/],
  [tie('position', POSITION.path), /^fit.tie.0.path: .*both varied and tied/],
  [tie('position^2'), /^fit.tie.0.equals: has the wrong unit/],
  [tie('position + 1'), /^fit.tie.0.equals: cannot add/],
  [tie('postion'), /did you mean position/],
  [tie('position; 1'), /cannot go on with ";"/],
  [tie('-position'), /^fit.tie.0: sets .*must be positive/],
  [{ data: { ...table, baseline: 2 } }, /fewer points than unknowns: 3 against 4/],
  [{ data: { ...table, sclae: true } }, /^fit.data.sclae: .*did you mean scale/],
  [{ data: [{ ...table, experiment: { gian: 1 } }] }, /^fit.data.0.experiment.gian: .*did you mean gain/],
  [{ data: { ...table, experiment: { gain: 1, 5: null } } }, /decimal point/],
  [{ data: { ...table, values: [1] } }, /exactly one of file, values and from/],
  [{ data: { ...table, scale: 'each' } }, /^fit.data.scale: .*needs system.components/],
  [{ data: { ...table, range: '50 60 mT' } }, /^fit.data.range: leaves no point/],
  [{ data: { ...table, sigma: [1, 2] } }, /^fit.data.sigma: has 2 values/],
  [{ data: { ...table, variable: 'absorbtion' } }, /^fit.data.variable: .*did you mean absorption/],
  [{ data: { ...table, solver: 'magnetism' } }, /^fit.data.solver: .*@spindrift\/magnetism/],
  [{ data: { file: 'a', columns: columns('feld', 'absorption') } }, /^fit.data.columns.0.name: .*did you mean field/],
  [
    { data: { file: 'a', columns: columns('field K', 'absorption') } },
    /^fit.data: the data give experiment.field.*not a unit/,
  ],
  [{ data: { file: 'a' } }, /^fit.data.file: .*say in "columns"/],
  [{ data: { file: 'b' } }, /^fit.data.file: cannot read b/],
])('check refuses %j', async (change, message) => {
  const job = lineJob(start, { fit: { data: table, vary: [POSITION], ...change } });
  const error = await engine.check(job, { files: { a: '9 0.5\n10 1\n11 0.5' } }).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ values: [1, 2] }, /^fit.data: has 2 values, but absorption has 101/],
  [{ values: [1, 2], at: [0, 101] }, /^fit.data.at.1: absorption has only 101/],
  [{ values: '1 2 K', at: [0, 1] }, /^fit.data: the data are in K/],
])('the first evaluation refuses %j', async (data, message) => {
  await expect(run(lineJob(start, { fit: { data, vary: [POSITION] } }))).rejects.toThrow(message);
});

test('a key without a value starts at zero, unless its bounds exclude that', async () => {
  const job = (bounds) =>
    decayJob({ data: { values: [1, 2], experiment: { time: '1 2 us' } }, vary: [{ path: 'system.idle', ...bounds }] });
  expect(valueOf(await run(job({ from: 0 })), 'fit.p1')).toBe(0);
  await expect(run(job({ from: 1 }))).rejects.toThrow('system.idle has no value to start from');
});

test('the schema describes fit and sweep', () => {
  const { fit, sweep } = engine.schema().properties;
  expect(fit.properties.method.enum).toContain('global');
  expect(sweep.items.required).toEqual(['name', 'path', 'values']);
});

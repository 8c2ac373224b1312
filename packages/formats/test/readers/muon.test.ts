import { JobError } from '@spindrift/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMuonRun } from '../../src/index.js';
import { hdf4, hdf5, psiBin, psiMdu } from '../muon-writers.js';
import { contents, damaged, read, refusal } from './support.js';

const HISTOGRAMS = [0, 100].map((offset) => Array.from({ length: 10 }, (_, bin) => (bin < 2 ? 0 : offset + bin)));
const COUNTS = HISTOGRAMS.flat();
const TWO_PERIODS = [...COUNTS, ...COUNTS.map((count) => 2 * count)];
const EDGES = Float32Array.from({ length: 11 }, (_, i) => 0.016 * i);
const runOf = (bytes) => readMuonRun(bytes, () => undefined);

const FILES = {
  'a.bin': psiBin(HISTOGRAMS, { t0: [2, 3] }),
  'a.mdu': psiMdu(HISTOGRAMS, { version: 'T5', code: 200, factor: 2, t0: 1 }),
  '1.nxs': hdf4({
    NXentry: { switching_states: { values: [2] } },
    NXlog: { temperature: { values: [1.5] } },
    NXSample: { temperature: { values: [4.5] }, magnetic_field: { values: [20] } },
    NXdetector: { deadtimes: { values: [0.25, 0.5] } },
    NXbeam: { frames: { values: [5000] } },
    NXdata: {
      counts: { values: TWO_PERIODS, shape: [4, 10], attributes: { t0_bin: 3, first_good_bin: 5, last_good_bin: 10 } },
      resolution: { values: [16000] },
      corrected_time: { values: [-0.03125, 0.1] },
      grouping: { values: [2, 1] },
    },
  }),
  '2.nxs': await hdf5({
    'detector_1/counts': {
      data: Int32Array.from(TWO_PERIODS),
      shape: [2, 2, 10],
      attributes: { t0_bin: 3, first_good_bin: 5, last_good_bin: 10 },
    },
    'instrument/detector_1/raw_time': { data: EDGES },
    'instrument/detector_1/corrected_time': { data: Float32Array.of(-0.03125, 0.1) },
    'instrument/detector_1/dead_time': { data: Float32Array.of(0.25, 0.5, 0.25, 0.5) },
    'instrument/detector_1/grouping': { data: Int32Array.of(2, 1, 2, 1) },
    'periods/good_frames': { data: Int32Array.of(5000, 5000) },
    good_frames: { data: Int32Array.of(10000) },
    'sample/temperature': { data: Float32Array.of(4.5) },
    'sample/magnetic_field': { data: Float32Array.of(20) },
  }),
};

test.each(['run.bin', 'run.dat', 'run.nxs', 'run'])(
  'a PSI .bin named %s gives its counts and set points',
  async (name) => {
    expect(contents(await read({ [name]: FILES['a.bin'] }))).toMatchObject({
      'counts 1': COUNTS,
      't0 1': [2, 3],
      'binWidth ns': [expect.closeTo(1.25, 12)],
      'temperature K': [5],
      'field mT': [10],
    });
  },
);

test('a stored bin width stands over the code, and the last good bin is clipped', async () => {
  const run = await runOf(psiBin(HISTOGRAMS, { t0: [2, 3], binWidth: 1 / 1024, field: 'n/a' }));
  expect(run).toMatchObject({ binWidth: 1e-6 / 1024, firstGood: [3, 4], lastGood: [9, 9], field: undefined });
});

test.each([
  ['T5', 200, 2, 0.1953125, []],
  ['T4', 25, 2, 0.0244140625, [expect.stringMatching(/T4.*unconfirmed/)]],
  ['M3', 10, 3, 0.3125, [expect.stringMatching(/M3.*unconfirmed/)]],
])('a PSI .mdu of the kind %s', async (version, code, factor, width, warnings) => {
  const result = await read({ 'a.mdu': psiMdu(HISTOGRAMS, { version, code, factor, t0: 1 }) });
  expect(contents(result)).toMatchObject({
    'counts 1': COUNTS,
    't0 1': [3, 3],
    'binWidth ns': [expect.closeTo(width, 12)],
    'temperature K': [0.3],
    'field mT': [500],
  });
  expect(result.warnings).toEqual(warnings);
});

test.each(['1.nxs', '2.nxs'])('ISIS NeXus %s, with two periods', async (name) => {
  const { counts, ...run } = await runOf(FILES[name]);
  expect([...counts]).toEqual(TWO_PERIODS);
  expect(run).toEqual({
    periods: 2,
    detectors: 2,
    bins: 10,
    binWidth: 16e-9,
    origin: -31.25e-9,
    t0: [2, 2],
    firstGood: [4, 4],
    lastGood: [9, 9],
    deadTimes: [
      [0.25e-6, 0.5e-6],
      [0.25e-6, 0.5e-6],
    ],
    grouping: [
      [2, 1],
      [2, 1],
    ],
    goodFrames: [5000, 5000],
    temperature: 4.5,
    field: 2,
  });
});

test('a NeXus file converted by musrfit counts its bins from 0', async () => {
  const bytes = await hdf5({
    'detector_1/counts': { data: Int32Array.from(COUNTS), shape: [2, 10] },
    'detector_1/raw_time': { data: EDGES.subarray(0, 10) },
    'instrument/detector_1/time_zero_bin': { data: Int32Array.of(3, 4) },
    'instrument/detector_1/last_good_bin': { data: Int32Array.of(10, 8) },
    'sample/magnetic_field_1': { data: Float32Array.of(69) },
  });
  expect(await runOf(bytes)).toMatchObject({
    periods: 1,
    t0: [3, 4],
    lastGood: [9, 8],
    field: 6.9,
    grouping: undefined,
    origin: undefined,
  });
});

test('event data are refused by name, and a text that begins like a run stays a table', async () => {
  const events = await hdf5({ 'detector_1/event_id': { data: Int32Array.of(1, 2) } });
  expect(await refusal(read({ 'e.nxs': events }))).toMatch(/^e\.nxs: holds only event data/);
  expect(await refusal(read({ 'e.nxs': '1 2\n' }))).toMatch(/does not begin like a muon run/);
  expect((await read({ 'a.txt': 'T5 sample\n1 2\n3 4\n' })).provenance.reader).toBe('table');
});

test.each(Object.keys(FILES))('%s is refused when cut short', async (name) => {
  for (const share of [0.1, 0.5, 0.95])
    expect(await refusal(read({ [name]: FILES[name].subarray(0, share * FILES[name].length) }))).toMatch(
      `${name}: is truncated`,
    );
});

test.each(Object.keys(FILES))('%s is read or refused, however it is damaged', async (name) => {
  const outcome = (files) =>
    read(files).then(
      () => true,
      (error) => error instanceof JobError,
    );
  await fc.assert(fc.asyncProperty(damaged({ [name]: FILES[name] }, ['\0\0', '\x7f']), outcome), { numRuns: 60 });
});

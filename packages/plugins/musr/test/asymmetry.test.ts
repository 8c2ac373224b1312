import { JobError } from '@spindrift/core';
import { expect, test } from 'vitest';
import { hdf5, psiBin } from '../../../formats/test/muon-writers.js';
import { apart, engine } from './support.js';

const FORWARD = [4, 6, 900, 110, 120, 130, 140, 150, 160, 170];
const BACKWARD = [2, 2, 2, 800, 50, 60, 70, 80, 90, 100];
const later = (counts) => [counts[0], ...counts.slice(0, -1)];
const files = {
  'a.bin': psiBin([FORWARD, BACKWARD], { t0: [2, 3] }),
  'late.bin': psiBin([later(FORWARD), later(BACKWARD)], { t0: [3, 4] }),
  'wide.bin': psiBin([FORWARD, BACKWARD], { t0: [2, 3], code: 5 }),
  'cut.bin': psiBin([FORWARD, BACKWARD], { t0: [2, 3] }).subarray(0, 1100),
  'isis.nxs': await hdf5({
    'detector_1/counts': {
      data: Int32Array.of(...BACKWARD, ...FORWARD, ...FORWARD, ...BACKWARD),
      shape: [2, 2, 10],
      attributes: { t0_bin: 4, first_good_bin: 5 },
    },
    'detector_1/raw_time': { data: Float32Array.of(0, 0.016) },
    'detector_1/corrected_time': { data: Float64Array.of(-0.045, 0) },
    'detector_1/dead_time': { data: Float64Array.of(0.008, 0.016, 0.008, 0.016) },
    'detector_1/grouping': { data: Int32Array.of(1, 2, 1, 2) },
    'periods/good_frames': { data: Int32Array.of(10, 1000) },
  }),
};
const reduced = (data) => engine.run({ solver: 'musr', task: 'asymmetry', experiment: { data } }, { files });
const PSI = { file: 'a.bin', forward: [1], backward: [2] };

test('aligns, packs, subtracts the background and propagates the counting error', async () => {
  const { variables, attachments } = await reduced({
    ...PSI,
    pack: 4,
    alpha: 2,
    background: { forward: [0, 1], backward: [0, 2] },
  });
  const [F, B] = [500 - 20, 260 - 8];
  expect(apart(variables.time.values, [2.5 * 0.00125])).toBeLessThan(1e-15);
  expect(apart(variables.asymmetry.values, [(F - 2 * B) / (F + 2 * B)])).toBeLessThan(1e-15);
  expect(
    apart(variables.asymmetry.error, [(4 * Math.sqrt(B * B * 500 + F * F * 260)) / (F + 2 * B) ** 2]),
  ).toBeLessThan(1e-15);
  expect([...variables.background.values, ...variables.totalCounts.values]).toEqual([5, 2, 1890, 1256]);
  expect(attachments['.dat']()).toMatch(/^# time.*\n0.003125 -0.0243902439\d* 0.0\d+\n$/);
});

test('runs are summed after aligning their t0', async () => {
  const [one, two] = await Promise.all([
    reduced({ ...PSI, bins: [1, 5] }),
    reduced({ ...PSI, file: ['a.bin', 'late.bin'] }),
  ]);
  expect(apart(two.variables.asymmetry.values, one.variables.asymmetry.values)).toBeLessThan(1e-15);
  expect(
    apart(
      two.variables.asymmetry.error,
      one.variables.asymmetry.error.map((error) => error / Math.SQRT2),
    ),
  ).toBeLessThan(1e-15);
});

test('a NeXus file brings its groups, origin, dead times and the frames of each period', async () => {
  const [F, B] = [120 / (1 - 0.06), 50 / (1 - 0.05)];
  for (const deadTime of ['file', '8 16 ns', ['8 ns', '0.016 us']]) {
    const { time, asymmetry } = (await reduced({ file: 'isis.nxs', period: 2, deadTime })).variables;
    expect(time.values[0]).toBeCloseTo(0.019, 12);
    expect(asymmetry.values[0]).toBeCloseTo((F - B) / (F + B), 12);
  }
  expect((await reduced({ file: 'isis.nxs', deadTime: 'none' })).variables.asymmetry.values[0]).toBeCloseTo(
    -70 / 170,
    12,
  );
});

test('points without counts are dropped with a warning', async () => {
  const { variables, warnings } = await reduced({ ...PSI, background: { forward: [5, 5], backward: [5, 5] } });
  expect(variables.time.shape).toEqual([4]);
  expect(warnings).toEqual([expect.stringMatching(/dropped 2 point/)]);
});

test.each([
  [{ file: 'a.bin' }, /data\.forward: is missing/],
  [{ ...PSI, backward: [3] }, /data\.backward: there is no detector 3/],
  [{ ...PSI, backward: [1] }, /data\.backward: detector 1 is used twice/],
  [{ ...PSI, bins: [0, 7] }, /data\.bins: .*-2 to 6/],
  [{ ...PSI, t0: [1] }, /data\.t0: needs one value for each/],
  [{ ...PSI, pack: 7 }, /data\.pack/],
  [{ ...PSI, alpha: 0 }, /data\.alpha/],
  [{ ...PSI, period: 2 }, /data\.period/],
  [{ ...PSI, background: { forward: [0, 10], backward: [0, 1] } }, /data\.background\.forward/],
  [{ ...PSI, deadTime: '5 5 ns' }, /data\.deadTime: .*no count of frames/],
  [{ ...PSI, deadTime: 'off' }, /data\.deadTime/],
  [{ ...PSI, file: 'cut.bin' }, /data\.file: cut\.bin: is truncated/],
  [{ ...PSI, file: ['a.bin', 'wide.bin'] }, /data\.file: .*cannot be summed/],
  [{ file: 'isis.nxs' }, /data\.deadTime: .*loss of 250 %.*deadTime: none/],
])('refuses %j', async (data, message) => {
  const error = await reduced(data).catch((reason) => reason);
  expect(error).toBeInstanceOf(JobError);
  expect(error.message).toMatch(message);
});

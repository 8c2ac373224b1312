import { expect, test } from 'vitest';
import { waveformOf } from '../src/waveform.js';
import { read } from './readers/support.js';

const waveform = async (text: string, natural = false) => waveformOf(await read({ 'pulse.csv': text }), natural);

test('components come in tesla, those left out are zero, and a repeated time stays', async () => {
  const { time, field, current } = await waveform('time (ms),By (T),Bx (kG)\n0,1,0\n1000,1,10\n1000,2,0\n');
  expect([...time]).toEqual([0, 1, 1]);
  expect(field.flat()).toEqual([0, 1, 0, 1, 1, 0, 0, 2, 0].map((value) => expect.closeTo(value, 12)));
  expect(current).toBeUndefined();
});

test.each(['time (s);B (mT)\n0;1,5\n1;2,5\n', 'B (mT)\tt (s)\n1.5\t0\n2.5\t1\n'])('a lone B is z: %j', async (text) => {
  expect((await waveform(text)).field[1]).toEqual([0, 0, 0.0025]);
});

test.each([
  ['uA', 2e-6, false],
  ['MA/cm2', 2e10, true],
])('a current in %s', async (unit, value, isDensity) => {
  const { current, field } = await waveform(`time (ns),current (${unit})\n0,0\n1,2\n`);
  expect(current.values[1] / value).toBeCloseTo(1, 12);
  expect([current.isDensity, field]).toEqual([isDensity, undefined]);
});

test('natural units are bare', async () => {
  expect((await waveform('time,B\n0,1\n2,3\n', true)).field[1]).toEqual([0, 0, 3]);
});

test.each([
  ['time (s),B (T)\n0,1\n2,1\n1,1\n', /time decreases in row 3/],
  ['time (s),B\n0,1\n2,1\n', /B needs its unit/],
  ['time (s),B (T),Bz (T)\n0,1,1\n2,1,1\n', /both B and Bz/],
  ['time (s),Bq (T)\n0,1\n2,1\n', /column Bq/],
  ['time (s),Bx (T),By (T)\n0,1,1\n1,,1\n2,1,1\n', /row 2 has no number for Bx/],
  ['time (s),B (K)\n0,1\n2,1\n', /not a unit of a magnetic field/],
])('refuses %j', (text, message) => expect(waveform(text)).rejects.toThrow(message));

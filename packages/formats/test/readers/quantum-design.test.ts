import { readData } from '@spindrift/core';
import { expect, test } from 'vitest';
import { readers } from '../../src/readers/index.js';
import { bytesOf, contents, read, refusal } from './support.js';

const HEADER = '[Header]\r\nINFO,,SAMPLE_VOLUME\r\n[Data]\r\n';
const MPMS3 = `${HEADER}Comment,Temperature (K),Magnetic Field (Oe),Frequency (Hz),AC  X' (emu/Oe),AC X" (emu/Oe),AC Frequency (Hz)
"waiting, then cooling",300,0,,,,
,299.8,0.4,,1e-5,2e-6,10
"a, b",300.2,-0.3,,8e-6,3e-6,100
,300,100.5,,5e-6,1e-6,10
,250,0,,4e-6,1e-6,10
`;
const under = (conditions) => readData(readers, async () => bytesOf(MPMS3), 'ac.dat', { conditions });

test('an MPMS3 file gives every measured row', async () => {
  expect(contents(await read({ 'ac.DAT': MPMS3 }))).toMatchObject({
    'frequency Hz': [10, 100, 10, 10],
    'sampleChiReal cm3': [1e-5, 8e-6, 5e-6, 4e-6],
    'sampleChiImag cm3': [2e-6, 3e-6, 1e-6, 1e-6],
  });
});

test('conditions pick a sweep, and name the sweeps if none fits', async () => {
  expect(contents(await under({ temperature: 300, bias: [0] }))).toMatchObject({
    'bias mT': [0, 0],
    'sampleChiReal cm3': [1e-5, 8e-6],
  });
  expect(contents(await under({ temperature: 300, bias: [0.01] }))['sampleChiReal cm3']).toEqual([5e-6]);
  expect(await refusal(under({ temperature: 280, bias: [0] }))).toMatch(/250.0 K and 0 Oe/);
});

test.each([
  `Field (Oe),m' (emu),m" (emu),Drive Amplitude (Oe),Wave Frequency (Hz)\n0,8,2,4,997\n`,
  `Magnetic Field (Oe);M' (emu);M'' (emu);Amplitude (Oe);Frequency (Hz)\n0;8,0;2,0;4;997\n`,
])('moments are divided by the drive: %j', async (data) => {
  expect(contents(await read({ 'ac.dat': HEADER + data }))).toMatchObject({
    'frequency Hz': [997],
    'sampleChiReal cm3': [2],
    'sampleChiImag cm3': [0.5],
  });
});

test('a dc file gives moments, and another .dat file is a table', async () => {
  const dc = `${HEADER}Temperature (K),Moment (emu),DC Moment Free Ctr (emu)\n2,,0.5\n`;
  expect(contents(await read({ 'dc.dat': dc }))['moment emu']).toEqual([0.5]);
  expect((await read({ 'plain.dat': '1 2\n3 4\n' })).provenance.reader).toBe('table');
});

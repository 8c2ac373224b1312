import { readData } from '@spindrift/core';
import { readers, writeOvf } from '@spindrift/formats';
import { expect, test } from 'vitest';

const read = async (...parts) =>
  (await readData(readers, async () => Buffer.concat(parts.map((part) => Buffer.from(part))), 'a.ovf')).variables;
const head = (data, first = '# OOMMF OVF 2.0') =>
  `${first}\r\n# X Nodes: 2 ## a remark\r\n# ynodes: 1\r\n# znodes: 1\r\n# Begin: ${data}\r\n`;
const VALUES = [1, -2.5, 0, 0.25, 5, 6];
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);

test.each([
  [[head('Data Text'), '1 -2.5 0\n 0.25\t5 6\n# End: Data Text']],
  [[head('data csv'), '1,-2.5,0,\n0.25, 5, 6\n# End: Data CSV']],
  [[head('Data Text'), '1;−2,5;0\n\n2.5D-1 5 6# End: Data Text']],
  [[Buffer.from(`\ufeff${head('Data Text')}1 -2.5 0 0.25 5 6\n# End: Data Text`, 'utf16le')]],
  [[head('Data Binary 4'), floats(1234567, ...VALUES), '# End: Data Binary 4']],
  [
    [
      head('Data Binary 4', '# OOMMF: rectangular mesh v1.0'),
      floats(1234567, ...VALUES).swap32(),
      '\n# End: Data Binary 4',
    ],
  ],
])('reads form %#', async (parts) => {
  const { vectors } = await read(...parts);
  expect([vectors.shape, Array.from(vectors.values)]).toEqual([[1, 1, 1, 2, 3], VALUES]);
});

test.each([
  [[head('Data Binary 4'), floats(1, ...VALUES)], /check value 1,/],
  [[head('Data Binary 4'), floats(1234567, 1, 2)], /truncated.*28 bytes/],
  [[head('Data Binary 4'), floats(1234567, ...VALUES, 1, 2, 3)], /do not end after the 2 vectors/],
  [[head('Data Binary 4'), floats(1234567, 1, 2, 3, NaN, 5, 6)], /vector 1 holds NaN/],
  [[head('Data Text'), '1 2 3\n4 NaN 6\n# End: Data Text'], /line 7.*NaN/],
  [[head('Data Text'), '1 2 3\n4 5 6'], /truncated/],
  [['# Segment count: 2\n', head('Data Text'), '1 2 3 4 5 6\n# End: Data Text'], /1 of its 2 segments/],
])('refuses damage %#', (parts, message) => expect(read(...parts)).rejects.toThrow(message));

test('what is written is read again, even where its bytes spell a header line', async () => {
  const odd = new Float64Array(Uint8Array.from(Buffer.from('\n# End: Data Binary 8\n  '.repeat(2))).buffer);
  const segments = [Float64Array.from(VALUES), odd].map((vectors) => ({ title: 'a', vectors }));
  const { vectors, y } = await read(...writeOvf({ nodes: [1, 2, 1], steps: [1, 4, 1], unit: 'nm' }, segments));
  expect(Array.from(vectors.values)).toEqual([...VALUES, ...odd]);
  expect([y.unit, ...y.values]).toEqual(['nm', 2, 6]);
});

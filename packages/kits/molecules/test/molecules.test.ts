import { BOHR, distance, framesOf, scanPath, xyzOf } from '@spindrift/molecules';
import { expect, test } from 'vitest';

const read = (text) => framesOf({ geometry: 'x.xyz' }, { readFile: async () => new TextEncoder().encode(text) }, 0.1);
const WATER = '3\r\n\r\n8 0 0 0 -0.8\r\nh\t0 0,6 8D-1 0.4\r\nH3, 0, −0.6, 0.8\r\n';

test('an xyz file is read with its quirks, and written so that it reads back', async () => {
  const frames = await read(`${WATER}\r\n${WATER}`);
  expect(frames.map((frame) => frame.map(({ name }) => name).join())).toEqual(['O1,H2,H3', 'O1,H2,H3']);
  expect(distance(frames[0][1], frames[0][2]) * BOHR).toBeCloseTo(1.2, 12);
  expect(await read(xyzOf(frames[0], 'two\nlines'))).toEqual([frames[0]]);
});

test('a bond scan moves the second atom along the bond', async () => {
  const { frames, coordinate } = scanPath(await read(WATER), { atoms: ['O1', 'H2'], values: [2e-10] }, 0.1);
  expect(coordinate).toEqual({ values: [2], unit: 'angstrom' });
  expect(frames[0][1].position.map((x) => x * BOHR)).toEqual([0, expect.closeTo(1.2, 12), expect.closeTo(1.6, 12)]);
});

test.each([
  ['2\n\nH 0 0 0\n', /promises 2 atoms/],
  ['1\n\nH 0 0 0\nH 0 0 1\n', /x.xyz:4: expected the number of atoms/],
  ['1\n\nH 0 zero 0\n', /x.xyz:3: expected an element and three coordinates/],
  ['1\n\nQq 0 0 0\n', /no element/],
  ['2\n\nH 0 0 0\nH 0 0 0\n', /H1 and H2 are coincident/],
  ['1\n\nH 0 0 0\n1\n\nHe 0 0 0\n', /another element/],
])('%j is refused', (text, message) => expect(read(text)).rejects.toThrow(message));

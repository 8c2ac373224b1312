import { JobError } from '@spindrift/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFrames, readTopology } from '../src/trajectories/index.js';
import { dcd, topologies, trr, xtc } from './trajectory-writers.js';

const BOX = [4, 0, 0, 0, 5, 0, 0, 0, 6];
/** Clusters of four atoms, of which the first cluster stands still. */
const framesOf = (atoms, spread = 1) =>
  [0, 1, 2].map((index) => ({
    time: 2 * index,
    box: BOX,
    atoms: Array.from({ length: atoms }, (_, i) =>
      [1, 2, 3].map((k) => spread * Math.sin(k * (i >> 2)) + 0.1 * Math.cos(k * i + (i < 4 ? 0 : index))),
    ),
  }));

async function read(path, bytes, atoms, chosen) {
  const [frames, warnings, lengths] = [[], [], []];
  const readFile = async (_, { start, length }) => (lengths.push(length), bytes.subarray(start, start + length));
  for await (const { time, box, positions } of readFrames(
    path,
    { atoms, chosen },
    { readFile, warn: (text) => warnings.push(text) },
  ))
    frames.push({
      time: time * 1e12,
      box: [...box].map((x) => x * 1e9),
      positions: [...positions].map((x) => x * 1e9),
    });
  return { frames, warnings, lengths };
}

const VARIANTS = [
  ['little-endian', 'a.dcd', framesOf(20), (frames) => dcd(frames, { cell: [40, 90, 50, 90, 90, 60] })],
  [
    'big-endian, cosines',
    'a.DCD',
    framesOf(20),
    (frames) => dcd(frames, { little: false, cell: [40, 0, 50, 0, 0, 60] }),
  ],
  ['wide markers', 'a.dcd', framesOf(20), (frames) => dcd(frames, { marker: 8, cell: [40, 90, 50, 90, 90, 60] })],
  [
    'wide big-endian markers, fixed atoms',
    'a.dcd',
    framesOf(20),
    (frames) => dcd(frames, { marker: 8, little: false, fixed: 4, cell: [40, 0, 50, 0, 0, 60] }),
  ],
  [
    'X-PLOR',
    'a.dcd',
    framesOf(20).map((frame) => ({ ...frame, box: BOX.map(() => 0) })),
    (frames) => dcd(frames, { xplor: true }),
  ],
  ['floats', 'a.trr', framesOf(20), trr],
  ['doubles, frames of velocities', 'a.trr', framesOf(20), (frames) => trr(frames, { size: 8, velocities: true })],
  ['few atoms', 'a.xtc', framesOf(9), xtc],
  ['runs', 'a.xtc', framesOf(41), xtc],
  ['over 52 bits to an atom', 'a.xtc', framesOf(41, 2000), xtc],
  ['ranges over 24 bits', 'a.xtc', framesOf(41, 20000), xtc],
];

test.each(VARIANTS)('reads %s: %s', async (_, path, written, write) => {
  const count = written[0].atoms.length;
  const chosen = [count - 1, 0, 5, 1];
  const { frames, warnings } = await read(path, write(written), count, chosen);
  const near = (values) => values.map((value) => expect.closeTo(value, 2.99));
  expect(frames).toEqual(
    written.map(({ time, box, atoms }) => ({
      time: expect.closeTo(time, 5),
      box: near(box),
      positions: near(chosen.flatMap((atom) => atoms[atom])),
    })),
  );
  expect(warnings).toEqual([]);
});

test.each(VARIANTS)('names what is cut off, damaged or mismatched in %s: %s', async (_, path, written, write) => {
  const [bytes, count] = [write(written), written[0].atoms.length];
  expect((await read(path, bytes.subarray(0, -5), count, [0])).warnings).toEqual([
    expect.stringMatching(/last frame is cut off/),
  ]);
  await expect(read(path, bytes, count + 1, [0])).rejects.toThrow(
    `${path}: it has ${count} atoms, but the topology has ${count + 1}`,
  );

  const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 6 });
  const property = fc.asyncProperty(edits, fc.nat(2 * bytes.length), async (changes, length) => {
    const garbled = bytes.slice(0, length);
    for (const [at, value] of changes) garbled[at] = value;
    const outcome = await read(path, garbled, count, [count - 1]).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(JobError);
    else expect(outcome.frames.flatMap(({ positions }) => positions).every(Number.isFinite)).toBe(true);
  });
  await fc.assert(property, { numRuns: 150 });
});

test('a long file passes through a window of one size', async () => {
  const piece = trr(framesOf(2000));
  const { frames, lengths } = await read('a.trr', Buffer.concat(Array(120).fill(piece)), 2000, [7]);
  expect(frames).toHaveLength(360);
  expect(frames[359]).toEqual(frames[2]);
  expect(Math.max(...lengths)).toBeLessThan((120 * piece.length) / 4);
});

test.each(Object.entries(topologies))('reads the atoms of a %s file, however it is saved', (extension, write) => {
  const atoms = [
    ['A', 1, 'ALA', 'CA'],
    ['A', 9999, 'CYR1', 'NN'],
    ['B', 2, 'SOL', 'HW1'],
  ];
  const wanted = atoms.map(([segment, number, residue, name]) => ({
    segment: extension === 'gro' ? '' : segment,
    residueNumber: String(number),
    residue,
    name,
  }));
  const text = write(atoms);
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')])
    expect(readTopology(`a.${extension}`, bytes)).toEqual(wanted);
  expect(() => readTopology(`a.${extension}`, Buffer.from(text.slice(0, 25)))).toThrow(JobError);
});

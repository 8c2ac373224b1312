import { applied, readData, rotation } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { describe, expect, test } from 'vitest';
import { topologies, trr } from '../../../formats/test/trajectory-writers.js';
import { markovModel, readRuns } from '../src/index.js';

function host(files) {
  const [warnings, reads] = [[], []];
  const readFile = async (path, { start, length } = { start: 0, length: Infinity }) => (
    reads.push(path),
    Buffer.from(files[path]).subarray(start, start + length)
  );
  const context = {
    readFile,
    readData: (path) => readData(readers, readFile, path),
    warn: (text) => warnings.push(text),
  };
  return { warnings, reads, read: (keys) => readRuns({ align: true, timeScale: 1, ...keys }, ['motion'], context) };
}

const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));
const TURNS = [
  [0, 0, 0],
  [0.4, 1.1, -2],
  [3, 2.5, 0.3],
];
const FRAMES = TURNS.flatMap((angles) => rotation(angles).flat());

describe('coordinates', () => {
  const BOX = [3, 0, 0, 1, 2.8, 0, -1, 1.4, 2.5];
  const BACKBONE = [
    [0, 0, 0],
    [0.38, 0, 0],
    [0.5, 0.36, 0],
    [0.5, 0.5, 0.35],
  ];
  const RING = [
    [0, 0, 0],
    [0.128, 0, 0],
    [-0.08, -0.12, 0],
    [-0.08, 0.12, 0],
  ];
  const names = (residue, number = 5, own = ['N1', 'O1', 'C2', 'C5']) =>
    own.map((name) => ['A', number, residue, name]);
  const PROTEIN = [...BACKBONE.map((_, i) => ['A', i + 1, 'ALA', 'CA']), ['B', 9, 'CAL', 'CA']];

  /** The label turns on a protein that tumbles, and every atom sits in some other image of the cell. */
  const moving = (labels = 1, times = [0, 10, 20]) =>
    trr(
      TURNS.map((angles, index) => {
        const ring = RING.map((atom) => applied(rotation(angles), atom).map((x) => x + 0.7));
        const whole = [...BACKBONE, [index, 1, -index], ...Array(labels).fill(ring).flat()].map((atom) =>
          applied(rotation([index, index / 2, 0]), atom),
        );
        const atoms = whole.map((atom, i) =>
          atom.map((x, axis) => x + (((i + index) % 3) - 1) * BOX[3 * (i % 3) + axis]),
        );
        return { time: times[index], box: BOX, atoms };
      }),
    );
  const KEYS = { file: 'run.trr', topology: 'top.psf' };
  const files = (atoms = names('MTN'), run = moving()) => ({
    'run.trr': run,
    'top.psf': topologies.psf([...PROTEIN, ...atoms]),
  });

  test('a label of any name is found, made whole, and seen from the protein; a fit reads it once', async () => {
    const { read, warnings, reads } = host(files());
    const [run] = await read(KEYS);
    expect(run.interval).toBeCloseTo(1e-11, 16);
    expect([...run.frames]).toEqual(near(FRAMES, 4));
    expect(warnings).toEqual([]);
    const count = reads.length;
    expect((await read({ ...KEYS, timeScale: 2.5 }))[0].interval).toBeCloseTo(2.5e-11, 16);
    expect(reads).toHaveLength(count);
  });

  test('atoms given by number that are no nitroxide earn a warning', async () => {
    const { read, warnings } = host(files());
    await read({ ...KEYS, label: { atoms: [1, 2, 3, 4] } });
    expect(warnings).toEqual([expect.stringMatching(/N–O distance is 3\.80 Å/)]);
  });

  const two = files([...names('MTN'), ...names('R1A', 6)], moving(2));
  test('one of two labels is chosen by its residue', async () => {
    for (const residue of ['R1A', 5])
      expect([...(await host(two).read({ ...KEYS, label: { residue } }))[0].frames]).toEqual(near(FRAMES, 4));
  });

  test.each([
    [two, {}, /motion\.label: is not unique.*MTN 5 of segment A \(atoms 6, 7, 8, 9\); R1A 6/],
    [two, { label: { residue: 'TOC' } }, /no such label.*MTN 5/],
    [files(names('ALA', 5, ['C', 'O', 'CB', 'N'])), {}, /no residue holds a nitroxide/],
    [files(), { topology: undefined }, /motion\.topology: is missing/],
    [files(), { label: { atoms: [1, 2, 3, 99] } }, /label\.atoms: .*from 1 to 9/],
    [files(names('MTN'), moving(2)), {}, /motion\.file: run\.trr: it has 13 atoms, but the topology has 9/],
    [files(names('MTN'), moving(1, [0, 10, 30])), {}, /frame times are uneven/],
  ])('refuses %#', (contents, keys, message) =>
    expect(host(contents).read({ ...KEYS, ...keys })).rejects.toThrow(message),
  );
});

describe('tables', () => {
  const table = (header, rowOf) => ({
    't.txt': [`# time/ns ${header}`, ...TURNS.map((angles, i) => [i / 2, ...rowOf(angles)].join(' '))].join('\n'),
  });
  const quaternion = ([a, b, c]) => [
    Math.cos(b / 2) * Math.cos((a + c) / 2),
    -Math.sin(b / 2) * Math.sin((a - c) / 2),
    Math.sin(b / 2) * Math.cos((a - c) / 2),
    Math.cos(b / 2) * Math.sin((a + c) / 2),
  ];

  test.each([
    ['qw qx qy qz', (angles) => quaternion(angles).map((x) => -1.01 * x)],
    ['alpha/deg beta/deg gamma/deg', (angles) => angles.map((x) => (180 * x) / Math.PI)],
    ['r11 r12 r13 r21 r22 r23 r31 r32 r33', (angles) => rotation(angles).flat()],
  ])('reads %s', async (header, rowOf) => {
    const [run] = await host(table(header, rowOf)).read({ file: 't.txt' });
    expect(run.interval).toBeCloseTo(5e-10, 15);
    expect([...run.frames]).toEqual(near(FRAMES, 10));
  });

  test.each([
    ['qw qx qy qz', () => [1, 1, 0, 0], /frame 0: its quaternion has the norm 1\.41/],
    ['alpha beta gamma', (angles) => angles, /alpha needs a unit/],
    ['r11 r12 r13 r21 r22 r23 r31 r32 r33', () => [1, 0, 0, 0, 1, 0, 0, 0, -1], /not a proper rotation/],
    ['x y z', (angles) => angles, /header must name/],
  ])('refuses bad columns %s', (header, rowOf, message) =>
    expect(host(table(header, rowOf)).read({ file: 't.txt' })).rejects.toThrow(message),
  );
});

test('a Markov model of two rotamers has the rates of its counts, and never joins two runs', () => {
  const run = (degrees) => ({ dihedrals: Float64Array.from(degrees, (x) => (x * Math.PI) / 180), angleCount: 1 });
  const model = markovModel([run([-60, 300, 299, 120, 180, 170]), run([310, -50, -1, 240])], 1);
  // Pairs, counted both ways: 4 within the second bin, 10 within the third, and one each way between them.
  const [out, back] = [1 / 5, 1 / 11];
  const rate = -Math.log(1 - out - back);
  expect(model.states).toEqual([[1], [2]]);
  expect([...model.population]).toEqual(near([5 / 16, 11 / 16], 12));
  expect([...model.transition]).toEqual(near([1 - out, out, back, 1 - back], 12));
  expect([...model.timescales]).toEqual(near([1 / rate], 10));
  expect(model.rates.flat()).toEqual(near([0, (rate * out) / (out + back), (rate * back) / (out + back), 0], 10));
  expect(() => markovModel([run([0, 130, 0])], 2)).toThrow(/too short/);
});

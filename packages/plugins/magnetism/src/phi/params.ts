/** The Params block of a PHI input. */
import { quoted, vectorOf, type Vector } from '@spindrift/core';
import { unit } from '../system/molecule.js';
import { directionOf, oneOf, type Experiments } from './experiments.js';
import type { Assign } from './hamiltonian.js';
import { counted, numberOf, readKeywords, refuse, wholeOf, type Line } from './lines.js';
import { siteOf, type Counts } from './properties.js';

/** What each letter of OpMode computes. */
export const LETTERS = {
  l: 'levels',
  g: 'G',
  d: 'G',
  s: 'sus',
  t: 'tensor',
  m: 'mag',
  c: 'mce',
  h: 'heat',
  e: 'epr',
  z: 'zeeman',
} as const;
export type Kind = (typeof LETTERS)[keyof typeof LETTERS];

export interface Mode {
  readonly line: Line;
  readonly name: 'sim' | 'fit' | 'sur' | 'coupling' | 'matrix';
  readonly kinds: readonly Kind[];
  /** The g-tensors have their axes. */
  readonly hasDirections: boolean;
}

const SWITCHES = [
  'Approx',
  'NoPrint',
  'FullWF',
  'Save',
  'NoOEF',
  'Single',
  'Percent',
  'NoUncertainties',
  'ORedOnlyZeeman',
  'HighPrec',
] as const;

export interface Params {
  mode: Mode;
  readonly switches: Partial<Record<(typeof SWITCHES)[number], Line>>;
  readonly zfs: Set<number>;
  readonly cubic: Set<number>;
  impuritySpin?: number;
  staticField?: Vector;
  /** Pairs of levels, from 0. */
  doublets?: number[][];
  /** The power of each coordinate in the weight of a squared residual. */
  bias?: Partial<Record<string, number>>;
  gDirections: string;
  iterations?: number;
  tolerance?: number;
}

function modeOf([word = '', letters = '', ...rest]: readonly string[], line: Line): Mode {
  const name = (['sim', 'fit', 'sur', 'coupling', 'matrix'] as const).find((known) =>
    word.startsWith(known.slice(0, 3)),
  );
  if (!name)
    refuse(line, `expected Sim, Fit, Sur, Coupling Report or Matrix Elements after OpMode, but got ${quoted(word)}`);
  if (name === 'coupling' || name === 'matrix') return { line, name, kinds: [], hasDirections: false };
  const given = [...letters, ...rest.join('')];
  if (given.length === 0 || given.some((letter) => !Object.hasOwn(LETTERS, letter)))
    refuse(
      line,
      `expected some of the letters ${Object.keys(LETTERS).join('').toUpperCase()} after ${word}, but got ${quoted(given.join(''))}`,
    );
  if (given.includes('g') && given.includes('d')) refuse(line, 'G and D exclude each other');
  const kinds = Object.entries(LETTERS).flatMap(([letter, kind]) => (given.includes(letter) ? [kind] : []));
  return { line, name, kinds, hasDirections: given.includes('d') };
}

function biasOf(words: readonly string[], line: Line): Params['bias'] {
  const parts = counted(line, words, [], 'Residual LowT')
    .join('')
    .split('/')
    .map((part) => /^(low|high)([tbe])$/.exec(part));
  const refusal = `expected LowT, HighT, LowB, HighB, LowE, HighE, or two joined by /, but got ${quoted(words.join(' '))}`;
  return words[0] === 'off'
    ? undefined
    : Object.fromEntries(parts.map((part) => (part ? [part[2], part[1] === 'low' ? -1 : 1] : refuse(line, refusal))));
}

function doubletsOf(words: readonly string[], line: Line): number[][] {
  const [count, ...sizes] = counted(line, words, [], 'Mults N A B …').map((word) => wholeOf(line, word, 1));
  if (sizes.length !== count) refuse(line, `announces ${count} multiplets, but lists ${sizes.length}`);
  let end = 0;
  return sizes.flatMap((size) => ((end += size), size === 2 ? [[end - 2, end - 1]] : []));
}

export function readParams(
  lines: readonly Line[] | undefined,
  file: string,
  counts: Counts,
  experiments: Experiments,
  assign: Assign,
): Params {
  const params: Omit<Params, 'mode'> & Partial<Params> = {
    switches: {},
    zfs: new Set(),
    cubic: new Set(),
    gDirections: 'xyz',
  };
  const sitesInto = (set: Set<number>) => (words: readonly string[], line: Line) => {
    for (const word of counted(line, words, [], `${line.words[0]} I J …`)) set.add(siteOf(line, word, counts));
  };
  const angles = (code: string, sites: number, form: string) => (words: readonly string[], line: Line) =>
    counted(line, words.slice(sites), [3], form).forEach((word, k) =>
      assign(line, [code, ...words.slice(0, sites), k + 1], numberOf(line, word)),
    );
  readKeywords(lines, {
    OpMode: (words, line) => (params.mode = modeOf(words, line)),
    ...Object.fromEntries(SWITCHES.map((name) => [name, (_: unknown, line: Line) => (params.switches[name] = line)])),
    IMP(words, line) {
      const [doubled, fraction] = counted(line, words, [2], 'IMP 2S fraction');
      params.impuritySpin = wholeOf(line, doubled, 0, 200) / 2;
      const value = numberOf(line, fraction);
      assign(
        line,
        ['IM'],
        value >= 0 && value <= 1
          ? value
          : refuse(line, `the fraction of the impurity must lie from 0 to 1, but is ${value}`),
      );
    },
    ZFS: sitesInto(params.zfs),
    Cubic: sitesInto(params.cubic),
    StaticB(words, line) {
      const [size, ...rest] = counted(line, words, [3, 4], 'StaticB B X Y Z" or "StaticB B θ φ');
      const along = unit(directionOf(line, rest));
      params.staticField = vectorOf((i) => numberOf(line, size) * along[i]);
    },
    Rotate: angles('RC', 1, 'Rotate site α β γ'),
    EXRotate: angles('RE', 2, 'EXRotate site site α β γ'),
    Mults: (words, line) => (params.doublets = doubletsOf(words, line)),
    Residual: (words, line) => (params.bias = biasOf(words, line)),
    GDir: (words, line) =>
      (params.gDirections = /^[xyz]+$/.test(words.join(''))
        ? words.join('')
        : refuse(line, 'expected some of x, y and z after GDir')),
    FitIter: (words, line) => (params.iterations = wholeOf(line, String(oneOf(words, line)), 1)),
    FitTolerance: (words, line) => (params.tolerance = Math.min(0.1, Math.max(1e-14, oneOf(words, line)))),
    Mass: (words, line) => (experiments.mass = oneOf(words, line)),
    MaxCPU: oneOf,
    FitVigour: oneOf,
    FitLimit: oneOf,
  });
  const { mode } = params;
  return mode
    ? { ...params, mode }
    : refuse({ place: file }, '****Params must have a line OpMode, such as "OpMode Sim S"');
}

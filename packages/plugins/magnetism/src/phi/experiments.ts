/** The blocks of a PHI input that describe what is measured, with the manual's defaults. */
import { quoted, type Vector } from '@spindrift/core';
import type { GridSpec } from '@spindrift/numerics';
import type { Assign } from './hamiltonian.js';
import { counted, numberOf, readKeywords, refuse, wholeOf, type Blocks, type Line } from './lines.js';

export type Orientations = { readonly direction: Vector } | { readonly grid: GridSpec };

export interface Sweep {
  readonly from: number;
  readonly to: number;
  readonly points: number;
  readonly isLog?: boolean;
}

export interface Scan {
  /** The default, which depends on the system, if left out. */
  orientations?: Orientations;
  /** The fields or temperatures of the columns. */
  series: number[];
  sweep: Sweep;
}

export interface Experiments extends Record<'sus' | 'tensor' | 'mag' | 'mce' | 'heat' | 'epr' | 'zeeman', Scan> {
  isDifferential?: boolean;
  mass: number;
  frequencies: number[];
  harmonics: number[];
  isParallel?: boolean;
  isAbsolute?: boolean;
  subspace?: number;
}

type Readers = Parameters<typeof readKeywords>[1];

const MOST_POINTS = 100_000;
const SINGLE: Record<string, Vector> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
export const XYZ: GridSpec = { kind: 'lebedev', size: 3 };

export function valuesOf({ from, to, points, isLog }: Sweep): number[] {
  return Array.from({ length: points }, (_, i) =>
    i === 0 ? from : isLog ? from * (to / from) ** (i / (points - 1)) : from + ((to - from) * i) / (points - 1),
  );
}

/** Three components, or θ and φ in degrees. */
export function directionOf(line: Line, words: readonly string[]): Vector {
  const [x, y, z] = words.map((word) => numberOf(line, word));
  const [theta, phi] = [x, y].map((angle) => (angle * Math.PI) / 180);
  if (words.length === 2) return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
  return Math.hypot(x, y, z) > 0 ? [x, y, z] : refuse(line, 'a direction cannot be the zero vector');
}

function orientationsOf([kind = '', ...rest]: readonly string[], line: Line): Orientations {
  if (Object.hasOwn(SINGLE, kind)) return { direction: SINGLE[kind] };
  if (kind === 'xyz') return { grid: XYZ };
  if (kind.startsWith('powd'))
    return { grid: { kind: 'zcw', size: wholeOf(line, counted(line, rest, [1], 'Field Powder N')[0], 0, 20) } };
  if (kind.startsWith('axia'))
    return {
      grid: {
        kind: 'rectangular',
        size: wholeOf(line, counted(line, rest, [1], 'Field Axial N')[0], 1, 1500),
        projection: 'plate-carree',
        region: 'meridian',
      },
    };
  if (kind.startsWith('vect')) return { direction: directionOf(line, counted(line, rest, [3], 'Field Vector X Y Z')) };
  if (kind.startsWith('angl')) return { direction: directionOf(line, counted(line, rest, [2], 'Field Angles θ φ')) };
  return refuse(line, `expected x, y, z, xyz, Powder, Axial, Vector or Angles after Field, but got ${quoted(kind)}`);
}

function positive(line: Line, value: number, what: string): number {
  return value > 0 ? value : refuse(line, `${what} must be above zero, but is ${value}`);
}

function listOf(words: readonly string[], line: Line): number[] {
  return counted(line, words, [], `${line.text.split(/\s/)[0]} A B …`).map((word) => numberOf(line, word));
}

export function oneOf(words: readonly string[], line: Line): number {
  return numberOf(line, counted(line, words, [1], `${line.text.split(/\s/)[0]} X`)[0]);
}

/** `seriesKey` begins with B for fields, over which the temperature is swept, and with T for temperatures. */
function scanReaders(scan: Scan, seriesKey?: string): Readers {
  const sweepsTemperature = seriesKey?.startsWith('B') ?? false;
  return {
    Field: (words, line) => (scan.orientations = orientationsOf(words, line)),
    Sweep(words, line) {
      const isLog = words[3]?.startsWith('log');
      counted(line, words, [isLog ? 4 : 3], 'Sweep Low High N" or "Sweep Low High N log');
      const [from, to] = words.slice(0, 2).map((word) => numberOf(line, word));
      if (sweepsTemperature || isLog)
        positive(line, Math.min(from, to), sweepsTemperature ? 'a temperature' : 'the start of a log sweep');
      scan.sweep = { from, to, points: wholeOf(line, words[2], 1, MOST_POINTS), isLog };
    },
    ...(seriesKey && {
      [seriesKey]: (words: readonly string[], line: Line) =>
        (scan.series = listOf(words, line).map((value) =>
          sweepsTemperature ? value : positive(line, value, 'a temperature'),
        )),
    }),
  };
}

/** `assign` may be called only once the frequencies are known, so the second step is returned. */
export function readExperiments(blocks: Blocks): {
  experiments: Experiments;
  assignAll(this: void, assign: Assign): void;
} {
  const own: Experiments = {
    sus: { series: [0.01], sweep: { from: 1.8, to: 300, points: 250 } },
    tensor: { series: [0.01], sweep: { from: 1.8, to: 300, points: 250 } },
    mag: { series: [2, 4, 10, 20], sweep: { from: 0, to: 7, points: 10 } },
    mce: { series: [7], sweep: { from: 1.8, to: 50, points: 250 } },
    heat: { series: [0.1], sweep: { from: 0.5, to: 20, points: 250, isLog: true } },
    epr: { series: [5], sweep: { from: 0, to: 1.6, points: 250 } },
    zeeman: { series: [], sweep: { from: 0, to: 7, points: 250 } },
    mass: 2000,
    frequencies: [9.5, 35, 94],
    harmonics: [1],
  };
  const later: ((assign: Assign) => void)[] = [];
  const property =
    (code: string): Readers[string] =>
    (words, line) =>
      later.push((assign) => assign(line, [code], oneOf(words, line)));
  const byFrequency =
    (code: string, ...component: number[]): Readers[string] =>
    (words, line) =>
      // An isotropic width comes first, so that one along an axis replaces it.
      later[component[0] === 4 ? 'unshift' : 'push']((assign) => {
        const values = listOf(words, line);
        if (values.length > 1 && values.length < own.frequencies.length)
          refuse(line, `needs one value, or one for each of the ${own.frequencies.length} frequencies`);
        if (values.some((value) => value < 0 || (code === 'VO' && value > 1)))
          refuse(line, code === 'VO' ? 'must lie from 0 to 1' : 'cannot be negative');
        own.frequencies.forEach((_, f) => assign(line, [code, f + 1, ...component], values[f] ?? values[0]));
      });

  readKeywords(blocks.Sus?.lines, {
    ...scanReaders(own.sus, 'BSus'),
    TIP: property('TI'),
    zJ: property('ZJ'),
    Differential: () => (own.isDifferential = true),
  });
  readKeywords(blocks.Tensor?.lines, scanReaders(own.tensor, 'BSus'));
  readKeywords(blocks.Mag?.lines, scanReaders(own.mag, 'TMag'));
  readKeywords(blocks.MCE?.lines, {
    ...scanReaders(own.mce, 'BMCE'),
    Mass: (words, line) => (own.mass = positive(line, oneOf(words, line), 'the mass')),
    Integrate: oneOf,
  });
  readKeywords(blocks.HeatCapacity?.lines, {
    ...scanReaders(own.heat, 'BHeat'),
    Debye: (words, line) =>
      later.push((assign) =>
        counted(line, words, [2], 'Debye temperature exponent').forEach((word, k) =>
          assign(line, [['DT', 'DA'][k]], numberOf(line, word)),
        ),
      ),
  });
  readKeywords(blocks.Zeeman?.lines, scanReaders(own.zeeman));
  readKeywords(blocks.EPR?.lines, {
    ...scanReaders(own.epr, 'TEPR'),
    FEPR: (words, line) => (own.frequencies = listOf(words, line).map((value) => positive(line, value, 'a frequency'))),
    Type: (words, line) =>
      (own.harmonics = counted(line, words, [], 'Type A B …').map((word) => wholeOf(line, word, -1, 2))),
    Parallel: () => (own.isParallel = true),
    NoNorm: () => (own.isAbsolute = true),
    Subspace: (words, line) => (own.subspace = wholeOf(line, counted(line, words, [1], 'Subspace N')[0], 2)),
    LW: byFrequency('LW', 4),
    Linewidth: byFrequency('LW', 4),
    LWX: byFrequency('LW', 1),
    LWY: byFrequency('LW', 2),
    LWZ: byFrequency('LW', 3),
    Voigt: byFrequency('VO'),
    Mosaic: byFrequency('MO'),
  });
  for (const [name, block] of [
    ['tensor', blocks.Tensor],
    ['zeeman', blocks.Zeeman],
  ] as const) {
    const { orientations } = own[name];
    if (block && orientations && 'grid' in orientations && (name === 'tensor' || orientations.grid !== XYZ))
      refuse(block.head, `takes one direction of the field${name === 'zeeman' ? ' or xyz' : ''}, not a powder`);
  }
  return { experiments: own, assignAll: (assign) => later.forEach((step) => step(assign)) };
}

/** The lines of HITRAN, ExoMol and JPL lists at a temperature. */
import { below, constants, JobError, quoted, type JobPath, type PrepareContext } from '@spindrift/core';
import { parseCatalogueLine, parseNumber } from '@spindrift/formats';
import type { Widths } from '@spindrift/numerics';
import { ABSORPTION, EMISSION, OSCILLATOR } from '../lines/intensity.js';
import type { Line } from '../lines/line.js';
import { partitionAt, type PartitionTable } from '../model/model.js';
import type { Intensity } from '../model/schema.js';
import { JPL_PER_HITRAN, KELVIN } from '../units.js';
import { numbersOf } from './partition.js';
import { forEachRow } from './rows.js';

export interface LineList {
  readonly name: string;
  readonly weight: number;
  readonly widths: Widths;
  readonly file: string;
  readonly format: 'hitran' | 'exomol' | 'jpl';
  readonly partition?: PartitionTable;
  readonly path: JobPath;
}

type Context = Pick<PrepareContext, 'readFile' | 'warn'>;
type Row = Omit<Line, 'intensity' | 'strength' | 'ends'>;
/** It gives Q, or NaN. */
type ListReader = (list: LineList, temperature: number, context: Context, visit: (row: Row) => void) => Promise<number>;

const HITRAN_TEMPERATURE = 296;
const JPL_TEMPERATURE = 300;
/** 8πc, in cm/s. */
const RADIATION = 800 * Math.PI * constants.speedOfLight;

export function listFormatOf(file: string): LineList['format'] {
  const extension = /\.(par|trans|cat)(\.bz2)?$/i.exec(file)?.[1].toLowerCase();
  if (!extension) throw new JobError(['format'], 'is missing; give hitran, exomol or jpl');
  return extension === 'par' ? 'hitran' : extension === 'trans' ? 'exomol' : 'jpl';
}

/** The lower level's Boltzmann factor less the upper one's, over the same at another temperature. */
const thermalRatio = (lowerEnergy: number, position: number, temperature: number, reference: number): number =>
  (Math.exp((lowerEnergy / KELVIN) * (1 / reference - 1 / temperature)) *
    Math.expm1(-position / (KELVIN * temperature))) /
  Math.expm1(-position / (KELVIN * reference));

function partitionOf({ partition }: LineList, temperature: number): number {
  const value = partition && partitionAt(partition, temperature);
  if (value === undefined)
    throw new JobError(
      ['partition'],
      `${partition ? 'does not reach' : 'is missing, and is needed at'} ${temperature} K; give Q there and at the list's own temperature, as in {296 K: 107.42, 300 K: 108.87}`,
    );
  return value;
}

const rowsOf = (file: string, { readFile }: Context, visit: (row: string) => void): Promise<void> =>
  forEachRow(file, readFile, visit).catch((error: unknown) =>
    below(['file'], () => {
      throw error;
    }),
  );

const hitran: ListReader = async (list, temperature, context, visit) => {
  const ratio =
    temperature === HITRAN_TEMPERATURE ? 1 : partitionOf(list, HITRAN_TEMPERATURE) / partitionOf(list, temperature);
  const species = new Set<string>();
  let unknown = 0;
  await rowsOf(list.file, context, (row) => {
    const field = (from: number, to: number): number =>
      Number(row.slice(from, to)) || parseNumber(row.slice(from, to).trim());
    const [position, reference, einsteinA, lowerEnergy] = [field(3, 15), field(15, 25), field(25, 35), field(45, 55)];
    if (
      row.length < 67 ||
      !/^[ \d]\d\w/.test(row) ||
      !Number.isFinite(reference + einsteinA + lowerEnergy) ||
      !(position > 0)
    )
      throw new JobError([], `expected the fixed columns of HITRAN, but got ${quoted(row)}`);
    species.add(row.slice(0, 3));
    if (lowerEnergy === -1) unknown++;
    const name = row.slice(67, 127).trim().replace(/\s+/g, ' ') || String(position);
    const own = reference * ratio * thermalRatio(lowerEnergy, position, temperature, HITRAN_TEMPERATURE);
    visit({
      name,
      position,
      einsteinA,
      lowerEnergy,
      hitran: own,
      gUpper: field(146, 153) || NaN,
      gLower: field(153, 160) || NaN,
      error: 0,
    });
  });
  if (ratio !== 1 && species.size > 1)
    context.warn(`${list.file} has ${species.size} isotopologues, and one partition function scales them all`);
  if (ratio !== 1 && unknown > 0)
    context.warn(`${unknown} lines of ${list.file} have no lower energy, so their intensities hold only at 296 K`);
  return (list.partition && partitionAt(list.partition, temperature)) ?? NaN;
};

const jpl: ListReader = async (list, temperature, context, visit) => {
  const isOwn = temperature === JPL_TEMPERATURE;
  const ratio = isOwn ? 1 : list.partition && partitionOf(list, JPL_TEMPERATURE) / partitionOf(list, temperature);
  if (ratio === undefined)
    context.warn(`${list.file} has no partition, so Q is taken to rise as T or T^1.5, as for a rigid rotor`);
  const sum = (list.partition && partitionAt(list.partition, temperature)) ?? NaN;
  await rowsOf(list.file, context, (row) => {
    const {
      name,
      position,
      error,
      intensity,
      freedoms,
      lowerEnergy,
      upperDegeneracy: gUpper,
    } = parseCatalogueLine(row);
    const scale = ratio ?? (JPL_TEMPERATURE / temperature) ** (freedoms / 2);
    const own =
      (intensity / JPL_PER_HITRAN) * scale * thermalRatio(lowerEnergy, position, temperature, JPL_TEMPERATURE);
    const difference =
      -Math.exp(-lowerEnergy / (KELVIN * temperature)) * Math.expm1(-position / (KELVIN * temperature));
    visit({
      name,
      position,
      error,
      lowerEnergy,
      gUpper,
      gLower: NaN,
      hitran: own,
      einsteinA: (RADIATION * position ** 2 * own * sum) / (gUpper * difference),
    });
  });
  return sum;
};

/** `x.trans`, `x.trans.bz2` and `x__00100-00200.trans.bz2` all belong to `x.states` or `x.states.bz2`. */
async function statesFileOf({ file }: LineList, { readFile }: Context): Promise<string> {
  const stem = file.replace(/(\.\w+)?(\.bz2)?$/i, '');
  const names = [stem, stem.replace(/__\d+-\d+$/, '')].flatMap((own) => [`${own}.states`, `${own}.states.bz2`]);
  for (const name of names) if (await readFile(name, { start: 0, length: 1 }).catch(() => undefined)) return name;
  throw new JobError(['file'], `${file}: its partner ${names[0]} is missing`);
}

const exomol: ListReader = async (list, temperature, context, visit) => {
  const states = new Map<number, readonly [energy: number, g: number]>();
  const kT = KELVIN * temperature;
  let own = 0;
  await rowsOf(await statesFileOf(list, context), context, (row) => {
    const [index, energy, g] = numbersOf(row, 3, 'an index, an energy and a degeneracy');
    states.set(index, [energy, g]);
    own += g * Math.exp(-energy / kT);
  });
  const sum = list.partition ? partitionOf(list, temperature) : own;
  await rowsOf(list.file, context, (row) => {
    const [a, b, einsteinA] = numbersOf(row, 3, 'an upper index, a lower index and A');
    const [upper, lower] = [states.get(a), states.get(b)];
    if (!upper || !lower) throw new JobError([], `the .states file has no state ${upper ? b : a}`);
    const position = upper[0] - lower[0];
    const intensity =
      (-upper[1] * einsteinA * Math.exp(-lower[0] / kT) * Math.expm1(-position / kT)) /
      (RADIATION * position ** 2 * sum);
    if (position > 0)
      visit({
        name: `${a} - ${b}`,
        position,
        einsteinA,
        hitran: intensity,
        lowerEnergy: lower[0],
        gUpper: upper[1],
        gLower: lower[1],
        error: 0,
      });
  });
  return sum;
};

const INTENSITIES: Readonly<Record<Intensity, (row: Row, strength: number, kT: number) => number>> = {
  normalized: (row) => row.hitran / (3 * ABSORPTION * row.position),
  'line-strength': (_, strength) => strength,
  hitran: (row) => row.hitran,
  jpl: (row) => row.hitran * JPL_PER_HITRAN,
  'einstein-a': (row) => row.einsteinA,
  emission: ({ hitran: own, position }, _, kT) => (own * RADIATION * position ** 2) / Math.expm1(position / kT),
  'oscillator-strength': (row, strength) => (OSCILLATOR * row.position * strength) / row.gLower,
};

/** Streams a list, and gives its partition function, or NaN. */
export async function forEachListed(
  list: LineList,
  temperature: number,
  kind: Intensity,
  context: Context,
  visit: (line: Line) => void,
): Promise<number> {
  let count = 0;
  const take = (row: Row): void => {
    const strength = (row.einsteinA * row.gUpper) / (EMISSION * row.position ** 3);
    const intensity = list.weight * INTENSITIES[kind](row, strength, KELVIN * temperature);
    if (!Number.isFinite(intensity))
      throw new JobError(
        [],
        `this line has no ${kind} intensity, for lack of a degeneracy or of the partition function`,
      );
    const { name, position, einsteinA, lowerEnergy, gUpper, gLower, error } = row;
    visit({
      name,
      position,
      einsteinA,
      lowerEnergy,
      gUpper,
      gLower,
      error,
      strength,
      intensity,
      hitran: list.weight * row.hitran,
    });
    count++;
  };
  try {
    const sum = await { hitran, exomol, jpl }[list.format](list, temperature, context, take);
    if (count === 0) throw new JobError(['file'], `${list.file}: has no line`);
    return sum;
  } catch (error) {
    throw error instanceof JobError ? new JobError([...list.path, ...error.path], error.reason) : error;
  }
}

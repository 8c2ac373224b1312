/** Checks a sector against the Hamiltonian. */
import {
  describeTerm,
  dimensionCounter,
  termThatBreaksFlip,
  termThatChangesM,
  termThatChangesSpin,
} from '@spindrift/clusters';
import { trivialIrrep, type QuantumNumbers } from '@spindrift/clusters';
import { below, JobError, quoted, type JobPath } from '@spindrift/core';
import { total } from '@spindrift/numerics';
import type { Model } from './model.js';
import type { SectorInput } from './schema.js';
import { checkKept } from './symmetry/choice.js';
import { irrepFromFile } from './symmetry/file-irreps.js';
import type { NamedIrrep } from './symmetry/named.js';
import { indexOfCell, periodsOf } from './symmetry/translations.js';

export interface IndexedIrrep extends NamedIrrep {
  /** On the `irrep` axis, where those that a file names follow those of the group. */
  readonly index: number;
}

export interface Sector {
  readonly numbers: QuantumNumbers;
  /** The one that it names, or else all. */
  readonly irreps: readonly IndexedIrrep[];
  /** It names no irrep, and so holds every component. */
  readonly isWhole: boolean;
  readonly dimension: number;
  readonly label: string;
  readonly path: JobPath;
}

export function halves(value: number): string {
  return Number.isInteger(value) ? String(value) : `${2 * value}/2`;
}

function numbersOf({ spin, m, spinFlip: flip }: SectorInput, { cluster }: Model): QuantumNumbers {
  const highest = total(cluster.spins);
  for (const [key, value] of Object.entries({ spin, m })) {
    if (value === undefined) continue;
    const term = termThatChangesM(cluster) ?? (key === 'spin' ? termThatChangesSpin(cluster) : undefined);
    const what = key === 'spin' ? 'the total spin' : 'S_z';
    if (term) throw new JobError([key], `H does not conserve ${what}: ${describeTerm(term)} breaks that symmetry`);
    if (!Number.isInteger(highest - value)) {
      const parity = Number.isInteger(highest) ? 'an integer' : 'a half-integer';
      throw new JobError(
        [key],
        `has the wrong parity: the spins add up to ${halves(highest)}, so it must be ${parity}`,
      );
    }
  }
  if (flip === undefined) return { spin, m };
  const term = termThatBreaksFlip(cluster);
  if (term) throw new JobError(['spinFlip'], `H does not have the spin-flip symmetry: ${describeTerm(term)} breaks it`);
  if (m ?? (spin === undefined ? cluster.field !== 0 : !Number.isInteger(spin)))
    throw new JobError(['spinFlip'], 'is a symmetry only of the sector m = 0');
  return { spin, m: spin === undefined ? m : 0, flip };
}

function irrepOfMomentum(
  momentum: readonly number[],
  { cluster, layout: { lattice }, symmetry: { usual } }: Model,
): IndexedIrrep {
  const periods = lattice ? periodsOf(lattice) : ([1, 1, 1] as const);
  if (!usual || periods.every((period) => period === 1))
    throw new JobError([], 'needs the translation symmetry of a periodic lattice, and system.symmetry other than none');
  const directions = periods.findLastIndex((period) => period > 1) + 1;
  if (momentum.length < directions)
    throw new JobError([], `needs a whole number for each of the ${directions} directions`);
  const open = momentum.findIndex((n, d) => n !== 0 && periods[d] === 1);
  if (open >= 0) throw new JobError([open], 'must be 0, since that direction has no translation symmetry');
  checkKept(cluster, usual.name, usual.generators, []);
  const index = indexOfCell(periods, momentum);
  return { ...usual.irreps[index], index };
}

function irrepNamed(wanted: string | number, { cluster, file, symmetry }: Model): IndexedIrrep {
  const { irreps, usual } = symmetry;
  const tables = file?.irreps ?? [];
  const names = [...irreps, ...tables].map(({ name }) => name);
  const spelling = typeof wanted === 'string' ? wanted.replace(/^G([gu])$/, 'F$1') : '';
  const index = typeof wanted === 'number' ? wanted : names.indexOf(spelling);
  if (index in irreps) return { ...irreps[index], index };
  if (index in names) {
    const table = tables[index - irreps.length];
    checkKept(cluster, `symmetry of the file's sector "${table.name}"`, table.permutations, []);
    return { ...irrepFromFile(table, cluster.spins.length), index };
  }
  if (usual?.irreps.some(({ name }) => name === spelling)) checkKept(cluster, usual.name, usual.generators, []);
  const listed = (tables.length > 0 ? tables : irreps).slice(0, 60).map(({ name }) => name);
  throw new JobError(
    [],
    `there is no irrep ${quoted(wanted)}; give an index below ${names.length}, or one of ${listed.join(', ')}`,
  );
}

function sectorOf(input: SectorInput, model: Model, count: ReturnType<typeof dimensionCounter>): Omit<Sector, 'path'> {
  const { irrep: name, momentum } = input;
  if (name !== undefined && momentum !== undefined)
    throw new JobError(['momentum'], 'stands in place of "irrep"; give one of them');
  const numbers = numbersOf(input, model);
  const { spin, m, flip } = numbers;
  let irrep: IndexedIrrep | undefined;
  if (name !== undefined) irrep = below(['irrep'], () => irrepNamed(name, model));
  if (momentum !== undefined) irrep = below(['momentum'], () => irrepOfMomentum([momentum].flat(), model));
  const dimension =
    Math.abs(m ?? 0) > (spin ?? Infinity) ? 0 : count(irrep ?? trivialIrrep(model.layout.count), numbers);
  if (dimension === 0)
    throw new JobError([], 'is empty: its dimension is 0; the task sectors lists those that have states');
  const words = [
    spin !== undefined && `S=${halves(spin)}`,
    m !== undefined && `m=${halves(m)}`,
    irrep?.name,
    flip && `flip=${flip}`,
  ];
  return {
    numbers,
    irreps: irrep ? [irrep] : model.symmetry.irreps.map((each, index) => ({ ...each, index })),
    isWhole: !irrep,
    dimension,
    label: words.filter(Boolean).join(' ') || 'all',
  };
}

/** Those of `experiment.sectors`; without any, `fallback`. */
export function sectorsOf(
  given: readonly SectorInput[] | undefined,
  model: Model,
  fallback: SectorInput = {},
): Sector[] {
  const count = dimensionCounter(model.cluster.spins);
  return (given ?? [fallback]).map((input, index) => {
    try {
      return { ...sectorOf(input, model, count), path: given ? ['experiment', 'sectors', index] : ['system'] };
    } catch (error) {
      if (!(error instanceof JobError) || error.path[0] === 'system') throw error;
      if (given) throw new JobError(['experiment', 'sectors', index, ...error.path], error.reason);
      throw new JobError(['system', 'file'], `the sector that it asks for: ${error.message}`);
    }
  });
}

/** `system.active.guess`: labels, or the orbitals of a file. */
import { below, JobError, quoted, suggest, type PrepareContext } from '@spindrift/core';
import { atomNamed, type Molecule } from '@spindrift/molecules';
import { fromRows, range, realMatrix, rowsOf } from '@spindrift/numerics';
import { unitRows, type Matrix } from '../algebra.js';
import { readMolden } from '../files/molden.js';
import { atomsOf, labelsOf, type Shell } from '../gaussians/basis.js';
import { builtIn } from '../gaussians/library.js';
import { oneElectron } from '../gaussians/one-electron.js';
import type { Hamiltonian } from '../hamiltonian.js';
import type { System } from '../schema.js';
import { sitesOf, type Source } from '../source.js';

export interface Guess {
  /** Over the functions of `shells`, or without those over the working basis. */
  readonly rows: Matrix;
  readonly shells?: readonly Shell[];
  /** Whether each function is normalised after its projection. */
  readonly isLabelled?: boolean;
}

type Written = NonNullable<System['active']['guess']>;

export const minimalBasis = (molecule: Molecule): Shell[] =>
  molecule.flatMap(({ charge }, atom) => (builtIn('sto-3g', charge) ?? []).map((shell) => ({ ...shell, atom })));

function fromLabels(entries: Extract<Written, unknown[]>, source: Source): Guess {
  const shells = source.molecule && minimalBasis(source.molecule);
  const labels = source.molecule && shells ? labelsOf(shells, source.molecule) : sitesOf(source).map((p) => `${p + 1}`);
  const placeOf = (label: string): number => {
    const words = label.trim().split(/\s+/);
    const place = labels.findIndex((own) => own.toLowerCase() === words.join(' ').toLowerCase());
    if (place >= 0) return place;
    if (!source.molecule)
      throw new JobError([], `${quoted(label)} is no orbital of the FCIDUMP; give a number from 1 to ${labels.length}`);
    const { name } = source.molecule[atomNamed(source.molecule, words[0])];
    const own = labels.filter((other) => other.startsWith(`${name} `));
    if (own.length === 0)
      throw new JobError([], `labels exist from H to Ne, and not for ${name}; give a file, or no guess`);
    throw new JobError([], `${quoted(label)} is no STO-3G function; ${suggest(label, own)}`);
  };
  const rows = realMatrix(entries.length, labels.length);
  rowsOf(rows).forEach((row, k) => {
    const terms: [string, number][] =
      typeof entries[k] === 'object' ? Object.entries(entries[k]) : [[`${entries[k]}`, 1]];
    for (const [label, factor] of terms) row[below([k], () => placeOf(label))] += factor;
  });
  return { rows, shells, isLabelled: true };
}

async function fromFile(file: string, source: Source, { readFile, readData }: PrepareContext) {
  if (/\.json$/i.test(file)) {
    const { orbitalCoefficient: stored } = (await readData(file)).variables;
    const { length: size } = sitesOf(source);
    if (stored?.shape.at(-1) !== size || stored.shape.length < 2 || !stored.values.every(Number.isFinite))
      throw new JobError(
        [],
        `${file}: needs an orbitalCoefficient over the same ${size} basis functions; a Molden file may have another basis`,
      );
    // Of a scan, the last point.
    const count = stored.shape[stored.shape.length - 2];
    return { orbitals: rowsOf(realMatrix(count, size, stored.values.slice(-count * size))), shells: undefined };
  }
  if (!source.molecule) throw new JobError([], 'with an FCIDUMP this must be an earlier result, as .json');
  const { charges, ...rest } = readMolden(await readFile(file), file);
  if (charges.join() !== source.molecule.map(({ charge }) => charge).join())
    throw new JobError([], `${file}: must have the atoms of the geometry, in the same order`);
  return rest;
}

export async function guessOf(
  written: Written,
  source: Source,
  wanted: { core: number; orbitals: number },
  context: PrepareContext,
): Promise<Guess> {
  const { core, orbitals: count } = wanted;
  const checkLength = ({ length }: readonly unknown[], path: string[]): void => {
    if (length !== count) throw new JobError(path, `has ${length} entries, but there are ${count} active orbitals`);
  };
  if (Array.isArray(written)) {
    checkLength(written, []);
    return fromLabels(written, source);
  }
  const { orbitals, shells } = await below(['file'], () => fromFile(written.file, source, context));
  const numbers = written.orbitals ?? range(count).map((k) => k + 1 + (shells && orbitals.length > count ? core : 0));
  checkLength(numbers, ['orbitals']);
  if (numbers.some((number) => number > orbitals.length) || (!shells && !written.orbitals && orbitals.length !== count))
    throw new JobError(
      ['orbitals'],
      `${written.file} has ${orbitals.length} orbitals; choose ${count} of them, counted from 1`,
    );
  return {
    rows: fromRows(
      numbers.map((number) => orbitals[number - 1]),
      orbitals[0].length,
    ),
    shells,
  };
}

/** For each orbital the atoms, or the orbitals of an FCIDUMP, that it has a share in. */
export function sitesNamed({ rows, shells }: Guess, source: Source): number[][] {
  const sites = shells ? atomsOf(shells) : sitesOf(source);
  return rowsOf(rows).map((row) => [...new Set(sites.filter((_, i) => Math.abs(row[i]) > 1e-9))]);
}

/** The functions of another basis on the same atoms, projected onto the working one. */
export function projectedFunctions(
  shells: readonly Shell[] | undefined,
  source: Source,
  hamiltonian: Hamiltonian,
): Matrix {
  if (!shells || !source.molecule) return hamiltonian.functions;
  return hamiltonian.tools.algebra.overlaps(
    oneElectron(source.molecule, shells, source.shells).overlap,
    hamiltonian.basis,
  );
}

export function orbitalsOf({ rows, shells, isLabelled }: Guess, source: Source, hamiltonian: Hamiltonian): Matrix {
  const functions = projectedFunctions(shells, source, hamiltonian);
  return unitRows(hamiltonian.tools.algebra.times(rows, isLabelled ? unitRows(functions) : functions));
}

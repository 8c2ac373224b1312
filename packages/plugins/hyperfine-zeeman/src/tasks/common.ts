/** What `levels` and `transitions` share: the named levels, and their Hamiltonians. */
import { JobError, type Estimate, type JobPath, type PrepareContext } from '@spindrift/core';
import { largest, range, total } from '@spindrift/numerics';
import type { Context, Wanted } from '../models/model.js';
import { pose, type Posed } from '../models/pose.js';
import type { LevelName, MixingOptions } from '../schema.js';
import { CoupledBasis } from '../spin/coupled.js';
import { atField, blocksOf, nearLevels, type Block, type Hamiltonian } from '../spin/effective.js';
import { findLevel, placeOf } from '../spin/pauli.js';
import { expectations, orderOf, type Solution } from '../spin/scan.js';
import { hyperfine, zeeman } from '../spin/terms.js';
import { KILOHERTZ } from '../units.js';

export interface Problem extends Posed {
  readonly named: readonly { readonly name: LevelName; readonly path: JobPath }[];
  readonly wanted: Wanted;
  /** In mT. */
  readonly fields: readonly number[];
}

export const FIELD = { dims: ['field'], unit: 'mT', description: 'Along Z' } as const;
export const RESIDUAL = {
  dims: ['surface'],
  unit: '1',
  description: 'Of each fit to points: the rms misfit over the largest value',
  optional: true,
} as const;

export const HYDROGEN = {
  spins: [
    { name: 'H1', type: '1H', position: '0 0 -0.7056646 bohr' },
    { name: 'H2', type: '1H', position: '0 0 0.7056646 bohr' },
  ],
  rotor: { model: 'rigid' as const, constants: '59.3 59.3 0 cm-1' },
  terms: [
    { kind: 'dipolar' as const },
    { kind: 'spin-rotation' as const, site: 'H1', tensor: '113.904 113.904 0 kHz' },
    { kind: 'rotational-zeeman' as const, tensor: [0.88291, 0.88291, 0] },
  ],
};

export async function poseLevels(
  system: Parameters<typeof pose>[0],
  named: Problem['named'],
  field: Float64Array,
  options: MixingOptions,
  context: PrepareContext,
): Promise<Problem> {
  const highest = largest(named.map(({ name }) => name.J));
  const { jMax = highest + 2, maxEnergy, tolerance } = options;
  if (jMax < highest) throw new JobError(['options', 'jMax'], `must be at least ${highest}, the largest J named`);
  if (maxEnergy !== undefined && system.rotor.model !== 'triatomic')
    throw new JobError(['options', 'maxEnergy'], 'is for the rotor model triatomic; jMax bounds the others');
  context.chose(['options', 'jMax'], jMax);
  if (largest(field) > 1) context.warn('there is no diamagnetic B² term, which matters above 1 T');
  const posed = await pose(system, context);
  const wanted: Wanted = {
    jMax,
    maxEnergy: maxEnergy && maxEnergy / KILOHERTZ,
    tolerance,
    precise: named.map(({ name }) => name.J),
    purpose: JSON.stringify(named.map(({ name }) => name)),
    matter(levels) {
      const places = named.map(({ name }) => placeOf(name, levels, posed.model.spins));
      return places.every((place) => place !== undefined) ? places : undefined;
    },
  };
  const problem = { ...posed, named, wanted, fields: Array.from(field, (tesla) => 1e3 * tesla) };
  // Levels that cost little are looked for at once, so that a check finds one that is missing.
  if (system.rotor.model !== 'triatomic') {
    const { levels } = await posed.model.molecule({ ...wanted, jMax: highest }, context as unknown as Context);
    for (const { name, path } of named) findLevel(name, path, levels, posed.model.spins);
  }
  return problem;
}

/** `results` counts the numbers that are kept for each field, from the number of states of each level. */
export function estimateOf(
  { model, wanted, named, fields, spinStates }: Problem,
  results: (counts: number[]) => number,
): Estimate {
  const own = model.cost(wanted);
  const counts = named.map(({ name }) => spinStates * (2 * name.J + 1));
  const perField = 8 * results(counts) + total(counts.map((count) => count * (100 + 4 * spinStates)));
  return {
    bytes: 5e6 + own.bytes + fields.length * perField + 50 * total(counts) * spinStates * wanted.jMax,
    operations: own.operations + (fields.length + 10 * wanted.jMax) * total(counts) * (3e3 + 10 * spinStates ** 2),
    advice: 'name fewer or lower levels, or use fewer fields',
  };
}

export interface Structure {
  readonly hamiltonian: Hamiltonian;
  /** Of each named level: its place, the levels that are diagonalised with it, and its blocks. */
  readonly levels: readonly {
    readonly place: number;
    readonly near: readonly number[];
    readonly blocks: readonly Block[];
  }[];
}

/** `like` gives the near levels, so that the blocks have its basis. */
export async function structureOf(
  { model, wanted, named, fields }: Problem,
  context: Context,
  like?: Structure,
): Promise<Structure> {
  const molecule = await model.molecule(wanted, context);
  const basis = new CoupledBasis(molecule, model.spins);
  const hamiltonian = {
    basis,
    hyperfine: basis.operator(hyperfine(molecule)),
    zeeman: basis.operator(zeeman(molecule)),
    levels: range(molecule.levels.length).filter((level) => molecule.levels[level].J <= wanted.jMax),
  };
  const levels = named.map(({ name, path }, k) => {
    const place = findLevel(
      name,
      path,
      molecule.levels,
      model.spins,
      molecule.zeroPoint === undefined ? '' : ' below options.maxEnergy',
    );
    if (molecule.levels[place].isBent)
      context.warn(
        `the level J = ${name.J}, index ${name.index} has vibrational angular momentum, whose coupling to the spins and the field is left out`,
      );
    const near = like?.levels[k].near ?? nearLevels(hamiltonian, place, largest(fields));
    return { place, near, blocks: blocksOf(hamiltonian, place, near) };
  });
  return { hamiltonian, levels };
}

/**
 * By Hellmann and Feynman, the change of each shift towards a problem with the same rovibrational states, as
 * [named level][field][state]. `solutions` are as [named level][field][block].
 */
export async function shiftChanges(
  problem: Problem,
  own: Structure,
  solutions: readonly Solution[][][],
  other: Problem,
  context: Context,
) {
  const isAlike =
    other.model.key === problem.model.key && JSON.stringify(other.wanted) === JSON.stringify(problem.wanted);
  if (!isAlike || other.fields.length !== problem.fields.length) return undefined;
  const moved = await structureOf(other, context, own);
  return own.levels.map(({ blocks }, k) =>
    solutions[k].map((atOneField, f) => {
      const [before, after] = [[blocks, problem] as const, [moved.levels[k].blocks, other] as const].map(
        ([all, { fields }]) =>
          all.map((block, b) => expectations(atField(block.hamiltonian, fields[f]), atOneField[b].vectors)),
      );
      return orderOf(atOneField).map(({ block, state }) => after[block][state] - before[block][state]);
    }),
  );
}

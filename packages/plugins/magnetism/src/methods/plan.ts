/** Chooses the method by the symmetry of the molecule and the field. */
import { canNumber, configurationCounts } from '@spindrift/clusters';
import { JobError, type Estimate, type Orientation, type Vector } from '@spindrift/core';
import { frameAlong } from '@spindrift/magnetic-response';
import type { Options } from '../schema.js';
import { inStaticField, stateCount, type Molecule } from '../system/molecule.js';
import {
  anisotropyIn,
  findSymmetry,
  hasOneG,
  invariances,
  NO_TURN,
  seenFrom,
  type Symmetry,
} from '../system/symmetry.js';
import { operationsOf } from './dense.js';
import { lanczosCost } from './lanczos.js';
import { multipletCost } from './multiplets.js';
import { blocksOf, irrepsOfMolecule, wholeCluster, type CountedBlock } from './symmetric.js';

export interface Plan {
  readonly method: 'multiplets' | 'blocks' | 'dense' | 'lanczos';
  /** As it is seen from `frame`. But for `multiplets`, it holds the static field. */
  readonly molecule: Molecule;
  readonly frame: Orientation;
  /** The one direction in that frame; otherwise a powder over the region `symmetry`. */
  readonly direction?: Vector;
  readonly symmetry: Symmetry;
  /** Total m along the field is conserved. */
  readonly keepsM: boolean;
  /** Of the matrices that `blocks` and `dense` diagonalise. */
  readonly sizes: readonly number[];
  /** Large blocks of total m, split further by permutations. */
  readonly symmetric?: readonly CountedBlock[];
}

export interface Setting {
  /** Of unit length; a powder if left out. */
  readonly direction?: Vector;
  readonly staticField?: Vector;
  readonly options: Pick<Options, 'method' | 'grid'>;
  /** The response across the field is wanted, which blocks of total m cannot give. */
  readonly isTransverse?: boolean;
}

const Z: Vector = [0, 0, 1];
/** States: the most of a dense matrix, and of Lanczos vectors, that `auto` takes on. */
const [MOST_DENSE, MOST_SAMPLED] = [5000, 300_000];
/** Up to here blocks of total m are as quick as multiplets, and have derivatives. */
const FEW_STATES = 64;
/** States of one total m, from which on permutations pay. */
const WORTH_SPLITTING = 150;
const MOST_SITES = 64;

export function refuseSize(molecule: Molecule, reason: string): never {
  const states = stateCount(molecule);
  throw new JobError(
    ['system'],
    `the job is too large: its space has the dimension ${states < 1e15 ? states : states.toPrecision(3)}, ${reason}`,
  );
}

export function refuseManySites(molecule: Molecule): void {
  if (molecule.spins.length > MOST_SITES || !canNumber(molecule.spins))
    refuseSize(molecule, 'beyond the reach even of the method lanczos; use fewer spins');
}

export function planOf(given: Molecule, { direction, staticField, options, isTransverse }: Setting): Plan {
  refuseManySites(given);
  const path = ['options', 'method'];
  const states = stateCount(given);
  const anisotropy = anisotropyIn(given);
  if (options.method === 'first-order' && anisotropy)
    throw new JobError(path, `first-order needs an isotropic system, but this one has ${anisotropy}`);
  const isExact = !anisotropy && hasOneG(given);
  const placed = inStaticField(given, staticField);
  const wantsMultiplets = (): boolean =>
    options.method === 'blocks' ||
    (options.method === 'auto' && states > FEW_STATES && multipletCost(given, false).largest <= 2 * MOST_DENSE);
  if (options.method === 'first-order' || (isExact && wantsMultiplets())) {
    const symmetry = placed === given ? 'isotropic' : 'sphere';
    return {
      method: 'multiplets',
      molecule: given,
      frame: NO_TURN,
      direction: direction ?? (placed === given ? Z : undefined),
      symmetry,
      keepsM: true,
      sizes: [],
    };
  }

  const found = direction ? undefined : findSymmetry(placed);
  const along = direction ?? (found?.symmetry === 'isotropic' ? Z : undefined);
  const aligned = along && !isTransverse ? seenFrom(placed, frameAlong(along)) : undefined;
  const keepsM = aligned !== undefined && invariances(aligned).axial;
  if (options.method === 'blocks' && !keepsM)
    throw new JobError(
      path,
      'blocks needs an isotropic system, or an axial one with the field along its axis; use dense or lanczos',
    );
  const isLarge =
    keepsM && options.method !== 'dense' && Math.max(...configurationCounts(given.spins)) > WORTH_SPLITTING;
  const blocks =
    aligned && isLarge
      ? blocksOf(wholeCluster(aligned.spins, aligned.couplings), irrepsOfMolecule(aligned), 'm')
      : undefined;
  const sizes =
    blocks?.map(({ block }) => block.dimension) ??
    (keepsM && options.method !== 'dense' ? configurationCounts(given.spins) : [states]);
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const symmetric = blocks?.[0].block.irrep.group.length === 1 ? undefined : blocks;
  if (options.method === 'auto' && largest > MOST_SAMPLED)
    refuseSize(given, 'which no dense method can hold; "method: lanczos" samples it, but may take long');
  const method =
    options.method !== 'auto' ? options.method : largest > MOST_DENSE ? 'lanczos' : keepsM ? 'blocks' : 'dense';
  const symmetry = found?.symmetry ?? 'sphere';
  if (along && aligned && keepsM)
    return { method, molecule: aligned, frame: frameAlong(along), direction: Z, symmetry, keepsM, sizes, symmetric };
  const frame = options.grid || along ? NO_TURN : (found?.frame ?? NO_TURN);
  return { method, molecule: seenFrom(placed, frame), frame, direction: along, symmetry, keepsM, sizes };
}

export function estimateOf(
  plan: Plan,
  { points, temperatures, samples }: Record<'points' | 'temperatures' | 'samples', number>,
  wants: { centres?: boolean; slopes?: boolean } = {},
): Estimate {
  const { method, molecule, sizes } = plan;
  const states = stateCount(molecule);
  const advice = `its space has the dimension ${states}, so use ${method === 'lanczos' ? 'fewer spins, since even lanczos cannot hold it' : '"method: lanczos", or fewer spins'}`;
  const limit = { advice, mostBytes: 3.5e9 };
  if (method === 'multiplets')
    return { ...multipletCost(molecule, wants.centres === true || !hasOneG(molecule)), ...limit };
  if (method === 'lanczos') {
    const { bytes, operations } = lanczosCost(plan, wants.slopes ?? false);
    return { bytes, operations: operations * points * samples, ...limit };
  }
  return {
    bytes: 1e7 + (method === 'blocks' ? 70 : 130) * Math.max(...sizes) ** 2,
    operations: points * operationsOf(sizes, temperatures),
    ...limit,
  };
}

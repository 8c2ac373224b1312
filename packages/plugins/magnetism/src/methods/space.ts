/** The operators of a request, in one block and for one direction of the field. */
import { BlockOperator, SymmetricBasis, type Block, type Term } from '@spindrift/clusters';
import type { SpinBasis, Vector } from '@spindrift/core';
import { withWorkspace, zeroMatrix, type DenseMatrix, type SparseMatrix, type Team } from '@spindrift/numerics';
import { sparseCombination } from '../matrices.js';
import { changesG } from '../system/difference.js';
import { AXES, momentCouplings, type Molecule } from '../system/molecule.js';
import { operatorIn } from '../system/operators.js';
import type { Request } from '../thermal/request.js';
import { averagedMoment, termsOf } from './symmetric.js';

/** H = zero − μ_B·B·moment */
export interface Space<Matrix> {
  readonly isReduced?: boolean;
  readonly zero: Matrix;
  readonly moment: Matrix;
  /** Of all centres but the last. */
  readonly centres: readonly Matrix[];
  /** The three components of the moment, if they are needed. */
  readonly vector: readonly Matrix[];
  readonly changes: readonly { readonly zero?: Matrix; readonly moment?: Matrix }[];
}

/** In a reduced basis. */
export function mapSpace<From, To>(
  { moment, centres, vector, changes }: Space<From>,
  zero: To,
  map: (operator: From) => To,
): Space<To> {
  return {
    isReduced: true,
    zero,
    moment: map(moment),
    centres: centres.map(map),
    vector: vector.map(map),
    changes: changes.map((change) => ({
      zero: change.zero && map(change.zero),
      moment: change.moment && map(change.moment),
    })),
  };
}

/** Builds what does not depend on the direction once. */
export function spacesOf(
  molecule: Molecule,
  basis: SpinBasis,
  request: Request,
): (direction: Vector) => Space<SparseMatrix> {
  const componentsOf = (of: Molecule, sites?: readonly number[]): ((direction: Vector) => SparseMatrix) => {
    const parts: SparseMatrix[] = [];
    const part = (axis: number): SparseMatrix =>
      (parts[axis] ??= operatorIn(basis, momentCouplings(of, AXES[axis], sites)));
    return (direction) =>
      sparseCombination(direction.flatMap((factor, axis) => (factor === 0 ? [] : [[factor, part(axis)] as const])));
  };
  const zero = operatorIn(basis, molecule.couplings);
  const moment = componentsOf(molecule);
  const centres = request.wantsCentres
    ? molecule.centres.slice(0, -1).map(({ sites }) => componentsOf(molecule, sites))
    : [];
  const vector = request.wantsVector || request.slopes === 'tensor' ? AXES.map(moment) : [];
  const changes = (request.changes?.under ?? []).map((change) => ({
    zero: change.couplings.length > 0 ? operatorIn(basis, change.couplings) : undefined,
    moment: changesG(change) ? componentsOf(change) : undefined,
  }));
  return (direction) => ({
    zero,
    moment: moment(direction),
    centres: centres.map((along) => along(direction)),
    vector,
    changes: changes.map((change) => ({ zero: change.zero, moment: change.moment?.(direction) })),
  });
}

/** In a block of total m and of one irrep, with the field along z. */
export function symmetricSpace(
  molecule: Molecule,
  { irrep, m, isReal, dimension }: Block,
  request: Request,
  team: Team,
): Space<DenseMatrix> {
  const { spins, couplings, centres } = molecule;
  return withWorkspace((workspace) => {
    const basis = new SymmetricBasis(spins, irrep, { m }, workspace);
    const matrixOf = (terms: Term[]): DenseMatrix =>
      new BlockOperator(terms, { workspace, team, isReal }, basis).dense();
    const moment = matrixOf(termsOf(spins, momentCouplings(molecule, AXES[2])));
    const across = request.wantsVector ? zeroMatrix(dimension, dimension, false) : undefined;
    return {
      zero: matrixOf(termsOf(spins, couplings)),
      moment,
      centres: request.wantsCentres
        ? centres.slice(0, -1).map(({ sites }) => matrixOf(averagedMoment(molecule, sites, irrep)))
        : [],
      vector: across ? [across, across, moment] : [],
      changes: (request.changes?.under ?? []).map((change) => ({
        zero: change.couplings.length > 0 ? matrixOf(termsOf(spins, change.couplings)) : undefined,
        moment: changesG(change) ? matrixOf(termsOf(spins, momentCouplings(change, AXES[2]))) : undefined,
      })),
    };
  });
}

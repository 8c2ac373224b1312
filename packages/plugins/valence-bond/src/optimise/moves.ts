/** The directions in which orbitals may change, with estimates of the curvature along each. */
import { addMultiple, identityMatrix, inner, range, realMatrix, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, picked, rowsFrom, stacked, unitRows, type Algebra, type Matrix } from '../algebra.js';
import type { Evaluation, Frame, Model } from './energy.js';

/** Coordinates κ[k, d] that change the orbitals by weightsᵀ·κ·directions. */
export interface Move {
  readonly weights: Matrix;
  readonly directions: Matrix;
  readonly curvature: Matrix;
}

/** For each orbital, the orthonormal rows that it is confined to. Orbitals of one space share the object. */
export type Allowed = readonly (Matrix | undefined)[];

export const hasFreeCore = ({ core, frozen }: Model, allowed: Allowed): boolean =>
  !frozen && range(core).some((i) => !allowed[i]);

/** Of mixing one active orbital into another, in hartree. */
const SOFT = 0.3;

export function displaced(orbitals: Matrix, moves: readonly Move[], x: Float64Array, algebra: Algebra): Matrix {
  const result = realMatrix(orbitals.rows, orbitals.columns, orbitals.data.slice());
  let end = 0;
  for (const { weights, directions } of moves) {
    const own = realMatrix(weights.rows, directions.rows, x.subarray(end, (end += weights.rows * directions.rows)));
    addMultiple(result.data, 1, algebra.outer(weights, algebra.times(own, directions)).data);
  }
  return result;
}

export function gradientsAlong(moves: readonly Move[], byOrbitals: Matrix, algebra: Algebra): Float64Array[] {
  return moves.map(({ weights, directions }) => algebra.overlaps(algebra.times(weights, byOrbitals), directions).data);
}

/** Within the active space, each orbital towards the others. */
export function activeMoves({ hamiltonian, core }: Model, given: Matrix, { active }: Frame): Move[] {
  const units = identityMatrix(given.rows, false);
  return range(active.rows).map((q) => {
    const directions = hamiltonian.tools.algebra.complement(active, picked(given, [core + q]));
    return { weights: picked(units, [core + q]), directions, curvature: realMatrixOf(1, directions.rows, () => SOFT) };
  });
}

/** The rotations of CASSCF between a canonical core, natural orbitals and canonical virtual ones, with its diagonal Hessian. */
export function outsideMoves({ hamiltonian, core, frozen }: Model, frame: Frame, { outside }: Evaluation): Move[] {
  if (!outside) return [];
  const { algebra } = hamiltonian.tools;
  const { density, generalised, fock } = outside;
  const { rows: count } = frame.orbitals;
  const virtual = algebra.eigenWithin(
    algebra.complement(identityMatrix(hamiltonian.size, false), frame.orbitals),
    fock,
  );
  const { values: occupations, rows: rotation } = algebra.eigen(density);
  const natural = algebra.times(rotation, frame.active);
  const own = algebra.overlaps(algebra.times(rotation, generalised), natural);
  const [energies, shares] = [algebra.between(natural, fock), algebra.overlaps(rotation, frame.activeLower)];
  const ofActive = {
    weights: realMatrixOf(natural.rows, count, (t, q) => (q < core ? 0 : entry(shares, t, q - core))),
    directions: virtual.rows,
    curvature: realMatrixOf(natural.rows, virtual.values.length, (t, a) =>
      Math.max(2 * occupations[t] * virtual.values[a] - entry(own, t, t), 0.3 * occupations[t], 1e-5),
    ),
  };
  if (frozen) return [ofActive];
  const closed = algebra.eigen(algebra.between(rowsFrom(frame.orbitals, 0, core), fock));
  const directions = stacked(natural, virtual.rows);
  const curvature = realMatrixOf(core, directions.rows, (i, t) =>
    t < natural.rows
      ? Math.max(0.05, 4 * entry(energies, t, t) + (2 * occupations[t] - 4) * closed.values[i] - entry(own, t, t))
      : Math.max(0.5, 4 * (virtual.values[t - natural.rows] - closed.values[i])),
  );
  return [
    ofActive,
    { weights: realMatrixOf(core, count, (i, q) => (q < core ? entry(closed.rows, i, q) : 0)), directions, curvature },
  ];
}

/** The core orbitals that lie wholly in the space of orbital q. */
function coreWithin(core: number, allowed: Allowed, q: number, algebra: Algebra): number[] {
  const space = allowed[q];
  const isInside = (i: number): boolean => {
    const own = allowed[i];
    if (!space || own === space) return true;
    const outside = own && algebra.without(own, space).data;
    return outside !== undefined && inner(outside, outside) < 1e-16;
  };
  return range(core).filter(isInside);
}

/** The same wavefunction: the core of each space canonical, and the active orbitals normalised and as free of it as they may be. */
export function tidied(orbitals: Matrix, core: number, allowed: Allowed, algebra: Algebra, fock?: Matrix): Matrix {
  const result = unitRows(orbitals);
  const rows = rowsOf(result);
  for (const space of new Set(range(core).map((i) => allowed[i]))) {
    const members = range(core).filter((i) => allowed[i] === space);
    const own = picked(result, members);
    const even = algebra.times(
      algebra.functionOf(algebra.overlaps(own, own), (value) => value ** -0.5),
      own,
    );
    rowsOf(fock ? algebra.eigenWithin(even, fock).rows : even).forEach((row, k) => rows[members[k]].set(row));
  }
  for (let q = core; q < rows.length; q++) {
    const inside = algebra.span(picked(result, coreWithin(core, allowed, q, algebra)));
    rows[q].set(algebra.without(picked(result, [q]), inside).data);
  }
  return unitRows(result);
}

/** Each orbital by itself, within its space. `electrons` is about the number that each holds; 0 keeps it fixed. */
export function separateMoves(
  orbitals: Matrix,
  core: number,
  allowed: Allowed,
  electrons: readonly number[],
  fock: Matrix,
  algebra: Algebra,
): Move[] {
  const [units, everything] = [orbitals.rows, orbitals.columns].map((size) => identityMatrix(size, false));
  const energies = algebra.between(orbitals, fock);
  const ofCore = new Map<Matrix | undefined, ReturnType<Algebra['eigen']>>();
  return range(orbitals.rows)
    .filter((q) => electrons[q] > 0)
    .map((q) => {
      const fixed = picked(orbitals, [...coreWithin(core, allowed, q, algebra), q]);
      const { values, rows } =
        (q < core && ofCore.get(allowed[q])) ||
        algebra.eigenWithin(algebra.complement(allowed[q] ?? everything, fixed), fock);
      if (q < core) ofCore.set(allowed[q], { values, rows });
      const curvature = realMatrixOf(
        1,
        values.length,
        (_, a) => 2 * electrons[q] * (Math.abs(values[a] - entry(energies, q, q)) + 0.1),
      );
      return { weights: picked(units, [q]), directions: rows, curvature };
    });
}

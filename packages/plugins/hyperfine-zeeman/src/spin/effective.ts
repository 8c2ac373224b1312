/**
 * The Hamiltonian of one level at each M_F. Level energies would swamp its structure, so they count from its own; near
 * levels are diagonalised with it, and far ones are folded in by Van Vleck's transformation, with first-order vectors.
 */
import { JobError } from '@spindrift/core';
import { embeddedLinearAlgebra as la, largest, range, type DenseMatrix } from '@spindrift/numerics';
import { adjoint, combination, remembered } from '../matrices.js';
import { matrixAt, type CoupledBasis, type CoupledOperator, type Multiplet } from './coupled.js';

export interface Hamiltonian {
  readonly basis: CoupledBasis;
  readonly hyperfine: CoupledOperator;
  readonly zeeman: CoupledOperator;
  /** The levels that may mix. */
  readonly levels: readonly number[];
}

/** Matrices that are polynomials in the field have their coefficients listed from the constant on. */
export interface Block {
  readonly level: number;
  readonly M: number;
  readonly near: readonly Multiplet[];
  readonly far: readonly Multiplet[];
  /** Quadratic, among the near states. */
  readonly hamiltonian: readonly DenseMatrix[];
  /** Linear: the far part of each near state. */
  readonly admixture: readonly DenseMatrix[];
}

/** Levels closer than so many times their coupling, or their own width, are diagonalised together. */
const NEAR = 1e4;
const MOST_NEAR_STATES = 1500;

export const atField = (polynomial: readonly DenseMatrix[], field: number): DenseMatrix =>
  combination([1, field, field ** 2], polynomial);

/** The level, and those that are near to it or to one of them. */
export function nearLevels({ basis, hyperfine, zeeman, levels }: Hamiltonian, level: number, field: number): number[] {
  const size = remembered((a: number, b: number) => {
    const [own, magnetic] = [hyperfine, zeeman].map(({ reduced }) => largest(reduced(a, b)?.data ?? []));
    return (own + field * magnetic) / Math.sqrt(2 * basis.molecule.levels[a].J + 1);
  });
  const near = new Set([level]);
  for (const a of near) {
    for (const b of levels) {
      const gap = Math.abs(basis.molecule.levels[a].energy - basis.molecule.levels[b].energy);
      if (size(a, b) > 1e-13 * size(a, a) && gap <= NEAR * Math.max(size(a, b), size(a, a))) near.add(b);
    }
    if (basis.statesAt([...near], 0).length > MOST_NEAR_STATES)
      throw new JobError(
        ['options', 'jMax'],
        `more than ${MOST_NEAR_STATES} states of one M_F mix strongly; lower it, or the field`,
      );
  }
  return [...near].sort((a, b) => a - b);
}

export function blocksOf(hamiltonian: Hamiltonian, level: number, nearby: readonly number[]): Block[] {
  const { basis, hyperfine, zeeman } = hamiltonian;
  const { levels } = basis.molecule;
  const others = hamiltonian.levels.filter(
    (b) =>
      !nearby.includes(b) &&
      nearby.some((a) => levels[a].energy !== levels[b].energy && (hyperfine.reduced(b, a) ?? zeeman.reduced(b, a))),
  );
  const top = largest(basis.multiplets(level).map(({ F }) => F));
  return range(2 * top + 1).map((step) => {
    const M = step - top;
    const [near, far] = [basis.statesAt(nearby, M), basis.statesAt(others, M)];
    const [own, couplings] = [near, far].map((rows) =>
      [hyperfine, zeeman].map((operator) => matrixAt(operator, rows, M, near, M)),
    );
    near.forEach(
      (state, i) => (own[0].data[2 * i * (near.length + 1)] += levels[state.level].energy - levels[level].energy),
    );
    const gap = (at: number): number =>
      levels[near[(at >> 1) % near.length].level].energy - levels[far[Math.floor(at / (2 * near.length))].level].energy;
    const admixture = couplings.map((coupling) => ({
      ...coupling,
      data: coupling.data.map((value, at) => value / (gap(at) || Infinity)),
    }));
    const folded = (i: number, j: number): DenseMatrix => la.multiply(couplings[i], admixture[j], { a: 'adjoint' });
    const sums = [[own[0], folded(0, 0)], [own[1], folded(0, 1), folded(1, 0)], [folded(1, 1)]].map((parts) =>
      combination([1, 1, 1], parts),
    );
    return {
      level,
      M,
      near,
      far,
      hamiltonian: sums.map((sum) => combination([0.5, 0.5], [sum, adjoint(sum)])),
      admixture,
    };
  });
}

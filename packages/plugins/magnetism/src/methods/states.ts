/** Eigenstates, and the moments between them. */
import { defineKernel, zeemanBasis } from '@spindrift/core';
import { elementOf, gTensor, transitionMoments } from '@spindrift/magnetic-response';
import { clebschGordan, submatrix, zeroMatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { between, combination } from '../matrices.js';
import { AXES, momentCouplings, type Molecule } from '../system/molecule.js';
import { operatorIn } from '../system/operators.js';

/** Relative to the largest energy. */
const DEGENERATE = 1e-11;

/** Turns a doublet so that its moment along the easy axis is diagonal, the positive one first. */
function align(
  vectors: DenseMatrix,
  moments: readonly DenseMatrix[],
  pair: readonly number[],
  algebra: LinearAlgebra,
): void {
  const easy = gTensor(moments, pair).axes.slice(6);
  const turn = algebra.eigenHermitian(
    combination(moments.map((moment, a) => [-easy[a], submatrix(moment, pair, pair)])),
  ).vectors;
  const rows = Array.from({ length: vectors.rows }, (_, row) => row);
  const { data } = algebra.multiply(submatrix(vectors, rows, pair), turn);
  for (const row of rows)
    pair.forEach((level, k) =>
      vectors.data.set(data.subarray(4 * row + 2 * k, 4 * row + 2 * k + 2), 2 * (row * vectors.columns + level)),
    );
}

/** One state a row, with its largest coefficient real and positive. */
function asRows(vectors: DenseMatrix): DenseMatrix {
  const { rows: length } = vectors;
  const states = zeroMatrix(length, length, true);
  for (let level = 0; level < length; level++) {
    const column = Array.from({ length }, (_, basis) => elementOf(vectors, basis, level));
    const largest = column.reduce((a, b) => (Math.hypot(b.re, b.im) > Math.hypot(a.re, a.im) + 1e-9 ? b : a));
    const [cos, sin] = [largest.re, largest.im].map((part) => part / Math.hypot(largest.re, largest.im));
    column.forEach(({ re, im }, basis) =>
      states.data.set([re * cos + im * sin, im * cos - re * sin], 2 * (level * length + basis)),
    );
  }
  return states;
}

export const eigenstates = defineKernel({
  cpu(
    {
      molecule,
      doublets,
      wantsMatrix,
    }: { molecule: Molecule; doublets: readonly (readonly number[])[]; wantsMatrix: boolean },
    { linearAlgebra: algebra },
  ) {
    const basis = zeemanBasis(molecule.spins);
    const hamiltonian = combination([[1, operatorIn(basis, molecule.couplings)]]);
    const { values, vectors: found } = algebra.eigenHermitian(hamiltonian);
    const vectors = combination([
      [1, zeroMatrix(found.rows, found.rows, true)],
      [1, found],
    ]);
    const operators = AXES.map((axis) => operatorIn(basis, momentCouplings(molecule, axis)));
    const momentsOf = (): DenseMatrix[] => operators.map((operator) => between(vectors, operator, vectors, algebra));
    const closeness = DEGENERATE * Math.max(-values[0], values[values.length - 1]);
    let moments = momentsOf();
    const turned = new Set<number>();
    for (const pair of doublets) {
      if (Math.abs(values[pair[1]] - values[pair[0]]) > closeness || pair.some((level) => turned.has(level))) continue;
      align(vectors, moments, pair, algebra);
      for (const level of pair) turned.add(level);
    }
    if (turned.size > 0) moments = momentsOf();
    return {
      energies: values.map((value) => value - values[0]),
      states: asRows(vectors),
      transitions: transitionMoments(moments),
      tensors: doublets.map((pair) => gTensor(moments, pair)),
      hamiltonian: wantsMatrix ? hamiltonian : undefined,
    };
  },
});

/** ⟨m_L, m_S|J, m_J⟩, with J ascending and m_J descending. */
export function coupledBasis(L: number, S: number): { labels: [J: number, m: number][]; matrix: DenseMatrix } {
  const labels: [number, number][] = [];
  for (let J = Math.abs(L - S); J <= L + S; J++) for (let m = J; m >= -J; m--) labels.push([J, m]);
  const basis = zeemanBasis([L, S]);
  const matrix = zeroMatrix(labels.length, labels.length, false);
  for (let row = 0; row < labels.length; row++) {
    const [mL, mS] = basis.label(row);
    labels.forEach(
      ([J, m], column) =>
        (matrix.data[row * labels.length + column] = m === mL + mS ? clebschGordan(L, mL, S, mS, J) : 0),
    );
  }
  return { labels, matrix };
}

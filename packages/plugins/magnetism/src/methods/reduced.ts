/**
 * A small basis for one direction of the field: the zero-field states within reach of kT, and the corrections that the
 * field makes to them, order by order. The result is variational, so n orders make energies right to order 2n + 1.
 */
import { vectorOf, type Vector } from '@spindrift/core';
import { BOHR, BOLTZMANN, elementOf, principalAxes } from '@spindrift/magnetic-response';
import {
  submatrix,
  zeroMatrix,
  type DenseMatrix,
  type Eigensystem,
  type LinearAlgebra,
  type SparseMatrix,
} from '@spindrift/numerics';
import { between, columnsOf, combination, sideBySide } from '../matrices.js';
import { mapSpace, type Space } from './space.js';

export interface Reduction {
  readonly kept: number;
  readonly orders: number;
  /** For 1, 2, … orders: the field up to which they are enough. */
  readonly limits?: readonly number[];
}

/** Of the squared length: what is left of a vector that depends on the others. */
const DEPENDENT = 1e-9;
const MOST_CANDIDATES = 14;

function scaled(x: DenseMatrix, factor: (row: number, column: number) => number): DenseMatrix {
  const y = zeroMatrix(x.rows, x.columns, x.complex);
  for (let row = 0, at = 0; row < x.rows; row++)
    for (let column = 0; column < x.columns; column++) {
      const by = factor(row, column);
      y.data[at] = by * x.data[at++];
      if (x.complex) y.data[at] = by * x.data[at++];
    }
  return y;
}

/** An orthonormal basis of the columns, without what is negligible beside `size`. */
function orthonormal(x: DenseMatrix, size: number, algebra: LinearAlgebra): DenseMatrix {
  const { values, vectors } = algebra.eigenHermitian(algebra.multiply(x, x, { a: 'adjoint' }));
  const first = values.findLastIndex((value) => value <= DEPENDENT * size ** 2) + 1;
  const mixing = scaled(columnsOf(vectors, first, x.columns), (_, column) => values[first + column] ** -0.5);
  return algebra.multiply(x, mixing);
}

/** The space for each field. Those of fewer orders are its leading parts. */
export function reducedSpaces(
  space: Space<SparseMatrix>,
  { values, vectors }: Eigensystem,
  { kept, orders, limits = [] }: Reduction,
  algebra: LinearAlgebra,
): (field: number) => Space<DenseMatrix> {
  const lowest = zeroMatrix(values.length, kept, false);
  for (let level = 0; level < kept; level++) lowest.data[level * (kept + 1)] = 1;
  const [inStates, inBasis] = [[lowest], [columnsOf(vectors, 0, kept)]];
  for (let order = 1; order <= orders; order++) {
    const elements = between(vectors, space.moment, inBasis[order - 1], algebra);
    let added = scaled(elements, (row, column) =>
      row < kept ? 0 : 1 / (values[row] - values[order === 1 ? column : 0]),
    );
    const [earlier, size] = [
      sideBySide(inStates),
      added.data.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    ];
    // Once is not orthogonal to rounding.
    for (const scale of [size, 1]) {
      if (order > 1)
        added = combination([
          [1, added],
          [-1, algebra.multiply(earlier, algebra.multiply(earlier, added, { a: 'adjoint' }))],
        ]);
      added = orthonormal(added, scale, algebra);
    }
    inStates.push(added);
    inBasis.push(algebra.multiply(vectors, added));
  }
  const [states, basis] = [inStates, inBasis].map(sideBySide);
  const zero = algebra.multiply(
    states,
    scaled(states, (row) => values[row] - values[0]),
    { a: 'adjoint' },
  );
  const whole = mapSpace(space, zero, (operator) => between(basis, operator, basis, algebra));
  const parts = limits.map((_, k) => {
    const leading = Array.from(
      { length: inStates.slice(0, k + 2).reduce((sum, { columns }) => sum + columns, 0) },
      (_, i) => i,
    );
    const cut = (matrix: DenseMatrix): DenseMatrix => submatrix(matrix, leading, leading);
    return mapSpace(whole, cut(zero), cut);
  });
  return (field) => parts[limits.findIndex((limit) => Math.abs(field) <= limit)] ?? whole;
}

/**
 * Bases of rising size, all well below the whole; and the directions in which a level that they leave out falls furthest,
 * since a symmetry may keep it out of every order. `moments` are the three components.
 */
export function candidates(
  { values, vectors }: Eigensystem,
  moments: readonly SparseMatrix[],
  conditions: { field: number; temperature: number; tolerance: number },
  algebra: LinearAlgebra,
): { reductions: Reduction[]; risky: Vector[] } {
  const { length } = values;
  const kT = BOLTZMANN * conditions.temperature;
  const step = BOHR * conditions.field;
  const cuts = [0.6, 0.8, 1, 1.5, 2.5].map((share) => {
    let end = values.findLastIndex((value) => value <= values[0] - share * kT * Math.log(conditions.tolerance)) + 1;
    while (end < length && values[end] - values[end - 1] < Math.min(0.3 * kT, step) + 0.1 * step) end++;
    return end;
  });
  const sizeOf = ({ kept, orders }: Reduction): number => kept * (orders + 1);
  const reductions = [...new Set(cuts)]
    .flatMap((kept) => [1, 2, 3, 4, 6].map((orders) => ({ kept, orders })))
    .filter((one) => sizeOf(one) <= 0.6 * length)
    .sort((a, b) => sizeOf(a) - sizeOf(b))
    .slice(0, MOST_CANDIDATES);
  if (reductions.length === 0) return { reductions, risky: [] };

  // A level falls by about its moment with its neighbours.
  const parts = moments.map((moment) => between(vectors, moment, vectors, algebra));
  const fallen = Array.from(values, (energy, i) => {
    const near = [...values.keys()].filter((j) => Math.abs(values[j] - energy) <= step);
    const rows = parts.map((part) => near.map((j) => elementOf(part, i, j)));
    const { values: squares, axes } = principalAxes(
      rows.flatMap((a) => rows.map((b) => a.reduce((sum, { re, im }, k) => sum + re * b[k].re + im * b[k].im, 0))),
    );
    return { energy: energy - step * Math.sqrt(Math.max(0, squares[2])), axis: vectorOf((k) => axes[6 + k]) };
  });
  const lowest = reductions.map(({ kept }) => fallen.slice(kept).reduce((a, b) => (b.energy < a.energy ? b : a)));
  return { reductions, risky: [...new Set(lowest)].map(({ axis }) => axis) };
}

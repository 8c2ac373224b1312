/** Small dense matrices, and representations of the permutation group. */
import {
  addMultiple,
  embeddedLinearAlgebra as la,
  identityMatrix,
  largest,
  multiple,
  range,
  realMatrixOf,
  zeroMatrix,
  type DenseMatrix,
} from '@spindrift/numerics';
import type { Permutation } from './molecule.js';

/** Σ factor·matrix, for matrices of one shape and kind. */
export function combination(factors: readonly number[], matrices: readonly DenseMatrix[]): DenseMatrix {
  const sum = zeroMatrix(matrices[0].rows, matrices[0].columns, matrices[0].complex);
  matrices.forEach(({ data }, k) => addMultiple(sum.data, factors[k], data));
  return sum;
}

export const mean = (matrices: readonly DenseMatrix[]): DenseMatrix =>
  combination(
    matrices.map(() => 1 / matrices.length),
    matrices,
  );
export const times = (factor: number, a: DenseMatrix): DenseMatrix => ({ ...a, data: multiple(factor, a.data) });
export const distance = (a: DenseMatrix, b: DenseMatrix): number => largest(combination([1, -1], [a, b]).data);
export const adjoint = (a: DenseMatrix): DenseMatrix =>
  la.multiply(a, identityMatrix(a.rows, a.complex), { a: 'adjoint' });

/** left†·a·right */
export function between(left: DenseMatrix, a: DenseMatrix, right: DenseMatrix): DenseMatrix {
  return la.multiply(left, la.multiply(a, right), { a: 'adjoint' });
}

/** The x that makes ‖a·x − b‖ least, for real matrices; where the columns of a are dependent, the shortest. */
export function leastSquares(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const { values, vectors } = la.eigenHermitian(la.multiply(a, a, { a: 'transpose' }));
  const n = values.length;
  const scaled = realMatrixOf(n, n, (i, k) =>
    values[k] > 1e-13 * values[n - 1] ? vectors.data[i * n + k] / values[k] : 0,
  );
  return la.multiply(scaled, la.multiply(la.multiply(a, vectors), b, { a: 'transpose' }));
}

/** For each pair of permutations the place of their product, or −1. */
export function productTable(group: readonly Permutation[]): number[][] {
  const places = new Map(group.map((p, index) => [p.join(), index]));
  return group.map((p) => group.map((q) => places.get(q.map((i) => p[i]).join()) ?? -1));
}

/** How far matrices are from being a unitary representation. */
export function representationError(table: readonly number[][], matrices: readonly DenseMatrix[]): number {
  const errors = table.flatMap((row, g) =>
    row.map((product, h) => distance(la.multiply(matrices[product], matrices[h], { b: 'adjoint' }), matrices[g])),
  );
  return Math.max(distance(matrices[0], identityMatrix(matrices[0].rows, matrices[0].complex)), ...errors);
}

/** The unitary representation next to a nearly right one. Each round squares the error (Kazhdan 1982). */
export function exactRepresentation(table: readonly number[][], given: readonly DenseMatrix[]): DenseMatrix[] {
  let matrices = [...given];
  for (let round = 0; round < 8 && representationError(table, matrices) > 2e-15; round++) {
    const old = matrices;
    matrices = table.map((row) => {
      const a = mean(row.map((product, h) => la.multiply(old[product], old[h], { b: 'adjoint' })));
      // A Newton step towards the nearest unitary matrix.
      return combination([1.5, -0.5], [a, la.multiply(a, la.multiply(a, a, { a: 'adjoint' }))]);
    });
  }
  return matrices;
}

/** The sets of indices that `joins` connects, each ascending, in the order of their first members. */
export function components(count: number, joins: (i: number, j: number) => boolean): number[][] {
  const left = new Set(range(count));
  const found: number[][] = [];
  for (const first of left) {
    const members = [first];
    left.delete(first);
    for (const i of members) for (const j of left) if (joins(i, j) && left.delete(j)) members.push(j);
    found.push(members.sort((a, b) => a - b));
  }
  return found;
}

/** Runs of ascending values whose neighbours are no further apart than `gap`. */
export function runsOf(values: ArrayLike<number>, gap: number): number[][] {
  const runs: number[][] = [];
  for (let i = 0; i < values.length; i++) {
    if (i === 0 || values[i] - values[i - 1] > gap) runs.push([]);
    runs[runs.length - 1].push(i);
  }
  return runs;
}

export function remembered<Keys extends (number | string)[], Value>(
  make: (...keys: Keys) => Value,
): (...keys: Keys) => Value {
  const known = new Map<string, Value>();
  return (...keys) => {
    const key = keys.join();
    if (!known.has(key)) known.set(key, make(...keys));
    return known.get(key) as Value;
  };
}

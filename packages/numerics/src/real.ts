/** Real vectors and matrices in ordinary arrays. */
import { realMatrix, type DenseMatrix } from './dense/matrix.js';
import { range } from './lists.js';

/** Σ a_i b_i */
export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y += a·x; gives y. */
export function addMultiple(y: Float64Array, a: number, x: ArrayLike<number>): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += a * x[i];
  return y;
}

/** a·x, as a new array. */
export function multiple(a: number, x: ArrayLike<number>): Float64Array {
  return addMultiple(new Float64Array(x.length), a, x);
}

export function realMatrixOf(rows: number, columns: number, entry: (i: number, j: number) => number): DenseMatrix {
  const matrix = realMatrix(rows, columns);
  for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < columns; j++) matrix.data[at++] = entry(i, j);
  return matrix;
}

/** The rows of a real matrix, as views. */
export function rowsOf({ rows, columns, data }: DenseMatrix): Float64Array[] {
  return range(rows).map((i) => data.subarray(i * columns, (i + 1) * columns));
}

export function fromRows(rows: readonly ArrayLike<number>[], columns: number): DenseMatrix {
  const matrix = realMatrix(rows.length, columns);
  rows.forEach((row, i) => matrix.data.set(row, i * columns));
  return matrix;
}

/** The parts, one after another. */
export function joined(parts: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

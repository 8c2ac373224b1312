/** Algebra of real sparse matrices. */
import type { SparseMatrix } from './matrix.js';

/** factor·left, or factor·left·right. */
export type SparseTerm = readonly [factor: number, left: SparseMatrix, right?: SparseMatrix];

/** The sum of real terms of one shape. Entries that cancel are kept, so the pattern does not depend on rounding. */
export function sparseSum(terms: readonly SparseTerm[]): SparseMatrix {
  const [[, { rows, columns: inner }, firstRight]] = terms;
  const columns = firstRight?.columns ?? inner;
  const [rowStart, column, real]: number[][] = [[0], [], []];
  const place = new Int32Array(columns).fill(-1);
  const present = terms.filter(([factor]) => factor !== 0);
  let first = 0;
  const add = (j: number, value: number): void => {
    if (place[j] >= first) real[place[j]] += value;
    else {
      place[j] = column.push(j) - 1;
      real.push(value);
    }
  };
  for (let row = 0; row < rows; row++) {
    for (const [factor, left, right] of present) {
      for (let k = left.rowStart[row]; k < left.rowStart[row + 1]; k++) {
        const j = left.column[k];
        const value = factor * left.real[k];
        if (!right) add(j, value);
        else
          for (let q = right.rowStart[j]; q < right.rowStart[j + 1]; q++) add(right.column[q], value * right.real[q]);
      }
    }
    rowStart.push((first = column.length));
  }
  return { rows, columns, rowStart, column, real };
}

/** A·x, for a real matrix and a real vector. */
export function sparseTimes({ rows, rowStart, column, real }: SparseMatrix, x: ArrayLike<number>): Float64Array {
  const y = new Float64Array(rows);
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) y[row] += real[k] * x[column[k]];
  return y;
}

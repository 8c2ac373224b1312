/** Built on the provider's product, which does nearly all the work. */
import { range } from '../lists.js';
import type { LinearAlgebra } from './linear-algebra.js';
import { zeroMatrix, type DenseMatrix } from './matrix.js';

const PANEL = 32;

/** The entries in some rows and columns. */
export function submatrix(a: DenseMatrix, rows: readonly number[], columns: readonly number[]): DenseMatrix {
  const part = zeroMatrix(rows.length, columns.length, a.complex);
  const [from, to] = [a.data, part.data];
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i] * a.columns;
    if (!a.complex) for (let j = 0; j < columns.length; j++) to[at++] = from[row + columns[j]];
    else {
      for (let j = 0; j < columns.length; j++) {
        to[at++] = from[2 * (row + columns[j])];
        to[at++] = from[2 * (row + columns[j]) + 1];
      }
    }
  }
  return part;
}

function place(part: DenseMatrix, into: DenseMatrix, row: number, column: number, sign = 1): void {
  const step = part.complex ? 2 : 1;
  const width = step * part.columns;
  for (let i = 0; i < part.rows; i++) {
    const at = step * ((row + i) * into.columns + column);
    for (let j = 0; j < width; j++) into.data[at + j] = sign * part.data[i * width + j];
  }
}

export interface PivotedCholesky {
  readonly pivots: number[];
  /** L, with L·L† = A in the rows and columns of the pivots. */
  readonly factor: DenseMatrix;
}

/**
 * Picks up to `rank` rows of a positive semidefinite matrix, the most independent first. It stops at a pivot under
 * `least` times the first.
 */
export function pivotedCholesky(a: DenseMatrix, rank: number, least: number, la: LinearAlgebra): PivotedCholesky {
  const { rows: n, complex } = a;
  const step = complex ? 2 : 1;
  const lower = zeroMatrix(n, rank, complex);
  const l = lower.data;
  const left = Float64Array.from({ length: n }, (_, i) => a.data[step * i * (n + 1)]);
  const floor = least * left.reduce((most, x) => Math.max(most, x), 0);
  const pivots: number[] = [];
  let [open, rest] = [range(0, n), a];
  let first = 0;
  for (let k = 0; k < rank && k < n; k++) {
    if (k === first + PANEL) {
      const kept = range(0, open.length).filter((i) => left[open[i]] > -Infinity);
      open = kept.map((i) => open[i]);
      rest = submatrix(rest, kept, kept);
      const panel = submatrix(lower, open, range(first, k));
      const { data } = la.multiply(panel, panel, { b: 'adjoint' });
      for (let i = 0; i < data.length; i++) rest.data[i] -= data[i];
      first = k;
    }
    const best = open.reduce((so, row, i) => (left[row] > left[open[so]] ? i : so), 0);
    const pivot = open[best];
    if (!(left[pivot] > floor)) break;
    const root = Math.sqrt(left[pivot]);
    const own = step * pivot * rank;
    for (let i = 0; i < open.length; i++) {
      if (left[open[i]] === -Infinity) continue;
      const [row, at] = [step * open[i] * rank, step * (best * open.length + i)];
      let re = rest.data[at];
      let im = complex ? -rest.data[at + 1] : 0;
      for (let j = step * first; j < step * k; j++) re -= l[row + j] * l[own + j];
      if (complex) {
        for (let j = 2 * first; j < 2 * k; j += 2) im -= l[row + j + 1] * l[own + j] - l[row + j] * l[own + j + 1];
        l[row + 2 * k + 1] = i === best ? 0 : im / root;
      }
      l[row + step * k] = re / root;
      left[open[i]] -= (re * re + im * im) / (root * root);
    }
    left[pivot] = -Infinity;
    pivots.push(pivot);
  }
  return { pivots, factor: submatrix(lower, pivots, range(0, pivots.length)) };
}

/** The inverse of a lower triangular matrix. */
export function invertLower(l: DenseMatrix, la: LinearAlgebra): DenseMatrix {
  const n = l.rows;
  const inverse = zeroMatrix(n, n, l.complex);
  if (n <= PANEL) {
    for (let i = 0; i < n; i++) inverse.data[(l.complex ? 2 : 1) * i * (n + 1)] = 1;
    return la.solve(l, inverse);
  }
  const [top, bottom] = [range(0, n >> 1), range(n >> 1, n)];
  const [a, c] = [top, bottom].map((half) => invertLower(submatrix(l, half, half), la));
  place(a, inverse, 0, 0);
  place(c, inverse, top.length, top.length);
  place(la.multiply(c, la.multiply(submatrix(l, bottom, top), a)), inverse, top.length, 0, -1);
  return inverse;
}

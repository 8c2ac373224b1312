/** Real matrices whose rows are vectors. */
import {
  addMultiple,
  fromRows,
  inner,
  multiple,
  realMatrix,
  realMatrixOf,
  rowsOf,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';

export type Matrix = DenseMatrix;

export const entry = (a: Matrix, i: number, j: number): number => a.data[i * a.columns + j];
export const square = (data: Float64Array): Matrix => realMatrix(Math.sqrt(data.length), Math.sqrt(data.length), data);
export const column = (data: Float64Array): Matrix => realMatrix(data.length, 1, data);
export const transposed = (a: Matrix): Matrix => realMatrixOf(a.columns, a.rows, (i, j) => entry(a, j, i));
export const normalised = (x: Float64Array): Float64Array => multiple((inner(x, x) || 1) ** -0.5, x);
export const unitRows = (a: Matrix): Matrix => fromRows(rowsOf(a).map(normalised), a.columns);
export const stacked = (...parts: Matrix[]): Matrix => fromRows(parts.flatMap(rowsOf), parts[0].columns);

/** A view of the rows from `first` up to `end`. */
export function rowsFrom({ rows, columns, data }: Matrix, first: number, end = rows): Matrix {
  return realMatrix(end - first, columns, data.subarray(first * columns, end * columns));
}

export function picked(a: Matrix, rows: readonly number[]): Matrix {
  return realMatrixOf(rows.length, a.columns, (i, j) => entry(a, rows[i], j));
}

/** a + factor·b */
export function plus(a: Matrix, factor: number, b: Matrix): Matrix {
  return realMatrix(a.rows, a.columns, addMultiple(a.data.slice(), factor, b.data));
}

/** Gram–Schmidt: rows = lower·frame. A dependent row leaves a diagonal of about 0. */
export function orthonormalised(a: Matrix): { frame: Matrix; lower: Matrix } {
  const [frame, lower] = [realMatrix(a.rows, a.columns, a.data.slice()), realMatrix(a.rows, a.rows)];
  const rows = rowsOf(frame);
  rows.forEach((row, q) => {
    for (let k = 0; k < 2 * q; k++) {
      const share = inner(rows[k % q], row);
      addMultiple(row, -share, rows[k % q]);
      lower.data[q * a.rows + (k % q)] += share;
    }
    const length = Math.sqrt(inner(row, row));
    lower.data[q * a.rows + q] = length;
    if (length > 0) row.set(multiple(1 / length, row));
  });
  return { frame, lower };
}

export interface Spectrum {
  /** Ascending. */
  readonly values: Float64Array;
  readonly rows: Matrix;
}

export class Algebra {
  constructor(readonly la: LinearAlgebra) {}

  times(a: Matrix, b: Matrix): Matrix {
    return this.la.multiply(a, b);
  }

  /** a·bᵀ: the scalar products of the rows. */
  overlaps(a: Matrix, b: Matrix): Matrix {
    return this.la.multiply(a, b, { b: 'transpose' });
  }

  /** aᵀ·b */
  outer(a: Matrix, b: Matrix): Matrix {
    return this.la.multiply(a, b, { a: 'transpose' });
  }

  /** An operator's matrix between the rows. */
  between(rows: Matrix, operator: Matrix): Matrix {
    return this.overlaps(this.times(rows, operator), rows);
  }

  /** The operator with this matrix between orthonormal rows. */
  expanded(rows: Matrix, matrix: Matrix): Matrix {
    return this.outer(rows, this.times(matrix, rows));
  }

  eigen(a: Matrix): Spectrum {
    const { values, vectors } = this.la.eigenHermitian(a);
    return { values, rows: transposed(vectors) };
  }

  /** Of an operator within the span of orthonormal rows. */
  eigenWithin(space: Matrix, operator: Matrix): Spectrum {
    const { values, rows } = this.eigen(this.between(space, operator));
    return { values, rows: this.times(rows, space) };
  }

  /** A function of a symmetric matrix. */
  functionOf(a: Matrix, f: (value: number) => number): Matrix {
    const { values, rows } = this.eigen(a);
    const factors = values.map(f);
    return this.outer(
      rows,
      realMatrixOf(a.rows, a.rows, (i, j) => factors[i] * entry(rows, i, j)),
    );
  }

  /** Rows X with X·metric·Xᵀ = 1, without the eigenvalues below `least`. */
  whitening(metric: Matrix, least: number): Matrix {
    const { values, rows } = this.eigen(metric);
    const dropped = values.filter((value) => value < least).length;
    return realMatrixOf(
      metric.rows - dropped,
      metric.rows,
      (i, j) => entry(rows, dropped + i, j) / Math.sqrt(values[dropped + i]),
    );
  }

  /** Orthonormal rows with the same span. */
  span(a: Matrix): Matrix {
    return this.times(this.whitening(this.overlaps(a, a), 1e-10), a);
  }

  /** The part of a space that is orthogonal to some rows. */
  complement(space: Matrix, others: Matrix): Matrix {
    const { values, rows } = this.eigenWithin(space, this.outer(others, others));
    return rowsFrom(rows, 0, values.filter((value) => value < 1e-9).length);
  }

  /** The rows, projected onto the span of orthonormal ones. */
  projected(a: Matrix, space: Matrix): Matrix {
    return this.times(this.overlaps(a, space), space);
  }

  /** The rows without their parts in the span of orthonormal ones. */
  without(a: Matrix, space: Matrix): Matrix {
    return plus(a, -1, this.projected(a, space));
  }
}

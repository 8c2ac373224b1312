/** Small operations on dense and sparse matrices, which stay real where they can. */
import {
  SparseBuilder,
  zeroMatrix,
  type DenseMatrix,
  type LinearAlgebra,
  type SparseMatrix,
} from '@spindrift/numerics';

export type Operator = DenseMatrix | SparseMatrix;

export const isComplex = (a: Operator): boolean => ('data' in a ? a.complex : a.imaginary !== undefined);

/** Σ factor·matrix, as a dense matrix. */
export function combination(terms: readonly (readonly [number, Operator])[]): DenseMatrix {
  const present = terms.filter(([factor]) => factor !== 0);
  const { rows, columns } = terms[0][1];
  const sum = zeroMatrix(
    rows,
    columns,
    present.some(([, a]) => isComplex(a)),
  );
  const [into, width] = [sum.data, sum.complex ? 2 : 1];
  for (const [factor, a] of present) {
    if ('data' in a) {
      const [{ data }, step] = [a, a.complex ? 1 : width];
      for (let at = 0; at < data.length; at++) into[step * at] += factor * data[at];
      continue;
    }
    for (let row = 0; row < rows; row++) {
      for (let k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
        const at = width * (row * columns + a.column[k]);
        into[at] += factor * a.real[k];
        if (a.imaginary) into[at + 1] += factor * a.imaginary[k];
      }
    }
  }
  return sum;
}

export function sparseCombination(terms: readonly (readonly [number, SparseMatrix])[]): SparseMatrix {
  const builder = new SparseBuilder(terms[0][1].rows, terms[0][1].columns);
  for (const [factor, { rows, rowStart, column, real, imaginary }] of terms)
    for (let row = 0; row < rows; row++)
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        builder.add(row, column[k], factor * real[k], factor * (imaginary?.[k] ?? 0));
  return builder.build();
}

export function diagonalMatrix(values: ArrayLike<number>): DenseMatrix {
  const matrix = zeroMatrix(values.length, values.length, false);
  for (let i = 0; i < values.length; i++) matrix.data[i * (values.length + 1)] = values[i];
  return matrix;
}

/** The columns from `first` up to `end`. */
export function columnsOf(a: DenseMatrix, first: number, end: number): DenseMatrix {
  if (end - first === a.columns) return a;
  const part = zeroMatrix(a.rows, end - first, a.complex);
  const width = a.complex ? 2 : 1;
  for (let row = 0, at = 0; row < a.rows; row++)
    for (let k = width * (row * a.columns + first), stop = k + width * part.columns; k < stop; k++)
      part.data[at++] = a.data[k];
  return part;
}

export function sideBySide(parts: readonly DenseMatrix[]): DenseMatrix {
  const columns = parts.reduce((sum, part) => sum + part.columns, 0);
  const whole = zeroMatrix(parts[0].rows, columns, parts.some(isComplex));
  const width = whole.complex ? 2 : 1;
  let first = 0;
  for (const { rows, columns: own, complex, data } of parts) {
    const [step, length] = complex ? [1, 2 * own] : [width, own];
    for (let row = 0; row < rows; row++)
      for (let k = 0, at = width * (row * columns + first); k < length; k++, at += step)
        whole.data[at] = data[row * length + k];
    first += own;
  }
  return whole;
}

/** a·x */
export function times(a: Operator, x: DenseMatrix, algebra: LinearAlgebra): DenseMatrix {
  if ('data' in a) return algebra.multiply(a, x);
  if (a.real.length > a.rows ** 2 / 3 && a.rows > 8) return algebra.multiply(combination([[1, a]]), x);
  const y = zeroMatrix(a.rows, x.columns, isComplex(a) || x.complex);
  const [from, into, length] = [x.data, y.data, x.data.length / x.rows];
  const { rowStart, column, real, imaginary } = a;
  for (let row = 0; row < a.rows; row++) {
    const start = (row * into.length) / a.rows;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const [re, im, source] = [real[k], imaginary ? imaginary[k] : 0, column[k] * length];
      if (x.complex === y.complex && im === 0)
        for (let i = 0; i < length; i++) into[start + i] += re * from[source + i];
      else if (x.complex)
        for (let i = 0; i < length; i += 2) {
          into[start + i] += re * from[source + i] - im * from[source + i + 1];
          into[start + i + 1] += re * from[source + i + 1] + im * from[source + i];
        }
      else
        for (let i = 0; i < length; i++) {
          into[start + 2 * i] += re * from[source + i];
          into[start + 2 * i + 1] += im * from[source + i];
        }
    }
  }
  return y;
}

/** x†·a·y */
export function between(x: DenseMatrix, a: Operator, y: DenseMatrix, algebra: LinearAlgebra): DenseMatrix {
  return algebra.multiply(x, times(a, y, algebra), { a: 'adjoint' });
}

export function partsOf({ complex, data }: DenseMatrix): [real: Float64Array, imaginary: Float64Array] {
  if (!complex) return [data, new Float64Array(data.length)];
  const part = (offset: number): Float64Array =>
    Float64Array.from({ length: data.length / 2 }, (_, i) => data[2 * i + offset]);
  return [part(0), part(1)];
}

/** Sets of states: the columns of a complex matrix, with a row for each determinant. */
import {
  addMultiple,
  complex,
  complexMatrix,
  inner,
  KroneckerOperator,
  withWorkspace,
  zeroMatrix,
} from '@spindrift/numerics';
import type { DenseMatrix, LinearAlgebra, SparseMatrix } from '@spindrift/numerics';

/** Wider sets go through a product in strips, which stay in the cache. */
const STRIP = 64;

export function columnsOf(x: DenseMatrix, from: number, to: number): DenseMatrix {
  if (from === 0 && to === x.columns) return x;
  const part = complexMatrix(x.rows, to - from);
  for (let row = 0; row < x.rows; row++)
    part.data.set(x.data.subarray(2 * (row * x.columns + from), 2 * (row * x.columns + to)), 2 * row * part.columns);
  return part;
}

function placeColumns(into: DenseMatrix, from: number, { rows, columns, data }: DenseMatrix): void {
  for (let row = 0; row < rows; row++)
    into.data.set(data.subarray(2 * row * columns, 2 * (row + 1) * columns), 2 * (row * into.columns + from));
}

export function sideBySide(sets: readonly DenseMatrix[]): DenseMatrix {
  const whole = complexMatrix(
    sets[0].rows,
    sets.reduce((sum, { columns }) => sum + columns, 0),
  );
  let from = 0;
  for (const set of sets) {
    placeColumns(whole, from, set);
    from += set.columns;
  }
  return whole;
}

export function acting(operator: SparseMatrix, x: DenseMatrix): DenseMatrix {
  const { rows, columns } = x;
  if (columns > 2 * STRIP) {
    const y = complexMatrix(rows, columns);
    for (let from = 0; from < columns; from += STRIP)
      placeColumns(y, from, acting(operator, columnsOf(x, from, Math.min(columns, from + STRIP))));
    return y;
  }
  return withWorkspace((workspace) => {
    const segments = [{ rows, width: columns }];
    const terms = [{ source: 0, target: 0, outer: operator }];
    const y = workspace.float64(x.data.length);
    new KroneckerOperator({ sources: segments, targets: segments, terms }, workspace).apply(
      workspace.float64(x.data),
      y,
      complex(0),
    );
    return complexMatrix(rows, columns, y.slice());
  });
}

/** x†·y */
export function overlaps(x: DenseMatrix, y: DenseMatrix, la: LinearAlgebra): DenseMatrix {
  return la.multiply(x, y, { a: 'adjoint' });
}

/** In place. */
export function scaleColumns(x: DenseMatrix, factors: ArrayLike<number>): DenseMatrix {
  const { rows, columns, data } = x;
  for (let row = 0, at = 0; row < rows; row++)
    for (let i = 0; i < columns; i++, at += 2) {
      data[at] *= factors[i];
      data[at + 1] *= factors[i];
    }
  return x;
}

export const copyOf = (x: DenseMatrix): DenseMatrix => ({ ...x, data: x.data.slice() });

/** x += factor·y, in place. */
export function addTo(x: DenseMatrix, factor: number, { data }: DenseMatrix): DenseMatrix {
  addMultiple(x.data, factor, data);
  return x;
}

/** Σ factor·matrix */
export function combined(factors: readonly number[], matrices: readonly DenseMatrix[]): DenseMatrix {
  const { rows, columns, complex: isComplex } = matrices[0];
  return matrices.reduce((sum, matrix, i) => addTo(sum, factors[i], matrix), zeroMatrix(rows, columns, isComplex));
}

/** Re tr(x†·y) */
export function innerProduct(x: DenseMatrix, y: DenseMatrix): number {
  return inner(x.data, y.data);
}

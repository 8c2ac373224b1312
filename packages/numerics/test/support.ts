import fc from 'fast-check';
import { complexMatrix, SparseBuilder, withWorkspace, type DenseMatrix, type LinearOperator } from '../src/index.js';
import { entryOf, plainProduct } from './dense-support.js';

export const seeds = fc.integer({ min: 1, max: 1e9 });

export function randomVector(length: number, random: () => number) {
  return Float64Array.from({ length: 2 * length }, random);
}

export function randomSparse(rows: number, columns: number, complex: boolean, random: () => number, density = 0.4) {
  const builder = new SparseBuilder(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++)
      if (Math.abs(random()) < density) builder.add(i, j, random(), complex ? random() : 0);
  }
  return builder.build();
}

export function toSparse(matrix: DenseMatrix) {
  const builder = new SparseBuilder(matrix.rows, matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < matrix.columns; j++) builder.add(i, j, ...(entryOf(matrix, i, j) as [number, number]));
  }
  return builder.build();
}

export function timesVector(matrix: DenseMatrix, x: Float64Array) {
  return plainProduct(matrix, complexMatrix(matrix.columns, 1, x)).data;
}

/** A·x, written over NaN so that an entry left unset shows. */
export function applied(operator: LinearOperator, x: Float64Array) {
  return withWorkspace((workspace) => {
    const y = workspace.float64(2 * operator.dimension).fill(NaN);
    operator.apply(workspace.float64(x), y);
    return y.slice();
  });
}

/** Square complex matrices, as (re, im) pairs by rows. */
import { complexMatrix, embeddedLinearAlgebra, type DenseMatrix } from '@spindrift/numerics';

export type Matrix = Float64Array;

export const sideOf = (matrix: Matrix): number => Math.round(Math.sqrt(matrix.length / 2));
export const dense = (matrix: Matrix): DenseMatrix => complexMatrix(sideOf(matrix), sideOf(matrix), matrix);

/** Σ weight·array */
export function combination(weights: ArrayLike<number>, arrays: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(arrays[0].length);
  arrays.forEach((array, k) => {
    const weight = weights[k];
    if (weight !== 0) for (let i = 0; i < sum.length; i++) sum[i] += weight * array[i];
  });
  return sum;
}

export const multiply = (a: Matrix, b: Matrix): Matrix => embeddedLinearAlgebra.multiply(dense(a), dense(b)).data;
export const commutator = (a: Matrix, b: Matrix): Matrix => combination([1, -1], [multiply(a, b), multiply(b, a)]);
export const timesI = (a: Matrix): Matrix => a.map((_, at) => (at % 2 === 0 ? -a[at + 1] : a[at - 1]));

/** V†·A·V */
export function inBasis(a: Matrix, vectors: DenseMatrix): Matrix {
  const product = embeddedLinearAlgebra.multiply(dense(a), vectors);
  return embeddedLinearAlgebra.multiply(vectors, product, { a: 'adjoint' }).data;
}

/** The distance from the lowest level to the highest. */
export function spreadOf(hermitian: Matrix): number {
  const levels = embeddedLinearAlgebra.eigenvaluesHermitian(dense(hermitian));
  return levels[levels.length - 1] - levels[0];
}

export const peakOf = (values: Float64Array): number => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

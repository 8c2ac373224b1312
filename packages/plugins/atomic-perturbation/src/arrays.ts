/** Vectors on the radial grid, and square matrices by rows. */
import { addMultiple, realMatrix, type DenseMatrix } from '@spindrift/numerics';

export function square(data: Float64Array): DenseMatrix {
  const n = Math.sqrt(data.length) | 0;
  return realMatrix(n, n, data);
}

/** Σ factor·vector */
export function combined(factors: ArrayLike<number>, vectors: readonly Float64Array[]): Float64Array {
  return vectors.reduce((sum, x, k) => addMultiple(sum, factors[k], x), new Float64Array(vectors[0].length));
}

/** Point by point. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

/** M·x */
export function applied(matrix: Float64Array, x: Float64Array): Float64Array {
  const n = x.length;
  const result = new Float64Array(n);
  for (let a = 0, at = 0; a < n; a++) {
    let sum = 0;
    for (let b = 0; b < n; b++) sum += matrix[at++] * x[b];
    result[a] = sum;
  }
  return result;
}

/** into_ab += factor·left_a·M_ab·right_b */
export function addBetween(
  into: Float64Array,
  factor: number,
  left: Float64Array,
  matrix: Float64Array,
  right: Float64Array,
): Float64Array {
  for (let a = 0, at = 0, n = left.length; a < n; a++)
    for (let b = 0, own = factor * left[a]; b < n; b++, at++) into[at] += own * matrix[at] * right[b];
  return into;
}

export function addDiagonal(into: Float64Array, factor: number, diagonal: Float64Array): Float64Array {
  diagonal.forEach((value, a) => (into[a * (diagonal.length + 1)] += factor * value));
  return into;
}

export function transposed(matrix: Float64Array): Float64Array {
  const n = Math.sqrt(matrix.length) | 0;
  const result = new Float64Array(n * n);
  for (let a = 0, at = 0; a < n; a++) for (let b = 0; b < n; b++) result[b * n + a] = matrix[at++];
  return result;
}

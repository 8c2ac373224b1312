/** Real matrices of up to 3 × 3, row by row. */
import {
  embeddedLinearAlgebra,
  identityMatrix,
  matrixExponential,
  realMatrix,
  type DenseMatrix,
} from '@spindrift/numerics';
import { scaled } from '../arrays.js';

function dense(a: Float64Array): DenseMatrix {
  return realMatrix(Math.sqrt(a.length), Math.sqrt(a.length), a);
}

export function identityLike(a: ArrayLike<unknown>): Float64Array {
  return identityMatrix(Math.sqrt(a.length), false).data;
}

export function product(a: Float64Array, b: Float64Array): Float64Array {
  return embeddedLinearAlgebra.multiply(dense(a), dense(b)).data;
}

/** By the adjugate, so a singular matrix gives values that are not finite. */
export function inverse(a: Float64Array): Float64Array {
  if (a.length === 1) return Float64Array.of(1 / a[0]);
  if (a.length === 4) return scaled(Float64Array.of(a[3], -a[1], -a[2], a[0]), 1 / (a[0] * a[3] - a[1] * a[2]));
  const at = (i: number, j: number): number => a[3 * (i % 3) + (j % 3)];
  const adjugate = a.map((_, c) => {
    const [i, j] = [c % 3, Math.floor(c / 3)];
    return at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
  });
  return scaled(adjugate, 1 / (a[0] * adjugate[0] + a[1] * adjugate[3] + a[2] * adjugate[6]));
}

/** e^(at) */
export function exponential(a: Float64Array, t: number): Float64Array {
  if (a.length === 1) return Float64Array.of(Math.exp(a[0] * t));
  return matrixExponential(dense(scaled(a, t)), embeddedLinearAlgebra).data;
}

import { describe } from 'vitest';
import { embeddedLinearAlgebra, type DenseMatrix, type LinearAlgebra, type Operation } from '../src/index.js';
import { systemLinearAlgebra } from '../src/index.node.js';

export const NO_LAPACK = 'no system LAPACK was found';

/** Runs a suite on both providers. `dense-system.test.ts` fails if LAPACK is required and missing. */
export function describeProviders(title: string, suite: (algebra: LinearAlgebra) => void) {
  const system = systemLinearAlgebra();
  describe(`${title}, embedded`, () => suite(embeddedLinearAlgebra));
  describe.skipIf(!system)(`${title}, ${system ? 'lapack' : NO_LAPACK}`, () => suite(system!));
}

/** Uniform in (−1, 1). */
export function generator(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}

export function matrixOf(
  rows: number,
  columns: number,
  complex: boolean,
  entry: (i: number, j: number) => number[],
): DenseMatrix {
  const size = complex ? 2 : 1;
  const data = new Float64Array(size * rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      const value = entry(i, j);
      data[size * (i * columns + j)] = value[0];
      if (complex) data[2 * (i * columns + j) + 1] = value[1] ?? 0;
    }
  }
  return { rows, columns, complex, data };
}

export function entryOf({ columns, complex, data }: DenseMatrix, i: number, j: number) {
  return complex ? [data[2 * (i * columns + j)], data[2 * (i * columns + j) + 1]] : [data[i * columns + j], 0];
}

export function randomMatrix(rows: number, columns: number, complex: boolean, seed: number) {
  const random = generator(seed);
  return matrixOf(rows, columns, complex, () => [random(), random()]);
}

/** The Hermitian matrix with the lower triangle of `a`. */
export function hermitian(a: DenseMatrix) {
  return matrixOf(a.rows, a.rows, a.complex, (i, j) => {
    const [re, im] = entryOf(a, Math.max(i, j), Math.min(i, j));
    return [re, Math.sign(i - j) * im];
  });
}

export function operate(a: DenseMatrix, operation: Operation) {
  if (operation === 'none') return a;
  return matrixOf(a.columns, a.rows, a.complex, (i, j) => {
    const [re, im] = entryOf(a, j, i);
    return [re, operation === 'adjoint' ? -im : im];
  });
}

export function scaled(a: DenseMatrix, factor: number) {
  return { ...a, data: a.data.map((x) => x * factor) };
}

export function plainProduct(a: DenseMatrix, b: DenseMatrix) {
  const [x, y] = [a, b].map((m) => matrixOf(m.rows, m.columns, true, (i, j) => entryOf(m, i, j)).data);
  return matrixOf(a.rows, b.columns, a.complex || b.complex, (i, j) => {
    let re = 0;
    let im = 0;
    for (let k = 0; k < a.columns; k++) {
      const p = 2 * (i * a.columns + k);
      const q = 2 * (k * b.columns + j);
      re += x[p] * y[q] - x[p + 1] * y[q + 1];
      im += x[p] * y[q + 1] + x[p + 1] * y[q];
    }
    return [re, im];
  });
}

export function largest(values: Float64Array) {
  return values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
}

/** The largest difference; NaN if either has one, or if the lengths differ. */
export function distance(x: Float64Array, y: ArrayLike<number>) {
  return x.length === y.length ? largest(x.map((value, i) => value - y[i])) : NaN;
}

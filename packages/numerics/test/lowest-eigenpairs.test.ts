import { expect, test } from 'vitest';
import {
  complexMatrix,
  embeddedLinearAlgebra as la,
  invertLower,
  lowestEigenpairs,
  pivotedCholesky,
  realMatrix,
  SparseBuilder,
  sparseOperator,
  submatrix,
  withWorkspace,
} from '../src/index.js';

/** Hopping on a ring threaded by a flux, with eigenvalues −2 cos(2πk/n + flux). */
function levels(size: number, flux: number, search: object) {
  const ring = new SparseBuilder(size, size);
  for (let i = 0; i < size; i++) {
    ring.add((i + 1) % size, i, -Math.cos(flux), Math.sin(flux));
    ring.add(i, (i + 1) % size, -Math.cos(flux), -Math.sin(flux));
  }
  return withWorkspace((workspace) => {
    const settings = { count: 1, size: 2, tolerance: 1e-12, capacity: 40, ...search };
    const found = lowestEigenpairs(sparseOperator(ring.build(), workspace), settings, workspace);
    for (const { residual } of found) expect(residual).toBeLessThanOrEqual(2e-12);
    return found.map(({ value }) => value);
  });
}

test.each([3, 40, 400])('finds the lowest level of a complex ring of %i', (size) => {
  expect(levels(size, 1 / size, {})).toEqual([expect.closeTo(-2 * Math.cos(1 / size), 12)]);
});

test.each([5, 12, 100])('repeats degenerate levels, in a basis of %i', (capacity) => {
  const expected = [0, 1, 1, 2, 2, 3].map((k) => expect.closeTo(-2 * Math.cos((2 * Math.PI * k) / 30), 11));
  expect(levels(30, 0, { count: 6, capacity })).toEqual(expected);
});

test('completes the lowest level if asked', () => {
  const lowest = expect.closeTo(-2 * Math.cos(Math.PI / 30), 11);
  expect(levels(30, Math.PI / 30, { wholeLevel: 10 })).toEqual([lowest, lowest]);
});

test('takes real vectors of odd length', () => {
  const diagonal = [3, 1, 1, 2, 1, 5, 2];
  const apply = (x: Float64Array, y: Float64Array) => x.forEach((value, i) => (y[i] = value * (diagonal[i] ?? 0)));
  const search = { count: 5, size: 5, tolerance: 1e-12, capacity: 20 };
  const found = withWorkspace((workspace) =>
    lowestEigenpairs({ dimension: 7, isReal: true, apply }, search, workspace),
  );
  expect(found.map(({ value }) => value)).toEqual([1, 1, 1, 2, 2].map((value) => expect.closeTo(value, 12)));
});

test.each([realMatrix, complexMatrix])('pivoted Cholesky finds the rank, and its inverse whitens', (matrix) => {
  const tall = matrix(100, 75);
  tall.data.forEach((_, i) => (tall.data[i] = Math.sin((i + 1) ** 2)));
  const gram = la.multiply(tall, tall, { b: 'adjoint' });
  const { pivots, factor } = pivotedCholesky(gram, 90, 1e-10, la);
  expect(pivots).toHaveLength(75);
  const inverse = invertLower(factor, la);
  const white = la.multiply(la.multiply(inverse, submatrix(gram, pivots, pivots)), inverse, { b: 'adjoint' });
  for (const value of la.eigenvaluesHermitian(white)) expect(value).toBeCloseTo(1, 10);
});

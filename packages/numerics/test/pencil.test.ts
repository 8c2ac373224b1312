import { expect, test } from 'vitest';
import {
  complexMatrix,
  ContinuedFraction,
  embeddedLinearAlgebra as algebra,
  identityMatrix,
  Lanczos,
  PencilLanczos,
  times,
  withWorkspace,
} from '../src/index.js';

const SIZE = 9;
const matrixOf = (entry) =>
  complexMatrix(
    SIZE,
    SIZE,
    Float64Array.from({ length: 2 * SIZE * SIZE }, (_, at) =>
      entry(Math.floor(at / (2 * SIZE)), (at >> 1) % SIZE, at & 1),
    ),
  );
const column = (seed) =>
  complexMatrix(
    SIZE,
    1,
    Float64Array.from({ length: 2 * SIZE }, (_, at) => Math.sin(seed * (at + 1))),
  );
const operatorOf = (matrix, a = 'none') => ({
  dimension: SIZE,
  apply: (x, y) => y.set(algebra.multiply(matrix, complexMatrix(SIZE, 1, x), { a }).data),
});
const plus = (a, factor, b) =>
  complexMatrix(
    SIZE,
    SIZE,
    a.data.map((value, at) => value + factor * b.data[at]),
  );

function valueOf(start, z) {
  return withWorkspace((workspace) => {
    const process = start(workspace);
    while (process.alpha.length < SIZE && process.state === 'running') process.step();
    const [re, im] = new ContinuedFraction(Float64Array.of(z, 0), workspace).evaluate(process.alpha, process.beta);
    return times(process.weight, { re, im });
  });
}

function expectElement({ re, im }, left, operation, matrix, right) {
  const wanted = algebra.multiply(left, algebra.solve(matrix, right), { a: operation }).data;
  expect([re, im]).toEqual([...wanted].map((value) => expect.closeTo(value, 8)));
}

test('Lanczos on a symmetric pencil gives bᵀ(Z + zK)⁻¹b', () => {
  const K = matrixOf((i, j, part) => Math.cos(i * j + part) + 4 * Number(i === j));
  const Z = matrixOf((i, j, part) => Math.sin(i + j + (i * j * (part + 1)) / 3));
  const inverse = operatorOf(algebra.solve(K, identityMatrix(SIZE, true)));
  const got = valueOf((workspace) => new PencilLanczos(inverse, operatorOf(Z), column(1).data, workspace), 0.7);
  expectElement(got, column(1), 'transpose', plus(Z, 0.7, K), column(1));
});

test('two-sided Lanczos takes a left vector of its own', () => {
  const A = matrixOf((i, j, part) => Math.cos(i * i + 3 * j * (i + 1) + part));
  const got = valueOf(
    (workspace) => new Lanczos(operatorOf(A), operatorOf(A, 'adjoint'), column(1).data, workspace, column(1.1).data),
    2,
  );
  expectElement(got, column(1.1), 'adjoint', plus(A, 2, identityMatrix(SIZE, true)), column(1));
});

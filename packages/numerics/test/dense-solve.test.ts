import fc from 'fast-check';
import { expect, test } from 'vitest';
import { realMatrix, type DenseMatrix } from '../src/index.js';
import { identityMatrix } from '../src/dense/matrix.js';
import {
  describeProviders,
  distance,
  entryOf,
  largest,
  matrixOf,
  plainProduct,
  randomMatrix,
  scaled,
} from './dense-support.js';

describeProviders('solve', (algebra) => {
  function expectSolved(a: DenseMatrix, b: DenseMatrix) {
    const x = algebra.solve(a, b);
    const expected = matrixOf(b.rows, b.columns, a.complex || b.complex, (i, j) => entryOf(b, i, j));
    expect([x.rows, x.columns, x.complex]).toEqual([b.rows, b.columns, expected.complex]);
    const bound = 2e-15 * a.rows * largest(a.data) * largest(x.data);
    expect(distance(plainProduct(a, x).data, expected.data)).toBeLessThanOrEqual(bound);
  }

  test('leaves a residual of rounding size', () => {
    const scale = fc.constantFrom(1, 1e150, 1e-150, 1e200, 1e-200);
    fc.assert(
      fc.property(
        fc.nat(50),
        fc.nat(19),
        fc.boolean(),
        fc.boolean(),
        fc.nat(),
        scale,
        (n, columns, complexA, complexB, seed, factor) =>
          expectSolved(
            scaled(randomMatrix(n, n, complexA, seed), factor),
            randomMatrix(n, columns, complexB, seed + 1),
          ),
      ),
      { numRuns: 200 },
    );
  });

  test.each([false, true])('inverts across block edges (complex: %s)', (complex) => {
    expectSolved(randomMatrix(131, 131, complex, 1), identityMatrix(131, complex));
    expectSolved(randomMatrix(301, 301, complex, 2), randomMatrix(301, 3, complex, 3));
  });

  test('inverts, and tells the identity from its neighbours', () => {
    fc.assert(
      fc.property(fc.nat(40), fc.boolean(), fc.boolean(), fc.nat(), (n, complexA, complexB, seed) => {
        const [a, b] = [randomMatrix(n, n, complexA, seed), identityMatrix(n, complexB)];
        expectSolved(a, b);
        if (n > 0) b.data[seed % b.data.length] += 0.5;
        expectSolved(a, b);
      }),
    );
  });

  test('pivots', () => {
    const shift = matrixOf(37, 37, true, (i, j) => [0, j === (i + 5) % 37 ? 1 : 0]);
    const inverse = matrixOf(37, 37, true, (i, j) => [0, i === (j + 5) % 37 ? -1 : 0]);
    expect(distance(algebra.solve(shift, identityMatrix(37, true)).data, inverse.data)).toBe(0);
    const x = algebra.solve(realMatrix(2, 2, Float64Array.of(1e-20, 1, 1, 1)), realMatrix(2, 1, Float64Array.of(1, 2)));
    expect([...x.data]).toEqual([1, 1]);
  });

  test('refuses singular matrices, wrong shapes and entries that are not finite', () => {
    const full = randomMatrix(30, 30, true, 1);
    const singular = matrixOf(30, 30, true, (i, j) => (j === 21 ? [0] : entryOf(full, i, j)));
    const one = (value: number) => realMatrix(1, 1, Float64Array.of(value));
    expect(() => algebra.solve(singular, full)).toThrow('is singular');
    expect(() => algebra.solve(singular, identityMatrix(30, true))).toThrow('is singular');
    expect(() => algebra.solve(one(0), one(1))).toThrow('is singular');
    expect(() => algebra.solve(one(1e-300), one(1e300))).toThrow('overflows');
    expect(() => algebra.solve(realMatrix(2, 3), realMatrix(2, 1))).toThrow('must be square');
    expect(() => algebra.solve(full, realMatrix(2, 1))).toThrow('do not fit');
    expect(() => algebra.solve(one(NaN), one(1))).toThrow('entry (0, 0) of the matrix is NaN');
    expect(() => algebra.solve(one(1), one(Infinity))).toThrow('right-hand side is Infinity');
  });
});

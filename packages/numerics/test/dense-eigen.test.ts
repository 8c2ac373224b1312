import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { realMatrix, type DenseMatrix } from '../src/index.js';
import { identityMatrix } from '../src/dense/matrix.js';
import {
  describeProviders,
  distance,
  entryOf,
  generator,
  hermitian,
  largest,
  matrixOf,
  randomMatrix,
  scaled,
} from './dense-support.js';

function tridiagonal(n: number, complex: boolean, diagonal: (i: number) => number, below: (i: number) => number) {
  return hermitian(
    matrixOf(n, n, complex, (i, j) => {
      if (i !== j + 1) return [i === j ? diagonal(i) : 0];
      const size = below(j);
      return complex ? [size * Math.cos(i), size * Math.sin(i)] : [size * (i % 3 ? 1 : -1)];
    }),
  );
}

const sequence = (n: number, value: (i: number) => number) => Float64Array.from({ length: n }, (_, i) => value(i));

describeProviders('Hermitian eigenproblem', (algebra) => {
  const timesDiagonal = (a: DenseMatrix, d: Float64Array) =>
    matrixOf(a.rows, a.rows, a.complex, (i, j) => entryOf(a, i, j).map((x) => x * d[j]));

  /** Checks A·V = V·Λ, VᴴV = I and the order, with the product that its own suite tests. */
  function expectDiagonalised(a: DenseMatrix, known?: Float64Array) {
    const before = a.data.slice();
    const { values, vectors } = algebra.eigenHermitian(a);
    const rounding = Number.EPSILON * (2 * a.rows + 10);
    const bound = rounding * largest(values);
    expect(distance(algebra.multiply(a, vectors).data, timesDiagonal(vectors, values).data)).toBeLessThanOrEqual(bound);
    const overlaps = algebra.multiply(vectors, vectors, { a: 'adjoint' });
    expect(distance(overlaps.data, identityMatrix(a.rows, a.complex).data)).toBeLessThanOrEqual(rounding);
    expect(distance(values, values.toSorted())).toBe(0);
    expect(distance(algebra.eigenvaluesHermitian(a), values)).toBeLessThanOrEqual(bound);
    if (known) expect(distance(values, known.toSorted())).toBeLessThanOrEqual(bound);
    expect(distance(a.data, before)).toBe(0);
  }

  describe.each([false, true])('complex: %s', (complex) => {
    test('random matrices at any scale', () => {
      const scale = fc.constantFrom(1, 1e150, 1e-150, 1e290, 1e-290);
      fc.assert(
        fc.property(fc.nat(70), fc.nat(), scale, (n, seed, factor) =>
          expectDiagonalised(scaled(hermitian(randomMatrix(n, n, complex, seed)), factor)),
        ),
        { numRuns: 40 },
      );
    });

    test.each([0, 1, 2, 3, 24, 25, 33, 129, 263])('%i rows', (n) => {
      expectDiagonalised(hermitian(randomMatrix(n, n, complex, n)));
    });

    test.each<[string, (i: number) => number]>([
      ['degenerate', (i) => i % 3],
      ['Kramers pairs', (i) => Math.floor(i / 2)],
      ['clustered', (i) => (i % 2) + 1e-14 * i],
      ['loosely clustered', (i) => 1 + 1e-9 * i],
      ['geometric', (i) => (-0.5) ** i],
      ['rank one', (i) => (i ? 0 : 1)],
    ])('a known spectrum: %s', (_, value) => {
      for (const n of [12, 75]) {
        const { vectors } = algebra.eigenHermitian(hermitian(randomMatrix(n, n, complex, 5)));
        const values = sequence(n, value);
        expectDiagonalised(
          hermitian(algebra.multiply(timesDiagonal(vectors, values), vectors, { b: 'adjoint' })),
          values,
        );
      }
    });

    test.each([2, 11, 90])('matrices of %i rows that are tridiagonal already', (n) => {
      const zero = () => 0;
      const one = () => 1;
      expectDiagonalised(tridiagonal(n, complex, zero, zero), sequence(n, zero));
      expectDiagonalised(tridiagonal(n, complex, Math.sin, zero), sequence(n, Math.sin));
      const chain = sequence(n, (k) => 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)));
      expectDiagonalised(tridiagonal(n, complex, zero, one), chain);
      const transverseSpin = tridiagonal(n, complex, zero, (i) => Math.sqrt((i + 1) * (n - 1 - i)) / 2);
      expectDiagonalised(
        transverseSpin,
        sequence(n, (k) => k - (n - 1) / 2),
      );
      const wilkinson = (i: number) => Math.abs((i % 21) - 10);
      expectDiagonalised(tridiagonal(n, complex, wilkinson, (i) => (i % 21 === 20 ? 1e-9 : 1)));
      for (const graded of [(i: number) => 0.01 ** i, (i: number) => 0.01 ** (n - i)]) {
        expectDiagonalised(tridiagonal(n, complex, graded, graded));
        expectDiagonalised(tridiagonal(n, complex, zero, (i) => graded(i) ** 1.5));
      }
    });

    test('sparse matrices whose entries span many decades', () => {
      fc.assert(
        fc.property(
          fc.nat(60),
          fc.nat(),
          fc.constantFrom(0, 20, 200),
          fc.constantFrom(0.02, 0.2, 1),
          (n, seed, decades, filling) => {
            const random = generator(seed);
            const entry = () =>
              Math.abs(random()) < filling ? Math.sign(random()) * 10 ** (-decades * Math.abs(random())) : 0;
            expectDiagonalised(hermitian(matrixOf(n, n, complex, () => [entry(), entry()])));
          },
        ),
        { numRuns: 60 },
      );
    });

    test('reads the lower triangle alone', () => {
      const a = randomMatrix(40, 40, complex, 1);
      expect(distance(algebra.eigenHermitian(a).values, algebra.eigenHermitian(hermitian(a)).values)).toBe(0);
    });
  });

  test('refuses wrong shapes and entries that are not finite', () => {
    for (const method of [algebra.eigenHermitian, algebra.eigenvaluesHermitian]) {
      expect(() => method(realMatrix(2, 3))).toThrow('must be square, not 2 × 3');
      expect(() => method(realMatrix(2, 2, Float64Array.of(1, 0, NaN, 1)))).toThrow(
        'entry (1, 0) of the matrix is NaN',
      );
    }
  });
});

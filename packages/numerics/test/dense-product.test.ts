import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complexMatrix, realMatrix, withWorkspace, type Operation } from '../src/index.js';
import { describeProviders, distance, operate, plainProduct, randomMatrix } from './dense-support.js';

const operation = fc.constantFrom<Operation>('none', 'transpose', 'adjoint');

describeProviders('multiply', (algebra) => {
  function agrees([m, k, n]: number[], complexA: boolean, complexB: boolean, onA: Operation, onB: Operation) {
    const [a, b] = [randomMatrix(m, k, complexA, m + 1), randomMatrix(k, n, complexB, n + 1000)];
    const given = [operate(a, onA), operate(b, onB)];
    const before = given.map(({ data }) => data.slice());
    const { data, ...shape } = algebra.multiply(given[0], given[1], { a: onA, b: onB });
    expect(shape).toEqual({ rows: m, columns: n, complex: complexA || complexB });
    expect(distance(data, plainProduct(a, b).data)).toBeLessThanOrEqual(2e-15 * k);
    expect(data.buffer).toBeInstanceOf(ArrayBuffer);
    const into = data.map(() => NaN);
    algebra.multiply(given[0], given[1], { a: onA, b: onB, into });
    expect(distance(into, data)).toBe(0);
    expect(given.map((matrix, i) => distance(matrix.data, before[i]))).toEqual([0, 0]);
  }

  test('agrees with the definition for every shape, kind and operation', () => {
    const size = fc.integer({ min: 0, max: 21 });
    fc.assert(fc.property(fc.tuple(size, size, size), fc.boolean(), fc.boolean(), operation, operation, agrees), {
      numRuns: 400,
    });
  });

  test('agrees across the edges of the cache blocks', () => {
    const shape = fc.constantFrom(
      [67, 259, 5],
      [3, 513, 179],
      [129, 3, 353],
      [65, 129, 89],
      [1, 256, 176],
      [70, 257, 1],
    );
    fc.assert(fc.property(shape, fc.boolean(), fc.boolean(), operation, operation, agrees), { numRuns: 30 });
  });

  test('takes views of shared memory', () => {
    const a = randomMatrix(9, 9, true, 1);
    withWorkspace((workspace) => {
      const shared = { ...a, data: workspace.float64(a.data) };
      expect(algebra.multiply(shared, shared)).toEqual(algebra.multiply(a, a));
      expect(algebra.solve(shared, shared)).toEqual(algebra.solve(a, a));
      expect(algebra.eigenHermitian(shared)).toEqual(algebra.eigenHermitian(a));
      expect(shared.data.slice()).toEqual(a.data);
    });
  });

  test('refuses shapes that do not fit', () => {
    expect(() => algebra.multiply(realMatrix(2, 3), realMatrix(2, 3))).toThrow('2 × 3 and 2 × 3 do not fit');
    expect(() => algebra.multiply(complexMatrix(2, 2, new Float64Array(4)), realMatrix(2, 2))).toThrow(
      '4 numbers do not make a complex 2 × 2 matrix',
    );
  });

  test('refuses an entry that is not finite, wherever it is', () => {
    const bad = fc.constantFrom(NaN, Infinity, -Infinity);
    fc.assert(
      fc.property(
        fc.constantFrom(2, 11),
        fc.boolean(),
        fc.boolean(),
        fc.nat(1),
        fc.nat(),
        bad,
        operation,
        (n, complexA, complexB, which, at, value, on) => {
          const [a, b] = [complexA, complexB].map((complex) => (complex ? complexMatrix(n, n) : realMatrix(n, n)));
          const { data } = which ? b : a;
          data[at % data.length] = value;
          expect(() => algebra.multiply(a, b, { a: on, b: on })).toThrow(
            `${which ? 'second' : 'first'} factor is ${value}`,
          );
        },
      ),
    );
  });
});

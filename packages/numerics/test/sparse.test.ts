import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  blockTridiagonalInverse,
  complex,
  complexMatrix,
  embeddedLinearAlgebra,
  forEachKroneckerEntry,
  KroneckerOperator,
  segmentStarts,
  SparseBuilder,
  sparseOperator,
  sparseToDense,
  withWorkspace,
  type KroneckerSum,
} from '../src/index.js';
import { forEachEntry, transposeSparse } from '../src/sparse/matrix.js';
import { distance, entryOf, generator, matrixOf, operate } from './dense-support.js';
import { applied, randomSparse, randomVector, seeds, timesVector, toSparse } from './support.js';

describe('sparse matrices', () => {
  test('the builder adds repeated entries, given in any order, and keeps no zero', () => {
    const entry = fc.tuple(fc.nat(3), fc.nat(4), fc.integer({ min: -1, max: 1 }), fc.integer({ min: -1, max: 1 }));
    fc.assert(
      fc.property(fc.array(entry, { maxLength: 80, size: 'max' }), (entries) => {
        const builder = new SparseBuilder(4, 5);
        const expected = complexMatrix(4, 5);
        for (const [i, j, re, im] of entries) {
          builder.add(i, j, re, im);
          expected.data[2 * (5 * i + j)] += re;
          expected.data[2 * (5 * i + j) + 1] += im;
        }
        const matrix = builder.build();
        expect(sparseToDense(matrix)).toEqual(expected);
        expect(matrix.real.length).toBe(toSparse(expected).real.length);
        expect(sparseToDense(transposeSparse(matrix))).toEqual(operate(expected, 'transpose'));
      }),
    );
  });

  test('the threshold drops each part on its own, which can leave a real matrix', () => {
    const builder = new SparseBuilder(2, 2);
    builder.add(0, 1, 2, 1e-15);
    builder.add(1, 0, 1e-15, 0);
    expect(builder.build(1e-12)).toEqual({ rows: 2, columns: 2, rowStart: [0, 1, 1], column: [1], real: [2] });
  });

  test('the product equals the dense one', () => {
    fc.assert(
      fc.property(fc.nat(12), fc.nat(12), fc.boolean(), seeds, (rows, columns, isComplex, seed) => {
        const random = generator(seed);
        const [matrix, x] = [randomSparse(rows, columns, isComplex, random), randomVector(columns, random)];
        const y = withWorkspace((workspace) => applied(sparseOperator(matrix, workspace), x));
        expect(distance(y, timesVector(sparseToDense(matrix), x))).toBeLessThan(1e-14);
      }),
    );
  });
});

describe('Kronecker sums', () => {
  const c = complex(0.7, -1.3);

  function check(sum: KroneckerSum, random: () => number) {
    const [columnStart, rowStart] = [segmentStarts(sum.sources), segmentStarts(sum.targets)];
    const [rows, columns] = [rowStart.at(-1)!, columnStart.at(-1)!];
    const dense = complexMatrix(rows, columns);
    for (const { source, target, outer, inner } of sum.terms) {
      const [height, width] = [sum.targets[target].width, sum.sources[source].width];
      const factor = inner && sparseToDense(inner);
      forEachEntry(outer, (p, q, a, b) => {
        for (let i = 0; i < height; i++) {
          for (let j = 0; j < width; j++) {
            const [u, v] = factor ? entryOf(factor, i, j) : [];
            const [re, im] = factor ? [c.re * u - c.im * v, c.re * v + c.im * u] : [Number(i === j), 0];
            const at = 2 * ((rowStart[target] + p * height + i) * columns + columnStart[source] + q * width + j);
            dense.data[at] += a * re - b * im;
            dense.data[at + 1] += a * im + b * re;
          }
        }
      });
    }
    const visited = new SparseBuilder(rows, columns);
    forEachKroneckerEntry(sum, c, (...entry) => visited.add(...entry));
    expect(distance(sparseToDense(visited.build()).data, dense.data)).toBeLessThan(1e-14);
    withWorkspace((workspace) => {
      const operator = new KroneckerOperator(sum, workspace);
      for (const x of [randomVector(columns, random), randomVector(columns, random)]) {
        const y = applied({ dimension: rows, apply: (from, to) => operator.apply(from, to, c) }, x);
        expect(distance(y, timesVector(dense, x))).toBeLessThan(1e-13);
      }
    });
  }

  test.for([false, true])('every width from 1 to 30, complex: %s', (isComplex) => {
    const random = generator(1);
    for (let width = 1; width <= 30; width++) {
      const rows = 1 + (width % 6);
      const term = (withInner: boolean) => ({
        source: 0,
        target: 0,
        outer: randomSparse(rows, rows, isComplex && !withInner, random, 0.8),
        inner: withInner ? randomSparse(width, width, isComplex, random) : undefined,
      });
      const segments = [{ rows, width }];
      check({ sources: segments, targets: segments, terms: [term(true), term(false), term(true)] }, random);
    }
  });

  test('several segments, empty ones and empty terms among them', () => {
    const segments = fc.array(fc.record({ rows: fc.nat(9), width: fc.nat(4) }), { minLength: 1, maxLength: 3 });
    const terms = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean(), fc.boolean(), fc.constantFrom(0, 0.3, 1, 1)));
    fc.assert(
      fc.property(segments, segments, terms, seeds, (sources, targets, choices, seed) => {
        const random = generator(seed);
        const terms = choices.map(([s, t, plain, isComplex, density]) => {
          const [source, target] = [s % sources.length, t % targets.length];
          const [from, to] = [sources[source], targets[target]];
          const identity = plain && from.width === to.width;
          const outer = randomSparse(to.rows, from.rows, identity && isComplex, random, Math.abs(random()));
          const inner = identity ? undefined : randomSparse(to.width, from.width, isComplex, random, density);
          return { source, target, outer, inner };
        });
        withWorkspace((workspace) => workspace.int32(100_000).fill(3));
        check({ sources, targets, terms }, random);
      }),
      { numRuns: 300 },
    );
  });
});

describe('block-tridiagonal inverse', () => {
  test('undoes the matrix, with levels in any order, and some empty', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(5), { minLength: 1, maxLength: 30, size: 'max' }), seeds, (levelOf, seed) => {
        const random = generator(seed);
        const size = levelOf.length;
        const matrix = matrixOf(size, size, true, (i, j) =>
          Math.abs(levelOf[i] - levelOf[j]) > 1 ? [0, 0] : [random() + (i === j ? 8 : 0), random()],
        );
        withWorkspace((workspace) => {
          const inverse = blockTridiagonalInverse(
            levelOf,
            (visit) => forEachEntry(toSparse(matrix), visit),
            embeddedLinearAlgebra,
            workspace,
          );
          for (const x of [randomVector(size, random), randomVector(size, random)])
            expect(distance(applied(inverse, timesVector(matrix, x)), x)).toBeLessThan(1e-13);
        });
      }),
    );
  });

  test('refuses an entry that skips a level', () => {
    const invert = () =>
      withWorkspace((workspace) =>
        blockTridiagonalInverse([0, 1, 2], (visit) => visit(0, 2, 1, 0), embeddedLinearAlgebra, workspace),
      );
    expect(invert).toThrow(/not block tridiagonal/);
  });
});

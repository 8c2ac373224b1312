import { eigenHermitianBatch } from '@spindrift/numerics';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** Hermitian matrices from a list of entries, which repeats. */
function batchOf(order, complex, count, entries) {
  const width = complex ? 2 : 1;
  const data = new Float64Array(count * order * order * width);
  let next = 0;
  for (let m = 0; m < count; m++)
    for (let i = 0; i < order; i++)
      for (let j = 0; j <= i; j++) {
        const [lower, upper] = [i * order + j, j * order + i].map((at) => width * (m * order * order + at));
        data[lower] = data[upper] = entries[next++ % entries.length];
        if (complex && j < i) data[upper + 1] = -(data[lower + 1] = entries[next++ % entries.length]);
      }
  return { order, complex, data };
}

/** The largest error of A = Σ λ·v·v† and of 1 = Σ v·v†. */
function largestError({ order: n, complex, data }, { values, vectors }) {
  const read = (array, at) => (complex ? [array[2 * at], array[2 * at + 1]] : [array[at], 0]);
  let largest = 0;
  for (let first = 0; first < values.length; first += n)
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) {
        const rest = [...read(data, (first + i) * n + j), Number(i === j), 0];
        for (let k = first; k < first + n; k++) {
          const [[a, b], [c, d]] = [read(vectors, k * n + i), read(vectors, k * n + j)];
          const [re, im] = [a * c + b * d, b * c - a * d];
          [values[k] * re, values[k] * im, re, im].forEach((term, part) => (rest[part] -= term));
        }
        largest = Math.max(largest, ...rest.map(Math.abs));
      }
  return largest;
}

test('a batch is diagonalised, however sparse, graded or degenerate', () => {
  const entry = fc.oneof(
    fc.constantFrom(0, 0, 0, 1, -1, 1e-9, 1e-30),
    fc.integer({ min: -999, max: 999 }).map((x) => x / 999),
  );
  const sizes = [fc.integer({ min: 1, max: 14 }), fc.boolean(), fc.integer({ min: 1, max: 3 })];
  const property = fc.property(
    ...sizes,
    fc.array(entry, { minLength: 1, maxLength: 60 }),
    (order, complex, count, entries) => {
      const batch = batchOf(order, complex, count, entries);
      const solved = eigenHermitianBatch(batch);
      expect(largestError(batch, solved)).toBeLessThan(1e-13);
      expect(solved.values.every((value, i) => i % order === 0 || value >= solved.values[i - 1])).toBe(true);
      expect(eigenHermitianBatch(batch, { vectors: false }).values).toEqual(solved.values);
      const alone = eigenHermitianBatch({ ...batch, data: batch.data.slice(0, batch.data.length / count) });
      expect(alone.values.every((value, i) => value === solved.values[i])).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a batch of broken matrices is refused', () => {
  expect(() => eigenHermitianBatch({ order: 3, complex: true, data: new Float64Array(9) })).toThrow(/order 3/);
});

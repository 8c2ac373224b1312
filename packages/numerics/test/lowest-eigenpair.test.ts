import { expect, test } from 'vitest';
import { lowestEigenpair, SparseBuilder, sparseOperator, withWorkspace } from '../src/index.js';

/** Hopping on a ring threaded by a flux, with eigenvalues −2 cos(2πk/n + flux). */
function levels(size: number, flux: number, count: number) {
  const ring = new SparseBuilder(size, size);
  for (let i = 0; i < size; i++) {
    ring.add((i + 1) % size, i, -Math.cos(flux), Math.sin(flux));
    ring.add(i, (i + 1) % size, -Math.cos(flux), -Math.sin(flux));
  }
  return withWorkspace((workspace) => {
    const operator = sparseOperator(ring.build(), workspace);
    const found: Float64Array[] = [];
    return Array.from({ length: count }, (_, level) => {
      const vector = workspace.float64(Array.from({ length: 2 * size }, (_, i) => Math.sin((i + level + 1) ** 2)));
      const { value, residual } = lowestEigenpair(operator, vector, 1e-12, found);
      expect(residual).toBeLessThanOrEqual(1e-12);
      found.push(vector);
      return value;
    });
  });
}

test.each([3, 40, 400])('finds the lowest level of a complex ring of %i', (size) => {
  expect(levels(size, 1 / size, 1)[0]).toBeCloseTo(-2 * Math.cos(1 / size), 12);
});

test('finds both states of a degenerate level in turn', () => {
  const expected = [0, 1, 1, 2].map((k) => -2 * Math.cos((2 * Math.PI * k) / 30));
  levels(30, 0, 4).forEach((value, k) => expect(value).toBeCloseTo(expected[k], 11));
});

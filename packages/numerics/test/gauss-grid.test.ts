import { expect, test } from 'vitest';
import { gaussGrid } from '../src/gauss-grid.js';

const mean = (grid, f) => grid.reduce((sum, { direction, weight }) => sum + weight * f(...direction), 0);

test.each(['hemisphere', 'sphere', 'quadrant', 'octant'] as const)('the %s averages x²y²z² exactly', (region) => {
  expect(mean(gaussGrid(4, region), () => 1)).toBeCloseTo(1, 14);
  expect(mean(gaussGrid(4, region), (x, y, z) => (x * y * z) ** 2)).toBeCloseTo(1 / 105, 14);
});

test('a meridian averages over the polar angle, and a sphere has no dipole', () => {
  expect(mean(gaussGrid(3, 'meridian'), (_x, _y, z) => z ** 4)).toBeCloseTo(1 / 5, 14);
  expect(mean(gaussGrid(3, 'sphere'), (x, y, z) => x + 2 * y + 3 * z)).toBeCloseTo(0, 14);
});

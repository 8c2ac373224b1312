import {
  GRID_KINDS,
  gridDiscrepancy,
  gridTriangles,
  harmonicErrors,
  orientationGrid,
  ringGrid,
  splitTriangle,
  threeAngleSet,
} from '@spindrift/numerics';
import { expect, test } from 'vitest';

const SIZES = { zcw: 6, rectangular: 10, asg: 10, sophe: 10, gauss: 6, lebedev: 17, repulsion: 60, 'fliege-maier': 60 };
const SPECS = [
  ...GRID_KINDS.map((kind) => ({ kind, size: SIZES[kind] ?? 2000 })),
  ...['rectangular', 'asg', 'sophe'].map((kind) => ({ kind, size: 10, form: 'closed' })),
  ...['plate-carree', 'sinusoidal'].flatMap((projection) => [
    { kind: 'zcw', size: 8, projection },
    { kind: 'rectangular', size: 10, projection },
    { kind: 'rectangular', size: 10, projection, form: 'closed' },
  ]),
];
const sum = (values) => values.reduce((all, value) => all + value, 0);
const mean = ({ directions, weights }, f) =>
  sum(weights.map((w, i) => w * f(...directions.subarray(3 * i, 3 * i + 3))));

test.each(SPECS)('%j averages, folds and triangulates', (spec) => {
  const grid = orientationGrid(spec);
  const [one, second] = harmonicErrors(grid, 2);
  expect(one).toBeCloseTo(1, 12);
  expect(second).toBeLessThan(spec.kind === 'monte-carlo' ? 0.05 : 0.01);
  const integrands = {
    sphere: (x, y, z) => Math.exp(x * z + y * z + x * y),
    quadrant: (x, y, z) => Math.exp(x * y + x * x - z * z),
    octant: (x, y) => Math.exp(x * x - 2 * y * y),
    meridian: (x, y, z) => Math.exp(z * z),
  };
  for (const [region, f] of Object.entries(integrands))
    expect(mean(orientationGrid({ ...spec, region }), f), region).toBeCloseTo(mean(grid, f), 10);
  const triangles = gridTriangles(spec);
  for (const mesh of [triangles, triangles.flatMap(splitTriangle)])
    expect(sum(mesh.map(({ solidAngle }) => solidAngle))).toBeCloseTo(4 * Math.PI, 8);
});

test('every Lebedev rule is exact up to its order', () => {
  for (const size of [3, 5, 7, 9, 11, 13, 17, 19, 21, 23, 29, 31, ...Array.from({ length: 17 }, (_, i) => 35 + 6 * i)])
    expect(Math.max(...harmonicErrors(orientationGrid({ kind: 'lebedev', size }), size).slice(1))).toBeLessThan(1e-10);
  expect(orientationGrid({ kind: 'lebedev', size: 131 }).weights).toHaveLength(2905);
});

test('twelve repelling points form an icosahedron', () => {
  const grid = orientationGrid({ kind: 'fliege-maier', size: 12 });
  for (const weight of grid.weights) expect(weight).toBeCloseTo(1 / 12, 6);
  expect(harmonicErrors(grid, 4)[2]).toBeLessThan(1e-6);
});

test('the figures of merit are those of an independent evaluation', () => {
  const { discrepancy, spread } = gridDiscrepancy(orientationGrid({ kind: 'spiral', size: 1024 }));
  expect(discrepancy).toBeCloseTo(0.25592, 4);
  expect(spread).toBeCloseTo(0.12456, 3);
  expect(harmonicErrors(orientationGrid({ kind: 'asg', size: 6, form: 'closed' }), 4)[2]).toBeCloseTo(0.0084653036, 8);
});

test('a three-angle set averages over all rotations', () => {
  const { angles, weights } = threeAngleSet(orientationGrid({ kind: 'lebedev', size: 5 }), 3);
  const squares = weights.map((w, i) => w * (Math.sin(angles[3 * i + 1]) * Math.cos(angles[3 * i + 2])) ** 2);
  expect(sum(squares)).toBeCloseTo(1 / 3, 12);
});

test.each([
  [{ kind: 'spiral', size: 0 }, /size/],
  [{ kind: 'sobol', size: 1, projection: 'sinusoidal' }, /^size.*at least 2/],
  [{ kind: 'sobol', size: 1, projection: 'plate-carree' }, /^size.*at least 2/],
  [{ kind: 'monte-carlo', size: 3, projection: 'sinusoidal' }, /^size.*at least 20/],
  [{ kind: 'gauss', size: 2000 }, /10\^7/],
  [{ kind: 'lebedev', size: 133 }, /131/],
  [{ kind: 'zcw', size: 2, form: 'closed' }, /form/],
  [{ kind: 'sophe', size: 2, projection: 'sinusoidal' }, /projection/],
])('%j is refused', (spec, message) => expect(() => orientationGrid(spec)).toThrow(message));

test.each([
  [{ fold: 0, inversion: true, mirror: true }, (x, y, z) => z ** 6, 1 / 7],
  [{ fold: 2, inversion: true, mirror: true }, (x, y) => x ** 4 * y ** 2, 1 / 35],
  [{ fold: 1, inversion: true, mirror: false }, (x, y, z) => (x + 2 * y + 2 * z) ** 4, 81 / 5],
  [{ fold: 1, inversion: false, mirror: false }, (x, y, z) => Math.exp(0.6 * x + 0.8 * z), Math.sinh(1)],
])('rings average over the sphere with the symmetry %o', (symmetry, f, wanted) => {
  const got = ringGrid(6, symmetry).reduce(
    (sum, { tilt, azimuth, weight }) =>
      sum + weight * f(Math.sin(tilt) * Math.cos(azimuth), Math.sin(tilt) * Math.sin(azimuth), Math.cos(tilt)),
    0,
  );
  expect(got).toBeCloseTo(wanted, 5);
});

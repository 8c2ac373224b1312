import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  bodyDerivative,
  collectTerms,
  embeddedLinearAlgebra,
  greatestCommonDivisor,
  matrixExponential,
  WignerGrid,
  wignerSmallD,
  type WignerSeries,
} from '../src/index.js';
import { distance, generator, matrixOf, plainProduct } from './dense-support.js';
import { seeds } from './support.js';

/** The rotation matrix about axis 0, 1 or 2. */
function about(axis: number, angle: number) {
  return matrixOf(3, 3, false, (i, j) => {
    if (i === axis || j === axis) return [Number(i === j)];
    return [i === j ? Math.cos(angle) : (j === (i + 1) % 3 ? -1 : 1) * Math.sin(angle)];
  });
}
const euler = (alpha: number, beta: number, gamma: number) => [about(2, alpha), about(1, beta), about(2, gamma)];

/** The series at a product of rotations. */
function valueAt(series: WignerSeries, rotations: ReturnType<typeof euler>) {
  const r = rotations.reduce(plainProduct).data;
  const [alpha, beta, gamma] = [Math.atan2(r[5], r[2]), Math.acos(r[8]), Math.atan2(r[7], -r[6])];
  const value = new Float64Array(2);
  for (const { L, M, K, re, im } of series) {
    const [d, phase] = [wignerSmallD(L, M, K, beta), -M * alpha - K * gamma];
    value[0] += d * (re * Math.cos(phase) - im * Math.sin(phase));
    value[1] += d * (re * Math.sin(phase) + im * Math.cos(phase));
  }
  return value;
}

function randomSeries(random: () => number, stepM = 1, stepK = 1) {
  return Array.from({ length: 5 }, () => {
    const L = Math.floor(6 * Math.abs(random()));
    const order = (step: number) => step && step * Math.trunc((random() * (L + 1)) / step) + 0;
    return { L, M: order(stepM), K: order(stepK), re: random(), im: random() };
  });
}
const randomRotation = (random: () => number) => euler(3 * random(), 1.5 + random(), 3 * random());
const withPartners = (series: WignerSeries) =>
  series.flatMap(({ L, M, K, re, im }) => [
    { L, M, K, re, im },
    { L, M: 0 - M, K: 0 - K, re: (-1) ** (M - K) * re, im: -((-1) ** (M - K)) * im },
  ]);

describe('Wigner d', () => {
  test.for([0, 0.5, 1, 1.5, 2, 3.5, 6, 20.5])('is exp(−iβJ_y) for j = %d', (j) => {
    const size = 2 * j + 1;
    for (const beta of [0, 0.4, -1.1, Math.PI / 2, Math.PI, 5]) {
      const exponent = matrixOf(size, size, false, (row, column) => [
        Math.abs(row - column) === 1
          ? ((row - column) * beta * Math.sqrt(j * (j + 1) - (j - row) * (j - column))) / 2
          : 0,
      ]);
      const d = matrixOf(size, size, false, (row, column) => [wignerSmallD(j, j - row, j - column, beta)]);
      expect(distance(d.data, matrixExponential(exponent, embeddedLinearAlgebra).data)).toBeLessThan(1e-12);
    }
  });

  test('has rows of length one at j = 300, and vanishes beyond j', () => {
    for (const m of [0, 150, -299]) {
      const row = Array.from({ length: 601 }, (_, i) => wignerSmallD(300, m, i - 300, 0.9));
      expect(Math.hypot(...row)).toBeCloseTo(1, 10);
    }
    expect(wignerSmallD(1, 2, 0, 0.3)).toBe(0);
  });
});

describe('Wigner series', () => {
  test('like terms add, and what cancels goes', () => {
    const term = (M: number, re: number) => ({ L: 2, M, K: -1, re, im: 0 });
    expect(collectTerms([term(1, 0.3), term(-1, 1), term(1, -0.1), term(1, -0.2), term(-1, 2)])).toEqual([term(-1, 3)]);
  });

  test('body derivatives equal finite differences', () => {
    fc.assert(
      fc.property(seeds, fc.nat(2), (seed, axis) => {
        const random = generator(seed);
        const [series, at, step] = [randomSeries(random), randomRotation(random), 1e-5];
        const [after, before] = [step, -step].map((angle) => valueAt(series, [...at, about(axis, angle)]));
        const slope = after.map((value, i) => (value - before[i]) / (2 * step));
        expect(distance(valueAt(bodyDerivative(series, axis), at), slope)).toBeLessThan(1e-8);
      }),
    );
  });
});

describe('WignerGrid', () => {
  test('expands the square of a sampled series exactly, whatever its symmetry', () => {
    fc.assert(
      fc.property(seeds, fc.nat(3), fc.nat(3), (seed, stepM, stepK) => {
        const random = generator(seed);
        const [series, at] = [withPartners(randomSeries(random, stepM, stepK)), randomRotation(random)];
        const grid = new WignerGrid(10, series);
        const values = grid.sample(series);
        const squares = values.map((value) => value ** 2);
        expect(distance(valueAt(grid.expand(values, 5), at), valueAt(series, at))).toBeLessThan(1e-11);
        expect(distance(valueAt(grid.expand(squares), at), [valueAt(series, at)[0] ** 2, 0])).toBeLessThan(1e-10);
        const parseval = collectTerms(series).reduce(
          (sum, { L, re, im }) => sum + (re * re + im * im) / (2 * L + 1),
          0,
        );
        expect(grid.mean(squares)).toBeCloseTo(parseval, 12);
      }),
      { numRuns: 30 },
    );
  });

  test('an axial function needs one point a ring', () => {
    const cosine = [{ L: 1, M: 0, K: 0, re: 3, im: 0 }];
    const grid = new WignerGrid(15, cosine);
    expect(grid.size).toBe(16);
    expect(grid.mean(grid.sample(cosine).map(Math.exp))).toBeCloseTo(Math.sinh(3) / 3, 13);
    expect([[], [0, -4, 6], [9, 2]].map(greatestCommonDivisor)).toEqual([0, 2, 1]);
  });
});

import { rotation } from '@spindrift/core';
import { jumpProcess, longestMotionStep, pathModel, Paths, pathStarts, rateOperator } from '@spindrift/epr';
import { LANES, wignerSmallD, withWorkspace } from '@spindrift/numerics';
import { describe, expect, test } from 'vitest';
import { orderingPotential } from '../src/motion/potential.js';
import { fromEuler } from '../src/paths/quaternion.js';

const SEED = { seed: 7, ensemble: 0 };
const AXIAL = [
  [0, 0, 0],
  [0, 0, 0],
  [0, 0, 1],
];
const UPRIGHT = { tilt: 0, azimuth: 0 };

/** The mean, in each step, of f(quaternion, values, quaternion at the start, values at the start). */
function means(model, timeStep, precision, samples, steps, f) {
  const sums = new Array(steps).fill(0);
  const starts = pathStarts(model, SEED, { first: 0, count: samples });
  withWorkspace((workspace) => {
    const paths = new Paths(workspace, model, timeStep, SEED, precision);
    const column = (array, length, lane) => Array.from({ length }, (_, i) => array[i * LANES + lane]);
    for (let first = 0; first < samples; first += LANES) {
      paths.begin(first, starts.slice(first, first + LANES));
      const initial = [];
      for (let step = 0; step < steps; step++) {
        paths.advance(1);
        for (let lane = 0; lane < LANES; lane++) {
          const now = [column(paths.rotations, 4, lane), column(paths.values, 9, lane)];
          sums[step] += f(...now, ...(initial[lane] ??= now)) / samples;
        }
      }
    }
  });
  return sums;
}

const zAxis = ([w, x, y, z]) => [2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y)];
const brownian = (rates, terms = []) => ({
  model: 'brownian',
  rates,
  frame: [0, 0, 0],
  potential: orderingPotential(terms, []),
});

describe.each(['double', 'single'])('in %s precision', (precision) => {
  test('a body axis forgets its direction at the sum of the two other rates, and tumbling adds to that', () => {
    const motion = { ...brownian([1, 3, 10]), tumbling: [2, 2, 2] };
    const step = longestMotionStep(motion);
    const overlap = (q, _, start) => zAxis(q).reduce((sum, value, i) => sum + value * zAxis(start)[i], 0);
    const got = means(pathModel(motion, 'powder', [AXIAL]), step, precision, 8192, 40, overlap);
    got.forEach((value, i) => expect(Math.abs(value - Math.exp(-8 * step * i))).toBeLessThan(0.018));
  });

  test('any potential keeps its Boltzmann distribution', () => {
    const motion = brownian(
      [1, 2, 3],
      [
        { L: 2, M: 0, K: 0, lambda: 1.5 },
        { L: 2, M: 0, K: 2, lambda: [0.5, 0.3] },
        { L: 1, M: 1, K: 0, lambda: [0.4, -0.7] },
        { L: 3, M: -2, K: 1, lambda: [0.6, 0.2] },
      ],
    );
    const observable = (q) => (q[0] + 0.5 * q[1] - 0.8 * q[2] + 0.3 * q[3]) ** 2 + zAxis(q)[2] ** 2;
    let [weighted, total] = [0, 0];
    for (let i = 0; i < 24 ** 3; i++) {
      const [alpha, beta, gamma] = [i % 24, (Math.floor(i / 24) % 24) / 2 + 0.25, Math.floor(i / 576)].map(
        (n) => (n * Math.PI) / 12,
      );
      const W = motion.potential.reduce((sum, { L, M, K, re, im }) => {
        const angle = M * alpha + K * gamma;
        return sum + wignerSmallD(L, M, K, beta) * (re * Math.cos(angle) + im * Math.sin(angle));
      }, 0);
      total += Math.exp(W) * Math.sin(beta);
      weighted += Math.exp(W) * Math.sin(beta) * observable(fromEuler(alpha, beta, gamma));
    }
    const got = means(pathModel(motion, UPRIGHT, [AXIAL]), longestMotionStep(motion), precision, 4096, 150, observable);
    for (const value of got) expect(Math.abs(value - weighted / total)).toBeLessThan(0.035);
  });

  test('two sites exchange at the sum of their rates, and steps hold time averages', () => {
    const motion = {
      model: 'jump',
      sites: [
        [0, 0, 0],
        [0, Math.PI / 2, 0],
      ],
      ...jumpProcess([0, 0.1, 0.3, 0], []),
    };
    const got = means(
      pathModel(motion, UPRIGHT, [AXIAL]),
      1,
      precision,
      32768,
      8,
      (_, now, __, start) => now[8] * start[8],
    );
    const blurred = (Math.sinh(0.2) / 0.2) ** 2;
    for (let i = 1; i < 8; i++)
      expect(Math.abs(got[i] - 0.75 ** 2 - 0.75 * 0.25 * blurred * Math.exp(-0.4 * i))).toBeLessThan(0.008);
  });
});

test('quaternions follow the convention of Euler angles', () => {
  zAxis(fromEuler(0.3, 1.1, 2)).forEach((value, i) => expect(value).toBeCloseTo(rotation([0.3, 1.1, 2])[i][2], 14));
});

test('the rate operator annihilates √p from both sides, without detailed balance too', () => {
  const process = jumpProcess([9, 5, 0, 0, 9, 2, 1, 3, 9], []);
  const { data } = rateOperator(process);
  const root = process.populations.map(Math.sqrt);
  for (let i = 0; i < 3; i++) {
    expect(root.reduce((sum, value, j) => sum + data[3 * i + j] * value, 0)).toBeCloseTo(0, 13);
    expect(root.reduce((sum, value, j) => sum + data[3 * j + i] * value, 0)).toBeCloseTo(0, 13);
  }
  expect(() => jumpProcess([0, 1, 0, 0], [])).toThrow(/not all connected/);
  expect(() => jumpProcess([0, 1, -1, 0], [])).toThrow(/negative/);
});

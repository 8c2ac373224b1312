import { LANES, randomUniforms, withWorkspace } from '@spindrift/numerics';
import { forEachPair } from '@spindrift/quench';
import { expect, test } from 'vitest';
import { convolution } from '../src/first-order/convolution.js';
import { stencilOf } from '../src/first-order/stencil.js';
import { Arrays } from '../src/kernels.js';
import { apart, chain, engine, job, TENSOR } from './support.js';

const SKEW = [
  [0.3, 0.7, 0],
  [-0.2, 0, 0],
  [0.5, 0, 1],
];
const bond = (from, to, offset, tensor, isHalved = false) => ({ bonds: { from, to, offset, isHalved }, tensor });

test.each([
  [[7, 1, 1], [false], 1, [bond(0, 0, [1, 0, 0], SKEW), bond(0, 0, [6, 0, 0], TENSOR)]],
  [[4, 1, 5], [true, true, false], 1, [bond(0, 0, [2, 0, 0], TENSOR, true), bond(0, 0, [-1, 0, 3], SKEW)]],
  [
    [3, 4, 2],
    [false, true, false],
    2,
    [bond(0, 1, [0, 0, 0], SKEW), bond(1, 0, [-2, 1, 1], SKEW), bond(1, 1, [1, 1, 0], TENSOR)],
  ],
])('an FFT on %j cells gives the sum over pairs', (size, periodic, basis, repeated) => {
  const lattice = { size, periodic, basis: new Array(basis).fill([0, 0, 0]) };
  const [part, sites] = [{ pairs: [], repeated }, basis * size[0] * size[1] * size[2]];
  for (const [precision, lanes, tolerance] of [
    ['double', 32, 1e-13],
    ['single', 5, 1e-5],
  ]) {
    withWorkspace((workspace) => {
      const arrays = new Arrays(workspace, precision, 1);
      const spins = arrays
        .make(3 * sites * LANES)
        .map((_, k) => (k % LANES < lanes ? randomUniforms({ seed: 1, stream: 0 }, k, 0)[0] - 0.5 : 0));
      const [fields, wanted] = [arrays.make(spins.length), new Float64Array(spins.length)];
      convolution(stencilOf(part, lattice), lanes, LANES, arrays)(arrays.make(spins), fields);
      forEachPair(part, lattice, (i, j, tensor) =>
        tensor.flat().forEach((value, element) => {
          const [near, far] = [(Math.floor(element / 3) * sites + i) * LANES, ((element % 3) * sites + j) * LANES];
          for (let lane = 0; lane < lanes; lane++) {
            wanted[near + lane] += value * spins[far + lane];
            wanted[far + lane] += value * spins[near + lane];
          }
        }),
      );
      expect(apart(wanted, fields)).toBeLessThan(tolerance);
    });
  }
});

test('10,000 spins with couplings of any range follow the closed form', async () => {
  const ring = { ...chain(10_000), periodic: true };
  const terms = [{ kind: 'exchange', J: [0, 0, 1], power: 1 }];
  const { sx } = (await engine.run(job(ring, terms, { time: 0.3 }, { correlationOrder: 1, timeStep: 0.3 }))).variables;
  let wanted = 0.5;
  for (let k = 1; k < 10_000; k++) wanted *= Math.cos(0.15 / Math.min(k, 10_000 - k));
  expect(Math.abs(sx.values[0] - wanted)).toBeLessThan(4 * sx.error[0]);
  // To lowest order, s_x scatters by half the angle Σ J·s_z·t, whose variance is 0.15²·2ζ(2).
  expect(sx.error[0] / ((0.075 * Math.PI) / Math.sqrt(3 * 64 * 10_000))).toBeCloseTo(1, 0);
});

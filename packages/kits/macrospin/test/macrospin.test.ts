import { padePropagator } from '@spindrift/core';
import { ensembleKernel, Harmonics, llgDrive, llgModel, llgSample, macrospinOperator } from '@spindrift/macrospin';
import {
  embeddedLinearAlgebra as linearAlgebra,
  gaussLegendre,
  sparseSum,
  sparseTimes,
  withWorkspace,
} from '@spindrift/numerics';
import { expect, test } from 'vitest';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const peak = (values) => Math.max(...values.map(Math.abs));
const spin = {
  damping: 0.3,
  diffusion: 0.2,
  anisotropy: [
    [0.2, 0.5, -0.3],
    [0.5, -0.4, 0.1],
    [-0.3, 0.1, 1.2],
  ],
};
const field = [0.4, -0.7, 0.3];

function expand(basis, density) {
  const { nodes, weights } = gaussLegendre(40);
  const sum = new Float64Array(basis.size);
  nodes.forEach((z, i) => {
    for (let j = 0; j < 64; j++) {
      const [radius, azimuth] = [Math.sqrt(1 - z * z), (Math.PI * j) / 32];
      const m = [radius * Math.cos(azimuth), radius * Math.sin(azimuth), z];
      const weight = (weights[i] * density(m) * Math.PI) / 32;
      basis.at(m).forEach((value, k) => (sum[k] += weight * value));
    }
  });
  return sum;
}

function generator(basis, torque) {
  const operator = macrospinOperator(basis, spin);
  return sparseSum([
    [1, operator.constant],
    ...field.map((b, i) => [b, operator.field[i]]),
    ...torque.map((a, i) => [a, operator.torque[i]]),
  ]);
}

test('the matrices multiply by m and turn a function', () => {
  const basis = new Harmonics(5);
  const f = ([x, y, z]) => x * y * z + x * x - y;
  const gradient = ([x, y, z]) => [y * z + 2 * x, x * z - 1, x * y];
  const coefficients = expand(basis, f);
  for (const i of [0, 1, 2]) {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    const apart = (matrix, g) => {
      const wanted = expand(basis, g);
      return peak(sparseTimes(matrix, coefficients).map((value, n) => value - wanted[n]));
    };
    expect(apart(basis.direction()[i], (m) => m[i] * f(m))).toBeLessThan(1e-13);
    expect(apart(basis.rotation()[i], (m) => m[j] * gradient(m)[k] - m[k] * gradient(m)[j])).toBeLessThan(1e-13);
  }
});

test('the Boltzmann distribution is stationary', () => {
  const basis = new Harmonics(24);
  const energy = (m) =>
    -dot(field, m) -
    dot(
      m,
      spin.anisotropy.map((row) => dot(row, m)),
    ) /
      2;
  const boltzmann = expand(basis, (m) => Math.exp((-energy(m) * spin.damping) / spin.diffusion));
  expect(peak(sparseTimes(generator(basis, [0, 0, 0]), boltzmann))).toBeLessThan(1e-10);
});

test('a basis of low order holds the same elements', () => {
  const [full, low] = [new Harmonics(6), new Harmonics(6, 1)];
  const x = Array.from({ length: low.size }, (_, i) => Math.sin(i));
  const wanted = sparseTimes(low.cut(generator(full, field), full), x);
  expect(peak(sparseTimes(generator(low, field), x).map((value, i) => value - wanted[i]))).toBeLessThan(1e-12);
});

test.each(['single', 'double'])('trajectories in %s precision follow the operator', (precision) => {
  const [basis, torque, start, samples] = [new Harmonics(20), [0.3, 0.2, -0.5], [0.6, 0, 0.8], 20000];
  const state = basis.at(start);
  withWorkspace((workspace) => {
    const advance = padePropagator.stepper(
      { matrix: generator(basis, torque) },
      { tolerance: 0, linearAlgebra, workspace },
    );
    for (let i = 0; i < 30; i++) advance(state, 0, 0.05);
  });
  const drive = llgDrive(spin.damping, field, torque);
  const kernel = ensembleKernel(() => {
    const sums = new Float64Array(3);
    const stretches = [{ duration: 1.5, steps: 150, from: drive, to: drive, record: true }];
    return {
      model: llgModel,
      plan: { stretches, constants: [spin.damping], seed: 1, precision },
      first: 0,
      starts: Array(samples).fill(llgSample(start, spin)),
      sums,
      record: (_record, _sample, m) => m.forEach((value, i) => (sums[i] += value / samples)),
    };
  });
  const mean = kernel.cpu(undefined, { linearAlgebra });
  [1, -1, 0].forEach((m, i) => {
    const wanted = Math.sqrt((4 * Math.PI) / 3) * state[basis.index(1, m)];
    expect(Math.abs(mean[i] - wanted)).toBeLessThan(2 / Math.sqrt(samples));
  });
});

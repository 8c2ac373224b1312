// The Liouville equation by brute force: no symmetry, no Clebsch–Gordan coefficient, no Krylov method. Every matrix
// element is a sum over a grid of orientations, at each of which the Cartesian tensors are turned into the laboratory.
import { constants, Hamiltonian, inMolecule, rotation, wignerBasis, zeemanBasis } from '@spindrift/core';
import {
  complexMatrix,
  embeddedLinearAlgebra as algebra,
  gaussLegendre,
  polar,
  sparseToDense,
  times,
  wignerSmallD,
} from '@spindrift/numerics';

const range = (count) => Array.from({ length: count }, (_, i) => i);
const product = (a, b) =>
  range(3).map((i) => range(3).map((j) => range(3).reduce((sum, k) => sum + a[i][k] * b[k][j], 0)));
const transpose = (a) => range(3).map((i) => range(3).map((j) => a[j][i]));
const diagonal = (values) => range(3).map((i) => range(3).map((j) => (i === j ? values[i] : 0)));
const wigner = (L, M, K, [alpha, beta, gamma]) => polar(wignerSmallD(L, M, K, beta), -M * alpha - K * gamma);
const eulerAngles = (R) => [Math.atan2(R[1][2], R[0][2]), Math.acos(R[2][2]), Math.atan2(R[2][1], -R[2][0])];
const DELTA = 1e-5;
const nudge = (axis, angle) =>
  rotation(
    [
      [-Math.PI / 2, angle, Math.PI / 2],
      [0, angle, 0],
      [angle, 0, 0],
    ][axis],
  );

/**
 * f(B) at each field, in SI units and rad/s, for one electron and what `couplings` adds to it. A coupling is
 * {form, sites, values, frame}. The basis holds all L, M and K up to `rank`, in the director frame.
 */
export function bruteForce(
  { spins, couplings, rates, frame, potential, director, frequency, relaxation, rank },
  fields,
) {
  const basis = wignerBasis({ evenL: rank, oddL: rank, M: rank, K: rank });
  const labels = range(basis.dimension).map(basis.label);
  const functions = (angles) =>
    labels.map(({ L, M, K }) => times(wigner(L, M, K, angles), polar(Math.sqrt(2 * L + 1), 0)));
  const W = (angles) =>
    potential.reduce(
      (sum, { L, M, K, lambda: [re, im] }) => sum + (M || K ? 2 : 1) * times({ re, im }, wigner(L, M, K, angles)).re,
      0,
    );
  const states = zeemanBasis(spins);
  const [n, N] = [labels.length, states.dimension];
  const laboratory = transpose(rotation([director.azimuth, director.tilt, 0]));

  const steps = 2 * rank + 8;
  const { nodes, weights } = gaussLegendre(rank + 5);
  const grid = nodes.flatMap((cosine, i) =>
    range(steps * steps).map((j) => ({
      angles: [((j % steps) * 2 * Math.PI) / steps, Math.acos(cosine), (Math.floor(j / steps) * 2 * Math.PI) / steps],
      weight: weights[i] / (2 * steps * steps),
    })),
  );
  const table = (rowOf) =>
    complexMatrix(
      grid.length,
      n,
      Float64Array.from(grid.flatMap((point, p) => rowOf(point, p).flatMap(({ re, im }) => [re, im]))),
    );
  const values = grid.map(({ angles, weight }) =>
    functions(angles).map((value) => times(value, polar(Math.sqrt(weight), 0))),
  );
  const plain = table((_, p) => values[p]);
  const project = (factors) =>
    algebra.multiply(
      plain,
      table((_, p) => values[p].map((value) => times(value, factors[p]))),
      { a: 'adjoint' },
    );

  // ⟨φ|Γ|ψ⟩ = Σ R_i·⟨∇_iφ|∇_iψ⟩ with ∇ψ = e^(W/2)·∂(e^(−W/2)·ψ), by central differences.
  const diffusion = rates.map((rate, axis) => {
    const gradient = table(({ angles, weight }) => {
      const [up, down] = [DELTA, -DELTA].map((angle) => {
        const moved = eulerAngles(product(rotation(angles), nudge(axis, angle)));
        const factor = (Math.exp((W(angles) - W(moved)) / 2) * Math.sqrt(rate * weight)) / (2 * DELTA);
        return functions(moved).map((value) => times(value, polar(factor, 0)));
      });
      return up.map(({ re, im }, i) => ({ re: re - down[i].re, im: im - down[i].im }));
    });
    return algebra.multiply(gradient, gradient, { a: 'adjoint' }).data;
  });

  const [zeroField, perField] = [0, 1].map((zeeman) => {
    const samples = grid.map(({ angles }) => {
      const R = product(product(laboratory, rotation(angles)), transpose(rotation(frame)));
      const turned = couplings
        .filter(({ form }) => (form === 'zeeman') === (zeeman === 1))
        .map(({ form, sites, values: principal, frame: own = [0, 0, 0] }) =>
          form === 'linear'
            ? { form, sites, vector: R.map((row) => row.reduce((sum, x, k) => sum + x * principal[k], 0)) }
            : { form, sites, tensor: product(product(R, inMolecule(diagonal(principal), own)), transpose(R)) },
        );
      return sparseToDense(new Hamiltonian(spins, turned).matrix(states, [0, 0, 1])).data;
    });
    return range(N * N).map((at) => project(samples.map((data) => ({ re: data[2 * at], im: data[2 * at + 1] }))).data);
  });

  const size = n * N * N;
  const index = (i, a, b) => (i * N + a) * N + b;
  const root = complexMatrix(
    grid.length,
    1,
    Float64Array.from(grid.flatMap(({ angles, weight }) => [Math.exp(W(angles) / 2) * Math.sqrt(weight), 0])),
  );
  const population = algebra.multiply(plain, root, { a: 'adjoint' }).data;
  const start = complexMatrix(size, 1);
  for (const b of range(N)) {
    const [m, ...others] = states.label(b);
    const a = states.indexOf([m + 1, ...others]);
    for (const at of a < 0 ? [] : range(2 * n))
      start.data[2 * index(at >> 1, a, b) + (at & 1)] =
        Math.sqrt(spins[0] * (spins[0] + 1) - m * (m + 1)) * population[at];
  }
  const norm = start.data.reduce((sum, x) => sum + x * x, 0);

  return fields.map((field) => {
    const matrix = complexMatrix(size, size);
    const add = (row, column, re, im) => {
      matrix.data[2 * (row * size + column)] += re;
      matrix.data[2 * (row * size + column) + 1] += im;
    };
    for (let row = 0; row < size; row++) add(row, row, relaxation, -frequency);
    for (let pair = 0; pair < n * n; pair++) {
      const [i, j] = [Math.floor(pair / n), pair % n];
      for (let at = 0; at < N * N; at++) {
        const [a, b] = [Math.floor(at / N), at % N];
        for (const part of diffusion) add(index(i, a, b), index(j, a, b), part[2 * pair], part[2 * pair + 1]);
        const [re, im] = [0, 1].map((k) => zeroField[at][2 * pair + k] + field * perField[at][2 * pair + k]);
        for (let c = 0; c < N; c++) {
          add(index(i, a, c), index(j, b, c), -im, re);
          add(index(i, c, b), index(j, c, a), im, -re);
        }
      }
    }
    const [re, im] = algebra.multiply(start, algebra.solve(matrix, start), { a: 'adjoint' }).data;
    return { re: re / norm, im: im / norm };
  });
}

export const GAMMA_PER_G = constants.bohrMagneton / constants.hbar;

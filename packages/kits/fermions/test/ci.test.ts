import {
  changeOrbitals,
  ciHamiltonian,
  ciSpace,
  flipSpin,
  lowerSpin,
  lowestMultiplets,
  multipletCount,
  oneBodyOperator,
  pairDensity,
  projectOnOrbitals,
  projectSpin,
  selfConsistent,
  spinFlipDensity,
  transitionDensity,
} from '@spindrift/fermions';
import { embeddedLinearAlgebra as la, inner, largest, randomUniforms, range } from '@spindrift/numerics';
import { expect, test } from 'vitest';

const random = (length, stream) =>
  Float64Array.from(range(length), (i) => randomUniforms({ seed: 3, stream }, i, 0)[0] - 0.5);
const close = (list, digits = 10) => [...list].map((value) => expect.closeTo(value, digits));
const pair = (p, q) => (Math.max(p, q) * (Math.max(p, q) + 1)) / 2 + Math.min(p, q);
const digits = (at, n) => [3, 2, 1, 0].map((k) => Math.floor(at / n ** k) % n);

function integralsOf(n) {
  const [h, g] = [random(n * n, 1), random(n ** 4, 2)];
  return {
    oneBody: h.map((_, at) => h[pair(Math.floor(at / n), at % n)] + (at % (n + 1) ? 0 : at / n)),
    twoBody: g.map((_, at) => {
      const [p, q, r, s] = digits(at, n);
      return 0.3 * g[pair(pair(p, q), pair(r, s))];
    }),
  };
}

/** A state as a map from the bits of its spin orbitals, α first, to its amplitude. */
const stateOf = ({ orbitals, alpha, beta }, vector) =>
  new Map(
    [...vector].map((x, at) => [
      alpha.masks[Math.floor(at / beta.count)] | (beta.masks[at % beta.count] << orbitals),
      x,
    ]),
  );

/** ⟨bra|a†_p a_q a†_r a_s …|ket⟩ */
function element(bra, operators, ket) {
  let sum = 0;
  for (let [mask, amplitude] of ket) {
    for (let k = operators.length - 1; k >= 0; k--) {
      if (((mask >> operators[k]) & 1) !== k % 2) amplitude = 0;
      for (let below = 0; below < operators[k]; below++) if ((mask >> below) & 1) amplitude = -amplitude;
      mask ^= 1 << operators[k];
    }
    sum += amplitude * (bra.get(mask) ?? 0);
  }
  return sum;
}

test.each([
  [4, 2, 2, true],
  [4, 2, 2, false],
  [5, 3, 1, false],
  [3, 2, 0, false],
])('σ and the densities of %i orbitals with %i + %i electrons follow from the operators', (n, a, b, isSinglet) => {
  const [space, { oneBody, twoBody }] = [ciSpace(n, a, b), integralsOf(n)];
  const [x, y] = [3, 4].map((k) => random(space.dimension, k)).map((v) => (isSinglet ? projectSpin(space, v) : v));
  const [bra, ket] = [stateOf(space, x), stateOf(space, y)];
  const one = (up, down) => range(n * n).map((at) => element(bra, [Math.floor(at / n) + up, (at % n) + down], ket));
  const gamma = one(0, 0).map((value, at) => value + one(n, n)[at]);
  const two = range(n ** 4).map((at) => {
    const [p, q, r, s] = digits(at, n);
    const spins = [0, n].flatMap((u) => [0, n].map((v) => element(bra, [p + u, q + u, r + v, s + v], ket)));
    return spins.reduce((sum, value) => sum + value) - (q === r ? gamma[p * n + s] : 0);
  });
  const sigma = ciHamiltonian(space, { oneBody, twoBody }, la).apply(y);
  expect(inner(x, sigma)).toBeCloseTo(inner(gamma, oneBody) + inner(two, twoBody) / 2, 10);
  const { alpha, beta } = transitionDensity(space, x, y);
  expect([...alpha, ...beta]).toEqual(close([...one(0, 0), ...one(n, n)]));
  expect(inner(pairDensity(space, x, y, la), twoBody)).toBeCloseTo(inner(two, twoBody), 10);
  if (b === 0) return;
  const upper = ciSpace(n, a + 1, b - 1);
  const z = random(upper.dimension, 5);
  const flips = range(n * n).map((at) => element(stateOf(upper, z), [Math.floor(at / n), (at % n) + n], ket));
  expect([...spinFlipDensity(space, z, y)]).toEqual(close(flips));
  expect(inner(lowerSpin(upper, z), y)).toBeCloseTo(
    range(n).reduce((sum, p) => sum + flips[p * n + p], 0),
    10,
  );
});

test.each([
  [3, 3],
  [4, 2],
])('Davidson finds the lowest states of the spin of %i + %i electrons', (a, b) => {
  const hamiltonian = ciHamiltonian(ciSpace(6, a, b), integralsOf(6), la);
  const { space } = hamiltonian;
  const all = lowestMultiplets(hamiltonian, { count: 1000, tolerance: 1e-9 }, la);
  expect(all.length).toBe(multipletCount(space));
  expect(all.length).toBe(a === 3 ? 175 : 189);
  expect(largest(all.map(({ residual }) => residual))).toBeLessThan(1e-10);
  const few = lowestMultiplets(hamiltonian, { count: 3, tolerance: 1e-9 }, la);
  expect(few.map(({ energy }) => energy)).toEqual(close(all.slice(0, 3).map(({ energy }) => energy)));
  expect(largest(few.map(({ residual }) => residual))).toBeLessThan(1e-9);
  const lowered = lowerSpin(space, few[0].vector);
  expect(inner(lowered, lowered)).toBeCloseTo(a - b, 10);
});

test('a change of orbitals multiplies by their minors, and its transpose is its adjoint', () => {
  const [space, lower] = [ciSpace(3, 2, 1), Float64Array.of(2, 0, 0, 3, 5, 0, 7, 11, 13)];
  const last = Float64Array.from(range(9), (at) => Number(at === 8));
  const minors = [3 * 11 - 5 * 7, 3 * 13, 5 * 13];
  expect([...changeOrbitals(space, lower, last)]).toEqual(close(minors.flatMap((m) => [7 * m, 11 * m, 13 * m])));
  const [x, y] = [random(9, 1), random(9, 2)];
  expect(inner(x, changeOrbitals(space, lower, y))).toBeCloseTo(inner(changeOrbitals(space, lower, x, true), y), 9);
});

test('extrapolation finds a fixed point from which plain iteration runs away', () => {
  const cycle = (x) => {
    const residual = Float64Array.of(3 - 3 * x[0] + x[1], 2 - 4 * x[1]);
    const isConverged = largest(residual) < 1e-9;
    return { next: x.map((value, i) => value + residual[i]), residual, isConverged, state: x };
  };
  expect([...selfConsistent(new Float64Array(2), cycle, [{ damped: 1, most: 12 }], la)]).toEqual(
    close([7 / 6, 0.5], 8),
  );
  expect(selfConsistent(new Float64Array(2), cycle, [{ damped: 0, most: 2 }], la)).toBeUndefined();
});

test('one-electron operators have the elements that the densities give', () => {
  const [space, upper, matrix] = [ciSpace(4, 2, 2), ciSpace(4, 3, 1), random(16, 1)];
  const [x, y, z] = [random(space.dimension, 2), random(space.dimension, 3), random(upper.dimension, 4)];
  const { alpha, beta } = transitionDensity(space, x, y);
  expect(inner(x, oneBodyOperator(space, matrix, -1, la)(y))).toBeCloseTo(
    inner(matrix, alpha) - inner(matrix, beta),
    12,
  );
  const element = inner(matrix, spinFlipDensity(space, z, y));
  const [[up], [down]] = [flipSpin(space, matrix, [y]), flipSpin(space, matrix, [z], true)];
  expect([inner(z, up), inner(down, y)]).toEqual(close([element, element]));
});

test('a projection on other orbitals agrees with their triangular change', () => {
  const [space, matrix] = [ciSpace(4, 3, 2), random(16, 1)];
  const lower = matrix.map((value, at) => (at % 4 <= at >> 2 ? value : 0));
  const [overlap, vector] = [lower.map((_, at) => lower[4 * (at % 4) + (at >> 2)]), random(space.dimension, 2)];
  expect([...projectOnOrbitals(space, overlap, [vector], la)[0]]).toEqual(close(changeOrbitals(space, lower, vector)));
});

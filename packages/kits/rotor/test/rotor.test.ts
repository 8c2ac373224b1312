import { expect, test } from 'vitest';
import * as rotor from '../src/index.js';

const { AXIS, MOMENTUM, element, nineJ, product, scaled, sixJ, sum, timesI } = rotor;

test('the symbols have their tabulated values, and 6j symbols stay orthogonal at large j', () => {
  expect(rotor.threeJ(1, 1, 2, 0, 0, 0)).toBeCloseTo(Math.sqrt(2 / 15), 14);
  expect(sixJ(1, 1, 1, 1, 1, 1)).toBeCloseTo(1 / 6, 14);
  expect(nineJ(1, 1, 1, 1, 1, 1, 1, 1, 2)).toBeCloseTo(1 / 18, 14);
  let total = 0;
  for (let x = 198.5; x <= 201.5; x++)
    total += (2 * x + 1) * 401 * sixJ(200, 1.5, x, 200.5, 2, 200) * sixJ(200, 1.5, x, 200.5, 2, 200);
  expect(total).toBeCloseTo(1, 10);
});

test('a 9j symbol with a zero is the same as its transpose', () => {
  for (const [a, b, c, d, e, f, g, h, i] of [
    [3, 4, 2, 1.5, 1.5, 0, 3.5, 4.5, 2],
    [3, 3, 0, 1.5, 0.5, 1, 3.5, 2.5, 1],
    [2, 3, 1, 1.5, 0.5, 1, 2.5, 2.5, 0],
  ]) {
    expect(nineJ(a, b, c, d, e, f, g, h, i)).not.toBe(0);
    expect(nineJ(a, b, c, d, e, f, g, h, i)).toBeCloseTo(nineJ(a, d, g, b, e, h, c, f, i), 13);
  }
});

test('[Nx, Ny] = −iNz, and Σ φg Ng is the vector N', () => {
  const commutator = sum(product(MOMENTUM.x, MOMENTUM.y), scaled(-1, product(MOMENTUM.y, MOMENTUM.x)));
  expect(element(timesI(commutator), 4, 3, 4, 3)).toBeCloseTo(3, 12);
  const vector = sum(...(['x', 'y', 'z'] as const).map((g) => product(AXIS[g], MOMENTUM[g])));
  expect(element(vector, 4, 2, 4, 2)).toBeCloseTo(rotor.reducedMomentum(4, 1), 12);
  expect(element(vector, 5, 2, 4, 2)).toBeCloseTo(0, 12);
});

test.each([
  ['a', 'y', 'zyx'],
  ['a', 'x', 'zxy'],
  ['c', 'y', 'xyz'],
  ['c', 'x', 'yxz'],
] as const)('labels the levels of N = 1 with z = %s and b = %s', (z, b, axes) => {
  const constants = [7, 3, 2];
  const h = sum(...[...axes].map((g, i) => scaled(constants[i], product(MOMENTUM[g], MOMENTUM[g]))));
  const basis = rotor.wangBasis(1);
  for (let i = 0; i < basis.dimension; i++) {
    const f = basis.label(i);
    const { ka, kc } = rotor.asymmetricLabels(f, z, b);
    expect(rotor.wangElement(h, f, f)).toBeCloseTo({ '01': 5, '11': 9, '10': 10 }[`${ka}${kc}`], 12);
  }
});

test.each([1, 2.5, 40])('the closed forms of a dipole from n = %s are those of the 3j symbol', (n) => {
  for (const own of [n - 1, n, n + 1])
    for (const q of [-1, 0, 1])
      for (const k of [-n, n % 1, n - 1]) {
        const symbol = rotor.minusOneTo(own - k - q) * rotor.threeJ(own, 1, n, -k - q, q, k);
        expect(rotor.directionCosine(1, q, own, n, k)).toBeCloseTo(Math.sqrt((2 * own + 1) * (2 * n + 1)) * symbol, 10);
      }
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clebschGordan } from '../src/index.js';

const factorials = [1n];
for (let n = 1; n <= 700; n++) factorials.push(factorials[n - 1] * BigInt(n));
const f = (...numbers: number[]) => numbers.reduce((all, n) => all * factorials[n], 1n);

/** The sum of binomials, in whole numbers. */
function exact(j1: number, m1: number, j2: number, m2: number, j: number) {
  const binomial = (n: number, k: number) => (k < 0 || k > n ? 0n : f(n) / f(k, n - k));
  const [a, b, c, m] = [j1 + j2 - j, j1 - j2 + j, j2 - j1 + j, m1 + m2];
  let sum = 0n;
  for (let k = 0; k <= a; k++)
    sum += (k % 2 ? -1n : 1n) * binomial(a, k) * binomial(b, j1 - m1 - k) * binomial(c, j2 + m2 - k);
  const above = sum * sum * BigInt(2 * j + 1) * f(j1 + m1, j1 - m1, j2 + m2, j2 - m2, j + m, j - m);
  return Math.sign(Number(sum)) * Math.sqrt(Number((above << 200n) / f(j1 + j2 + j + 1, a, b, c)) / 2 ** 200);
}

test.for([
  [0.5, 0.5, 0.5, -0.5, 0, 1 / 2],
  [0.5, -0.5, 0.5, 0.5, 0, -1 / 2],
  [1, 0, 0.5, 0.5, 0.5, -1 / 3],
  [1, 1, 0.5, -0.5, 1.5, 1 / 3],
  [1, 0, 1, 0, 2, 2 / 3],
  [1, 0, 1, 0, 0, -1 / 3],
  [2, 0, 2, 0, 2, -2 / 7],
  [2, 1, 1, 0, 1, -3 / 10],
  [2, 0, 2, 0, 4, 18 / 35],
])('the table value of ⟨%d %d; %d %d|%d⟩', ([j1, m1, j2, m2, j, signedSquare]) => {
  expect(clebschGordan(j1, m1, j2, m2, j)).toBeCloseTo(Math.sign(signedSquare) * Math.sqrt(Math.abs(signedSquare)), 14);
});

test('what symmetry forbids is exactly zero', () => {
  expect([clebschGordan(1, 0, 1, 0, 3), clebschGordan(1, 2, 1, 0, 2), clebschGordan(1, 0, 0.5, 0.5, 1)]).toEqual([
    0, 0, 0,
  ]);
  for (let L = 1; L <= 300; L++)
    for (let l = 1; l <= Math.min(2 * L, 19); l += 2) expect(clebschGordan(l, 0, L, 0, L)).toBe(0);
});

test.for([100, 300])('they are orthogonal at L = %d', (L) => {
  for (const l of [2, 6, 12]) {
    const range = Array.from({ length: 2 * l + 1 }, (_, i) => i - l);
    for (const M of [0, 7, L - l]) {
      const columns = range.map((step) => range.map((m) => clebschGordan(l, m, L, M - m, L + step)));
      const errors = columns.flatMap((u, p) =>
        columns.map((v, q) => Math.abs(u.reduce((sum, value, i) => sum + value * v[i], -Number(p === q)))),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-10);
    }
  }
});

test('they keep ten digits while one angular momentum is at most 20', () => {
  const share = fc.integer({ min: 0, max: 100 }).map((percent) => percent / 100);
  fc.assert(
    fc.property(
      fc.nat(40),
      fc.integer({ min: 40, max: 600 }),
      share,
      share,
      share,
      (twiceSmall, twiceLarge, p, q, r) => {
        const [l, L] = [twiceSmall / 2, twiceLarge / 2];
        const [m, M, j] = [Math.round(2 * l * p) - l, Math.round(2 * L * q) - L, L - l + Math.round(2 * l * r)];
        fc.pre(Math.abs(m + M) <= j);
        expect(Math.abs(clebschGordan(l, m, L, M, j) - exact(l, m, L, M, j))).toBeLessThan(1e-10);
        expect(Math.abs(clebschGordan(j, m + M, L, -M, l) - exact(j, m + M, L, -M, l))).toBeLessThan(1e-10);
      },
    ),
    {
      numRuns: 200,
      examples: [
        [40, 600, 0.5, 0.5, 0.5],
        [40, 200, 0.5, 0.5, 0.5],
      ],
    },
  );
});

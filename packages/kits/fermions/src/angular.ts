/** cᵏ(lm, l′m′) = (−1)ᵐ √((2l + 1)(2l′ + 1)) (l k l′; 0 0 0)(l k l′; −m m−m′ m′) (Condon and Shortley 1935), exactly. */
import { Fraction } from 'fraction.js';

const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
const factorials = (...all: number[]): bigint => all.reduce((product, n) => product * factorial(n), 1n);
const signOf = (power: number): bigint => (power % 2 ? -1n : 1n);

/** The square of a 3j symbol of whole numbers, with the symbol's sign (Racah 1942). */
function threeJSquare(a: number, b: number, c: number, x: number, y: number): Fraction {
  const z = -x - y;
  if (Math.abs(y) > b || c > a + b || c < Math.abs(a - b)) return new Fraction(0);
  let sum = new Fraction(0);
  for (let t = Math.max(0, b - c - x, a - c + y); t <= Math.min(a + b - c, a - x, b + y); t++)
    sum = sum.add(
      new Fraction(signOf(t), factorials(t, c - b + t + x, c - a + t - y, a + b - c - t, a - t - x, b - t + y)),
    );
  const above = factorials(a + b - c, a - b + c, b + c - a, a + x, a - x, b + y, b - y, c + z, c - z);
  return sum.mul(sum.abs()).mul(new Fraction(signOf(a - b - z) * above, factorial(a + b + c + 1)));
}

const squares = new Map<string, Fraction>();

/** cᵏ·|cᵏ| */
export function gauntSquare(k: number, l: number, m: number, l2: number, m2: number): Fraction {
  const key = [k, l, m, l2, m2].join();
  const square =
    squares.get(key) ??
    threeJSquare(l, k, l2, 0, 0)
      .mul(threeJSquare(l, k, l2, -m, m - m2))
      .mul(signOf(m) * BigInt((2 * l + 1) * (2 * l2 + 1)));
  squares.set(key, square);
  return square;
}

export function gaunt(k: number, l: number, m: number, l2: number, m2: number): number {
  const square = gauntSquare(k, l, m, l2, m2).valueOf();
  return Math.sign(square) * Math.sqrt(Math.abs(square));
}

/** The product of two, from their `gauntSquare`s, where it is rational: as for cᵏ(lm, lm′)·cᵏ(l′n, l′n′) with |m| = |m′|. */
export function gauntProduct(a: Fraction, b: Fraction): Fraction {
  const { s, n, d } = a.mul(b);
  const [above, below] = [n, d].map((square) => BigInt(Math.round(Math.sqrt(Number(square)))));
  if (above ** 2n !== n || below ** 2n !== d) throw new RangeError('this product of angular factors is not rational');
  return new Fraction(s * above, below);
}

/** The k for which cᵏ joins l and l′. */
export function ranksBetween(l: number, l2: number): number[] {
  return Array.from({ length: Math.min(l, l2) + 1 }, (_, i) => Math.abs(l - l2) + 2 * i);
}

import { clebschGordan } from '@spindrift/numerics';

/** (−1)^n of an integer. */
export function minusOneTo(n: number): number {
  return n & 1 ? -1 : 1;
}

export function isTriangle(a: number, b: number, c: number): boolean {
  return c <= a + b && c >= Math.abs(a - b) && Number.isInteger(a + b + c);
}

/** The symbol (a b c; α β γ). */
export function threeJ(a: number, b: number, c: number, alpha: number, beta: number, gamma: number): number {
  if (alpha + beta + gamma !== 0) return 0;
  return (minusOneTo(a - b - gamma) * clebschGordan(a, alpha, b, beta, c)) / Math.sqrt(2 * c + 1);
}

const logFactorials = [0];

function logFactorial(n: number): number {
  for (let k = logFactorials.length; k <= n; k++) logFactorials.push(logFactorials[k - 1] + Math.log(k));
  return logFactorials[n];
}

function logTriangle(a: number, b: number, c: number): number {
  return logFactorial(a + b - c) + logFactorial(a - b + c) + logFactorial(b + c - a) - logFactorial(a + b + c + 1);
}

/** The symbol {a b c; d e f} by Racah's sum, which keeps ten digits while one argument is below about 20. */
export function sixJ(a: number, b: number, c: number, d: number, e: number, f: number): number {
  if (!isTriangle(a, b, c) || !isTriangle(a, e, f) || !isTriangle(d, b, f) || !isTriangle(d, e, c)) return 0;
  const t1 = a + b + c;
  const t2 = a + e + f;
  const t3 = d + b + f;
  const t4 = d + e + c;
  const s1 = a + b + d + e;
  const s2 = b + c + e + f;
  const s3 = a + c + d + f;
  const first = Math.max(t1, t2, t3, t4);
  let sum = 1;
  let magnitude = 1;
  for (let k = first, last = Math.min(s1, s2, s3), term = 1; k < last; k++) {
    term *= -((k + 2) * (s1 - k) * (s2 - k) * (s3 - k)) / ((k + 1 - t1) * (k + 1 - t2) * (k + 1 - t3) * (k + 1 - t4));
    sum += term;
    magnitude += Math.abs(term);
  }
  if (Math.abs(sum) < 1e-15 * magnitude) return 0;
  const l = logFactorial;
  const triangles = logTriangle(a, b, c) + logTriangle(a, e, f) + logTriangle(d, b, f) + logTriangle(d, e, c);
  const below = l(first - t1) + l(first - t2) + l(first - t3) + l(first - t4);
  const above = l(s1 - first) + l(s2 - first) + l(s3 - first);
  return minusOneTo(first) * sum * Math.exp(triangles / 2 + l(first + 1) - below - above);
}

/** The symbol {a b c; d e f; g h i}. With a zero in the last column it costs one 6j symbol. */
export function nineJ(
  a: number,
  b: number,
  c: number,
  d: number,
  e: number,
  f: number,
  g: number,
  h: number,
  i: number,
): number {
  const root = (x: number, y: number): number => Math.sqrt((2 * x + 1) * (2 * y + 1));
  if (i === 0) return c === f && g === h ? (minusOneTo(b + c + d + g) * sixJ(a, b, c, e, d, g)) / root(c, g) : 0;
  if (f === 0) return c === i && d === e ? (minusOneTo(a + c + d + h) * sixJ(g, h, c, b, a, d)) / root(c, d) : 0;
  if (c === 0) return f === i && a === b ? (minusOneTo(e + f + g + a) * sixJ(d, e, f, h, g, a)) / root(f, a) : 0;
  const last = Math.min(a + i, d + h, b + f);
  let sum = 0;
  for (let x = Math.max(Math.abs(a - i), Math.abs(d - h), Math.abs(b - f)); x <= last; x++)
    sum += minusOneTo(2 * x) * (2 * x + 1) * sixJ(a, b, c, f, i, x) * sixJ(d, e, f, b, x, h) * sixJ(g, h, i, x, a, d);
  return sum;
}

/** ⟨j‖T‖j⟩ (Edmonds' convention) of the identity, the angular momentum, and [j × j]² with T²₀ = (3jz² − j²)/√6. */
export function reducedMomentum(j: number, rank: 0 | 1 | 2): number {
  if (rank === 0) return Math.sqrt(2 * j + 1);
  if (rank === 1) return Math.sqrt(j * (j + 1) * (2 * j + 1));
  return j < 1 ? 0 : Math.sqrt(((2 * j - 1) * 2 * j * (2 * j + 1) * (2 * j + 2) * (2 * j + 3)) / 24);
}

/**
 * ⟨(a′ b′) j′‖[A × B]^rank‖(a b) j⟩ / (⟨a′‖A‖a⟩⟨b′‖B‖b⟩), for tensors A and B of two coupled parts.
 * A part that nothing acts on has rank 0 and the reduced element √(2j + 1). A·B = (−1)^k √(2k + 1) [A × B]⁰.
 */
export function recoupling(
  aBra: number,
  a: number,
  rankA: number,
  bBra: number,
  b: number,
  rankB: number,
  jBra: number,
  j: number,
  rank: number,
): number {
  return (
    Math.sqrt((2 * jBra + 1) * (2 * j + 1) * (2 * rank + 1)) * nineJ(aBra, a, rankA, bBra, b, rankB, jBra, j, rank)
  );
}

/** The Langevin function L(x) = coth x − 1/x and its relatives, for any x without overflow or cancellation. */

const SERIES_BELOW = 0.1;

/** L(x)/x */
export function langevinRatio(x: number): number {
  if (Math.abs(x) >= SERIES_BELOW) return (1 / Math.tanh(x) - 1 / x) / x;
  const s = x * x;
  return 1 / 3 - s * (1 / 45 - s * (2 / 945 - s * (1 / 4725 - (2 * s) / 93555)));
}

/** L′(x) */
export function langevinSlope(x: number): number {
  if (Math.abs(x) >= 1) return 1 / (x * x) - 1 / Math.sinh(x) ** 2;
  const ratio = langevinRatio(x);
  return 1 - 2 * ratio - (x * ratio) ** 2;
}

/** ln(sinh x / x), the logarithm of the partition function. */
export function logPartition(x: number): number {
  const size = Math.abs(x);
  return size < 1e-8 ? 0 : size + Math.log(-Math.expm1(-2 * size) / (2 * size));
}

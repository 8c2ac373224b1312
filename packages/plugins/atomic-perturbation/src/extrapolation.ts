/** The partial waves beyond the last, whose increments fall as (l + ½)⁻⁴ (Schwartz 1962). */
import { embeddedLinearAlgebra, range, realMatrix, total } from '@spindrift/numerics';

const POWERS = [4, 5, 6];

/** The waves that a sum needs: below l = 6 the increments are too far from their asymptotic form. */
export const lastWave = (maxL: number, extrapolate: boolean): number => (extrapolate && maxL < 6 ? 10 : maxL);

/** Σ (a + k)⁻ˢ over k ≥ 0, by Euler and Maclaurin. */
function hurwitzZeta(s: number, a: number): number {
  const [count, x] = [60, a + 60];
  return total(range(count).map((k) => (a + k) ** -s)) + x ** -s * (x / (s - 1) + 0.5 + s / (12 * x));
}

/** The sum of all increments, those beyond the last from a fit to the last three. */
export function limitOf(increments: readonly number[]): number {
  const { length } = increments;
  const powers = range(length - 3, length).flatMap((l) => POWERS.map((s) => (length / (l + 0.5)) ** s));
  const { data } = embeddedLinearAlgebra.solve(
    realMatrix(3, 3, Float64Array.from(powers)),
    realMatrix(3, 1, Float64Array.from(increments.slice(-3))),
  );
  return total(increments) + total(POWERS.map((s, k) => data[k] * length ** s * hurwitzZeta(s, length + 0.5)));
}

/** Overlaps of Slater orbitals, in the prolate coordinates ξ and η (Mulliken and others 1949). z points from A to B. */
import { range } from '@spindrift/numerics';

/** Terms c·ξ^i·η^j. */
type Polynomial = readonly (readonly [c: number, i: number, j: number])[];

// In units of half the distance: r_A, r_B, z_A, z_B and x² + y².
// prettier-ignore
const [R_A, R_B, Z_A, Z_B, ACROSS]: readonly Polynomial[] = [
  [[1, 1, 0], [1, 0, 1]],
  [[1, 1, 0], [-1, 0, 1]],
  [[1, 1, 1], [1, 0, 0]],
  [[1, 1, 1], [-1, 0, 0]],
  [[1, 2, 0], [-1, 0, 0], [-1, 2, 2], [1, 0, 2]],
];
/** Powers run to n_A + n_B, and one more for the slope. */
const POWERS = 12;

function times(a: Polynomial, b: Polynomial): Polynomial {
  const sums = new Map<number, number>();
  for (const [c, i, j] of a) {
    for (const [d, k, l] of b) {
      const key = (i + k) * POWERS + j + l;
      sums.set(key, (sums.get(key) ?? 0) + c * d);
    }
  }
  return [...sums].filter(([, c]) => c !== 0).map(([key, c]) => [c, Math.floor(key / POWERS), key % POWERS]);
}

export interface Slater {
  readonly n: number;
  readonly l: number;
  readonly zeta: number;
}

const integrands = new Map<string, Float64Array>();

/** With the volume element, which is r_A·r_B. */
function integrandOf(a: Slater, b: Slater, isPi: boolean): Float64Array {
  const key = [a.n, a.l, b.n, b.l, isPi].join();
  const radial = [...range(a.n - a.l).map(() => R_A), ...range(b.n - b.l).map(() => R_B)];
  const angular = isPi ? [ACROSS] : [...range(a.l).map(() => Z_A), ...range(b.l).map(() => Z_B)];
  const terms = integrands.get(key) ?? Float64Array.from([...radial, ...angular].reduce(times).flat());
  integrands.set(key, terms);
  return terms;
}

const [A, B] = [new Float64Array(POWERS), new Float64Array(POWERS)];

/** A_k = ∫ξ^k e^(−pξ) from 1 to ∞, and B_k = ∫η^k e^(−qη) from −1 to 1. */
function setAuxiliaries(p: number, q: number, highest: number): void {
  const decay = Math.exp(-p);
  for (let k = 0; k <= highest; k++) A[k] = (decay + (k && k * A[k - 1])) / p;
  if (Math.abs(q) > 4) {
    const rise = Math.exp(q);
    for (let k = 0; k <= highest; k++) B[k] = ((k % 2 ? -rise : rise) - 1 / rise + (k && k * B[k - 1])) / q;
    return;
  }
  // The recurrence would lose all digits here.
  B.fill(0);
  for (let m = 0, term = 2; Math.abs(term) > 1e-18; m++, term *= -q / m)
    for (let k = m % 2; k <= highest; k += 2) B[k] += term / (k + m + 1);
}

/** The overlap and its slope, as a function of the distance in bohr. */
export function slaterOverlap(a: Slater, b: Slater, isPi: boolean): (distance: number) => [number, number] {
  const norm = ({ n, l, zeta }: Slater): number =>
    Math.sqrt(((2 * l + 1) * (2 * zeta) ** (2 * n + 1)) / range(1, 2 * n + 1).reduce((all, k) => all * k));
  const [terms, power, factor] = [integrandOf(a, b, isPi), a.n + b.n + 1, (norm(a) * norm(b)) / (isPi ? 4 : 2)];
  const [mean, half] = [(a.zeta + b.zeta) / 2, (a.zeta - b.zeta) / 2];
  return (distance) => {
    if (distance * Math.min(a.zeta, b.zeta) > 60) return [0, 0];
    setAuxiliaries(mean * distance, half * distance, power);
    let [sum, slope] = [0, 0];
    for (let at = 0; at < terms.length; at += 3) {
      const i = terms[at + 1];
      const j = terms[at + 2];
      sum += terms[at] * A[i] * B[j];
      slope -= terms[at] * (mean * A[i + 1] * B[j] + half * A[i] * B[j + 1]);
    }
    const scale = factor * (distance / 2) ** power;
    return [scale * sum, scale * (slope + (power * sum) / distance)];
  };
}

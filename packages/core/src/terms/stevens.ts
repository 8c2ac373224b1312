// Σ B_k^q O_k^q, with O_k^0 = P, O_k^q = ¼{P, S₊^q + S₋^q} and O_k^−q = (−i/4){P, S₊^q − S₋^q}
import { complex, raising, type DenseMatrix } from '@spindrift/numerics';
import { z } from 'zod';
import { JobError } from '../job/error.js';
import { matrixOf, spinRotation, sum, transformed } from '../spins/operators.js';
import { defineTerm, termKeys } from './term.js';

const LARGEST_SPIN = 50;

/** P for each k and |q|, in z = S_z and X = S(S + 1). */
const POLYNOMIALS: Record<number, ((z: number, X: number) => number)[]> = {
  2: [(z, X) => 3 * z ** 2 - X, (z) => z, () => 1],
  4: [
    (z, X) => 35 * z ** 4 - (30 * X - 25) * z ** 2 + 3 * X ** 2 - 6 * X,
    (z, X) => 7 * z ** 3 - (3 * X + 1) * z,
    (z, X) => 7 * z ** 2 - X - 5,
    (z) => z,
    () => 1,
  ],
  6: [
    (z, X) =>
      231 * z ** 6 -
      (315 * X - 735) * z ** 4 +
      (105 * X ** 2 - 525 * X + 294) * z ** 2 -
      5 * X ** 3 +
      40 * X ** 2 -
      60 * X,
    (z, X) => 33 * z ** 5 - (30 * X - 15) * z ** 3 + (5 * X ** 2 - 10 * X + 12) * z,
    (z, X) => 33 * z ** 4 - (18 * X + 123) * z ** 2 + X ** 2 + 10 * X + 102,
    (z, X) => 11 * z ** 3 - (3 * X + 59) * z,
    (z, X) => 11 * z ** 2 - X - 38,
    (z) => z,
    () => 1,
  ],
};

/** factor·O_k^q */
export function stevensOperator(spin: number, k: number, q: number, factor = 1): DenseMatrix {
  const polynomial = (state: number): number => POLYNOMIALS[k][Math.abs(q)](spin - state, spin * (spin + 1));
  return matrixOf(2 * spin + 1, (i, j) => {
    if (Math.abs(i - j) !== Math.abs(q)) return complex(0);
    let element = (factor * (polynomial(i) + polynomial(j))) / (q === 0 ? 2 : 4);
    for (let state = Math.max(i, j); state > Math.min(i, j); state--) element *= raising(spin, spin - state);
    return q >= 0 ? complex(element) : complex(0, Math.sign(i - j) * element);
  });
}

/** The entries of the key `B` of a term. */
export function stevensCoefficients(B: Readonly<Record<string, number>>): { k: number; q: number; value: number }[] {
  const seen = new Set<string>();
  const entries = Object.entries(B).map(([key, value]) => {
    const [, k, q] = (/^\s*([246])\s*,\s*([+-]?\d)\s*$/.exec(key) ?? []).map(Number);
    if (!(Math.abs(q) <= k))
      throw new JobError(['B', key], 'expected "k,q", in quotes, with k = 2, 4 or 6 and q from −k to k');
    if (seen.has(`${k},${q}`)) throw new JobError(['B', key], `gives "${k},${q}" a second time`);
    seen.add(`${k},${q}`);
    return { k, q, value };
  });
  if (entries.length === 0) throw new JobError(['B'], 'needs at least one coefficient');
  return entries;
}

export const stevens = defineTerm({
  kind: 'stevens',
  summary: 'Σ B_k^q O_k^q, with the extended Stevens operators of rank 2, 4 and 6',
  keys: (words) => ({
    site: termKeys.site,
    B: z.record(z.string(), words.scalar('energy')).describe('Coefficients by "k,q", as in {"4,0": "2 MHz"}'),
    frame: words.frame(),
  }),
  couplings({ site, B, frame }, system) {
    const sites = system.select(site);
    const spins = [...new Set(sites.map((index) => system.sites[index].spin))];
    const largest = Math.max(...spins);
    if (largest > LARGEST_SPIN) throw new JobError(['site'], `stevens takes spins up to ${LARGEST_SPIN}`);
    const entries = stevensCoefficients(B);
    return spins.flatMap((spin) => {
      // An operator of rank above 2S vanishes.
      const present = entries.filter(({ k }) => k <= 2 * spin);
      if (present.length === 0) return [];
      const matrix = transformed(
        sum(present.map(({ k, q, value }) => stevensOperator(spin, k, q, value))),
        spinRotation(spin, frame),
      );
      const rank = Math.max(...present.map(({ k }) => k));
      return sites
        .filter((index) => system.sites[index].spin === spin)
        .map((index) => ({ form: 'operator', sites: [index], rank, matrix }));
    });
  },
});

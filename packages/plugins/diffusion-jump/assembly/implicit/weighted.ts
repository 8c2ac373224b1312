/** The matrices of `src/motion/near-equilibrium.ts`, whose entries are short sums of equilibrium moments. */
import { at, set } from './dense';

/**
 * Fills in M and M + K. For each of the `count` entries on or above the diagonal, `entries` holds its row, its column,
 * its number of terms, and 1 if they are of the antisymmetric part. A term has the index of its moment in `which`, and
 * in `shares` its factors for M and for K.
 */
// prettier-ignore
export function assemble(overlap: usize, matrix: usize, n: i32, entries: usize, count: i32, which: usize, shares: usize, moments: usize, diffusion: f64, precession: f64): void {
  memory.fill(matrix, 0, usize(n * n) << 3);
  for (const last = entries + 16 * usize(count); entries < last; entries += 16) {
    let sum = f64x2.splat(0);
    for (const end = which + 4 * usize(load<i32>(entries, 8)); which < end; which += 4, shares += 16)
      sum = f64x2.add(sum, f64x2.mul(v128.load(shares), v128.load64_splat(at(moments, load<i32>(which)))));
    const a = load<i32>(entries), b = load<i32>(entries, 4), isBracket = load<i32>(entries, 12) !== 0;
    const product = f64x2.extract_lane(sum, 0), rate = select(precession, diffusion, isBracket) * f64x2.extract_lane(sum, 1);
    set(overlap, a * n + b, product);
    set(overlap, b * n + a, product);
    set(matrix, a * n + b, product + rate);
    set(matrix, b * n + a, product + select(-rate, rate, isBracket));
  }
}

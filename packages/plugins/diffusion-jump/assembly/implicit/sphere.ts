/** Work on all real spherical harmonics up to a degree. Y_lm is number l(l + 1) + m, with sin |m|φ for m < 0. */
import { at, set, times, value } from './dense';
import { factoriseStages, matrixOf, solveStages } from './stages';

/** Turns a density about z, by the angle with this cosine and sine. */
export function turnAboutZ(x: usize, degree: i32, cos: f64, sin: f64): void {
  for (let m = 1, c = cos, s = sin; m <= degree; m++) {
    for (let l = m; l <= degree; l++) {
      const middle = at(x, l * (l + 1)),
        even = value(middle, m),
        odd = value(middle, -m);
      set(middle, m, c * even - s * odd);
      set(middle, -m, s * even + c * odd);
    }
    const next = c * cos - s * sin;
    s = s * cos + c * sin;
    c = next;
  }
}

/**
 * y ← A·x for a sparse matrix whose rows come in pairs that share their columns, which lie two apart. For each pair
 * `places` holds the two rows, the first column and the count, and `entries` their entries side by side.
 */
export function pairedTimes(y: usize, places: usize, entries: usize, pairs: i32, x: usize): void {
  for (const last = places + 16 * usize(pairs); places < last; places += 16) {
    let sum = f64x2.splat(0),
      from = at(x, load<i32>(places, 8));
    for (const end = entries + 16 * usize(load<i32>(places, 12)); entries < end; entries += 16, from += 16)
      sum = f64x2.add(sum, f64x2.mul(v128.load(entries), v128.load64_splat(from)));
    set(y, load<i32>(places, 4), f64x2.extract_lane(sum, 1));
    set(y, load<i32>(places), f64x2.extract_lane(sum, 0));
  }
}

/** An implicit Euler step of the harmonics of one order ±m, in a field along z. `scratch` takes 11n numbers. */
export function solveOrder(
  x: usize,
  degree: i32,
  m: i32,
  block: usize,
  n: i32,
  numbers: usize,
  logRate: f64,
  factors: usize,
  scratch: usize,
): void {
  const state = at(scratch, 8 * n),
    odd = at(state, 2 * n),
    firstEven = m + (m & 1),
    firstOdd = m | 1;
  factoriseStages(block, n, 1, numbers, logRate, factors, scratch);
  for (let signed = -m; signed <= m; signed += max(1, 2 * m)) {
    for (let k = 0, e = firstEven, o = firstOdd; k < n; k++, e += 2, o += 2) {
      set(state, k, e <= degree ? value(x, e * (e + 1) + signed) : 0);
      set(odd, k, o <= degree ? value(x, o * (o + 1) + signed) : 0);
    }
    times(at(state, n), matrixOf(block, n, 5), odd, n);
    solveStages(block, n, 1, numbers, factors, state, scratch);
    times(odd, matrixOf(block, n, 4), at(state, n), n);
    for (let k = 0, l = firstEven; l <= degree; k++, l += 2) set(x, l * (l + 1) + signed, value(state, k));
    for (let k = 0, l = firstOdd; l <= degree; k++, l += 2) set(x, l * (l + 1) + signed, value(odd, k));
  }
}

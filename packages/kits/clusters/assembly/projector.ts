/** Rows of the spin projector, four at a time in the SIMD lanes: every number here stands for four, in 32 bytes. */
import { frameOf, frameVector, Space, startOf } from './lib/space';

/** For each of `count` pairs of i32 (a, b), the next `nodes` numbers of `to` are those of table[a]·table[b]. */
// prettier-ignore
export function products(table: usize, pairs: usize, count: i32, nodes: i32, to: usize): void {
  const bytes = usize(nodes) << 5;
  for (; count > 0; count--, pairs += 8, to += bytes) {
    const a = table + load<usize>(pairs) * bytes, b = table + load<usize>(pairs, 4) * bytes;
    for (let q: usize = 0; q < bytes; q += 16) v128.store(to + q, f64x2.mul(v128.load(a + q), v128.load(b + q)));
  }
}

/**
 * For every left and right half in turn, the element Σ_q left·right, times the `width` numbers of `turned` for the
 * element of the group in `places`, is added to the `sums` of the orbit there.
 */
// prettier-ignore
export function fold(left: usize, lefts: i32, right: usize, rights: i32, nodes: i32, places: usize, turned: usize, width: i32, sums: usize): void {
  const bytes = usize(nodes) << 5, span = usize(width) << 5;
  for (; lefts > 0; lefts--, left += bytes) {
    for (let other = right, end = right + usize(rights) * bytes; other < end; other += bytes, places += 8) {
      const orbit = load<i32>(places);
      if (orbit < 0) continue;
      let low = f64x2.splat(0), high = low;
      for (let q: usize = 0; q < bytes; q += 32) {
        low = f64x2.add(low, f64x2.mul(v128.load(left + q), v128.load(other + q)));
        high = f64x2.add(high, f64x2.mul(v128.load(left + q, 16), v128.load(other + q, 16)));
      }
      const from = turned + load<usize>(places, 4) * span, to = sums + usize(orbit) * span;
      for (let j: usize = 0; j < span; j += 32) {
        v128.store(to + j, f64x2.add(v128.load(to + j), f64x2.mul(low, v128.load(from + j))));
        v128.store(to + j, f64x2.add(v128.load(to + j, 16), f64x2.mul(high, v128.load(from + j, 16))), 16);
      }
    }
  }
}

/** From the sums of each orbit to its states: √|G_r| sums·V. */
// prettier-ignore
export function toStates(address: usize, complex: i32, sums: usize, rows: usize): void {
  const space = changetype<Space>(address), d = space.dimension, size = usize(32) << complex;
  for (let orbit = 0; orbit < space.orbits; orbit++, sums += usize(d) * size) {
    const frame = frameOf(space, orbit), root = f64x2.splat(frame.root);
    for (let copy = 0, to = rows + usize(startOf(space, orbit)) * size; copy < frame.count; copy++, to += size) {
      for (let half: usize = 0; half < 32; half += 16) {
        let re = f64x2.splat(0), im = re;
        for (let j = 0, v = frameVector(space, frame, copy), from = sums + half; j < d; j++, v += 16, from += size) {
          re = f64x2.add(re, f64x2.mul(v128.load(from), v128.load64_splat(v)));
          if (!complex) continue;
          re = f64x2.sub(re, f64x2.mul(v128.load(from, 32), v128.load64_splat(v, 8)));
          im = f64x2.add(im, f64x2.add(f64x2.mul(v128.load(from), v128.load64_splat(v, 8)), f64x2.mul(v128.load(from, 32), v128.load64_splat(v))));
        }
        v128.store(to + half, f64x2.mul(re, root));
        if (complex) v128.store(to + half, f64x2.mul(im, root), 32);
      }
    }
  }
}

/** Σ_c rows[c]·conj(A[b, c]) for each of `count` sparse rows b of A, which end at `ends`. */
// prettier-ignore
export function brackets(rows: usize, complex: i32, ends: usize, count: i32, columns: usize, values: usize, to: usize): void {
  for (let k: usize = 0; count > 0; count--, ends += 4, to += usize(32) << complex) {
    const end = load<usize>(ends);
    let low = f64x2.splat(0), high = low, lowIm = low, highIm = low;
    if (complex) {
      for (; k < end; k++) {
        const z = rows + (load<usize>(columns + (k << 2)) << 6), a = v128.load64_splat(values + (k << 4)), b = v128.load64_splat(values + (k << 4), 8);
        low = f64x2.add(low, f64x2.add(f64x2.mul(v128.load(z), a), f64x2.mul(v128.load(z, 32), b)));
        high = f64x2.add(high, f64x2.add(f64x2.mul(v128.load(z, 16), a), f64x2.mul(v128.load(z, 48), b)));
        lowIm = f64x2.add(lowIm, f64x2.sub(f64x2.mul(v128.load(z, 32), a), f64x2.mul(v128.load(z), b)));
        highIm = f64x2.add(highIm, f64x2.sub(f64x2.mul(v128.load(z, 48), a), f64x2.mul(v128.load(z, 16), b)));
      }
      v128.store(to, lowIm, 32);
      v128.store(to, highIm, 48);
    } else {
      for (; k < end; k++) {
        const z = rows + (load<usize>(columns + (k << 2)) << 5), a = v128.load64_splat(values + (k << 3));
        low = f64x2.add(low, f64x2.mul(v128.load(z), a));
        high = f64x2.add(high, f64x2.mul(v128.load(z, 16), a));
      }
    }
    v128.store(to, low);
    v128.store(to, high, 16);
  }
}

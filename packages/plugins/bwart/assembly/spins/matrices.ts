/** Complex matrices of SIMD vectors, one path in each lane. A cell is the real vector, then the imaginary one. */
import { add, all, minus, mul, plus, sub } from '@spindrift/numerics/assembly/lib/lanes';

export const CELL: usize = 32;

/** C = A·B. If C is known to be Hermitian, half of it is mirrored. */
export function product<T>(c: usize, a: usize, b: usize, n: usize, hermitian: bool): void {
  const row = CELL * n;
  for (let i: usize = 0; i < n; i++, a += row) {
    for (let j: usize = hermitian ? i : 0; j < n; j++) {
      let re = all<T>(0),
        im = all<T>(0),
        x = a,
        y = b + CELL * j;
      if (n & 1) {
        re = minus<T>(v128.load(x), v128.load(y), v128.load(x, 16), v128.load(y, 16));
        im = plus<T>(v128.load(x), v128.load(y, 16), v128.load(x, 16), v128.load(y));
        x += CELL;
        y += row;
      }
      for (const end = a + row; x < end; x += 2 * CELL, y += 2 * row) {
        const p = v128.load(x),
          q = v128.load(x, 16),
          r = v128.load(y),
          s = v128.load(y, 16);
        const t = v128.load(x, 32),
          u = v128.load(x, 48),
          v = v128.load(y + row),
          w = v128.load(y + row, 16);
        re = add<T>(re, add<T>(minus<T>(p, r, q, s), minus<T>(t, v, u, w)));
        im = add<T>(im, add<T>(plus<T>(p, s, q, r), plus<T>(t, w, u, v)));
      }
      const to = c + i * row + CELL * j;
      v128.store(to, re);
      v128.store(to, im, 16);
      if (hermitian) {
        const mirror = c + j * row + CELL * i;
        v128.store(mirror, re);
        v128.store(mirror, v128.neg<T>(im), 16);
      }
    }
  }
}

export function copy(to: usize, from: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += CELL) {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
  }
}

export function clear(to: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) v128.store(to + at, i32x4.splat(0));
}

/** A += B */
export function accumulate<T>(a: usize, b: usize, size: usize): void {
  for (let at: usize = 0; at < size; at += 16) v128.store(a + at, add<T>(v128.load(a + at), v128.load(b + at)));
}

/** C = −i·factor·(P − P†), which for P = A·B of Hermitian matrices is −i·factor·[A, B]. */
export function commutator<T>(c: usize, p: usize, n: usize, factor: f64): void {
  const f = all<T>(factor);
  for (let i: usize = 0; i < n; i++)
    for (let j: usize = 0; j < n; j++, c += CELL) {
      const own = p + CELL * (i * n + j),
        mirror = p + CELL * (j * n + i);
      v128.store(c, mul<T>(f, add<T>(v128.load(own, 16), v128.load(mirror, 16))));
      v128.store(c, mul<T>(f, sub<T>(v128.load(mirror), v128.load(own))), 16);
    }
}

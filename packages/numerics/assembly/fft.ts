import { times } from './lib/complex';

/** In-place radix-2 transform. `twiddle` holds exp(−2πik/length) for k < length/2; `sign` is that of the exponent. */
export function fft(data: usize, length: i32, twiddle: usize, sign: f64): void {
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const a = data + (usize(i) << 4),
        b = data + (usize(j) << 4),
        held = v128.load(a);
      v128.store(a, v128.load(b));
      v128.store(b, held);
    }
  }
  const signs = f64x2(sign, -sign),
    end = data + (usize(length) << 4);
  for (let half: usize = 16, step = usize(length) << 3; step >= 16; half <<= 1, step >>= 1) {
    for (let group = data; group < end; group += half << 1) {
      for (let a = group, w = twiddle; a < group + half; a += 16, w += step) {
        const upper = v128.load(a);
        const lower = times(v128.load(a + half), v128.load64_splat(w), f64x2.mul(v128.load64_splat(w, 8), signs));
        v128.store(a, f64x2.add(upper, lower));
        v128.store(a + half, f64x2.sub(upper, lower));
      }
    }
  }
}

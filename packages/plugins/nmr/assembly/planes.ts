// Fourier transforms of many signals at once, one in each column of a complex matrix. Strides count bytes.
import { swap, times } from '@spindrift/numerics/assembly/lib/complex';

/** Entry (i, j) of `to`, which has `columns` of them, becomes entry i of signal j times the real weight i. */
export function weigh(
  to: usize,
  columns: usize,
  from: usize,
  points: usize,
  pointStride: usize,
  signalStride: usize,
  weights: usize,
): void {
  for (; points > 0; points--, from += pointStride, weights += 8) {
    const weight = v128.load64_splat(weights);
    for (let p = from, end = to + (columns << 4); to < end; to += 16, p += signalStride)
      v128.store(to, f64x2.mul(v128.load(p), weight));
  }
}

/** Decimation in frequency, two stages at a time, so rows come out in bit-reversed order. `twiddles` holds exp(−2πik/length). */
export function transform(data: usize, length: usize, columns: usize, twiddles: usize): void {
  const width = columns << 4,
    end = data + length * width,
    signs = f64x2(-1, 1);
  let span = length,
    step: usize = 16;
  for (; span >= 4; span >>= 2, step <<= 2) {
    const quarter = (span >> 2) * width;
    for (let start = data; start < end; start += quarter << 2)
      for (let p = start, k: usize = 0; p < start + quarter; k += step) {
        const re1 = v128.load64_splat(twiddles + k),
          im1 = f64x2.mul(v128.load64_splat(twiddles + k, 8), signs),
          re2 = v128.load64_splat(twiddles + 2 * k),
          im2 = f64x2.mul(v128.load64_splat(twiddles + 2 * k, 8), signs),
          re3 = v128.load64_splat(twiddles + 3 * k),
          im3 = f64x2.mul(v128.load64_splat(twiddles + 3 * k, 8), signs);
        for (const last = p + width; p < last; p += 16) {
          const a = v128.load(p),
            b = v128.load(p + quarter),
            c = v128.load(p + 2 * quarter),
            d = v128.load(p + 3 * quarter);
          const even = f64x2.add(a, c),
            odd = f64x2.add(b, d),
            rest = f64x2.sub(a, c),
            turned = f64x2.mul(swap(f64x2.sub(b, d)), signs);
          v128.store(p, f64x2.add(even, odd));
          v128.store(p + quarter, times(f64x2.sub(even, odd), re2, im2));
          v128.store(p + 2 * quarter, times(f64x2.sub(rest, turned), re1, im1));
          v128.store(p + 3 * quarter, times(f64x2.add(rest, turned), re3, im3));
        }
      }
  }
  if (span === 2)
    for (let start = data; start < end; start += width << 1)
      for (let p = start; p < start + width; p += 16) {
        const a = v128.load(p),
          b = v128.load(p + width);
        v128.store(p, f64x2.add(a, b));
        v128.store(p + width, f64x2.sub(a, b));
      }
}

/**
 * Multiplies row places[i] of `from` by phases[i], and stores it as point i of each signal: whole (`form` 0), as its real
 * part (1), or as its magnitude (2).
 */
export function place(
  to: usize,
  pointStride: usize,
  signalStride: usize,
  from: usize,
  columns: usize,
  places: usize,
  phases: usize,
  points: usize,
  form: i32,
): void {
  for (; points > 0; points--, to += pointStride, places += 4, phases += 16) {
    const re = v128.load64_splat(phases),
      im = f64x2.mul(v128.load64_splat(phases, 8), f64x2(-1, 1));
    for (
      let p = from + ((load<usize>(places) * columns) << 4), end = p + (columns << 4), q = to;
      p < end;
      p += 16, q += signalStride
    ) {
      const z = times(v128.load(p), re, im);
      if (form === 0) v128.store(q, z);
      else if (form === 1) v128.store64_lane(q, z, 0);
      else v128.store64_lane(q, f64x2.sqrt(f64x2.add(f64x2.mul(z, z), swap(f64x2.mul(z, z)))), 0);
    }
  }
}

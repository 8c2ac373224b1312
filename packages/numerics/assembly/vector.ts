// Complex vectors: one entry (re, im) fills one SIMD register. Lengths count complex entries.
import { swap, times } from './lib/complex';

/** out = Σ x_i y_i, with x conjugated if asked. */
export function dot(x: usize, y: usize, length: i32, conjugate: i32, out: usize): void {
  let straight0 = f64x2.splat(0),
    straight1 = straight0,
    crossed0 = straight0,
    crossed1 = straight0;
  const end = x + (usize(length) << 4);
  for (; x + 16 < end; x += 32, y += 32) {
    const a0 = v128.load(x),
      b0 = v128.load(y),
      a1 = v128.load(x, 16),
      b1 = v128.load(y, 16);
    straight0 = f64x2.add(straight0, f64x2.mul(a0, b0));
    straight1 = f64x2.add(straight1, f64x2.mul(a1, b1));
    crossed0 = f64x2.add(crossed0, f64x2.mul(a0, swap(b0)));
    crossed1 = f64x2.add(crossed1, f64x2.mul(a1, swap(b1)));
  }
  if (x < end) {
    const a = v128.load(x),
      b = v128.load(y);
    straight0 = f64x2.add(straight0, f64x2.mul(a, b));
    crossed0 = f64x2.add(crossed0, f64x2.mul(a, swap(b)));
  }
  const straight = f64x2.add(straight0, straight1),
    crossed = f64x2.add(crossed0, crossed1);
  const sign: f64 = conjugate ? -1 : 1;
  store<f64>(out, f64x2.extract_lane(straight, 0) - sign * f64x2.extract_lane(straight, 1));
  store<f64>(out, f64x2.extract_lane(crossed, 0) + sign * f64x2.extract_lane(crossed, 1), 8);
}

/** y += a·x */
export function addScaled(y: usize, re: f64, im: f64, x: usize, length: i32): void {
  const real = f64x2.splat(re),
    imaginary = f64x2(-im, im);
  for (const end = x + (usize(length) << 4); x < end; x += 16, y += 16) {
    v128.store(y, f64x2.add(v128.load(y), times(v128.load(x), real, imaginary)));
  }
}

/** y = a·x */
export function scale(y: usize, re: f64, im: f64, x: usize, length: i32): void {
  const real = f64x2.splat(re),
    imaginary = f64x2(-im, im);
  for (const end = x + (usize(length) << 4); x < end; x += 16, y += 16) {
    v128.store(y, times(v128.load(x), real, imaginary));
  }
}

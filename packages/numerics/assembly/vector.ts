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

/** y_i += d_i·(a_i − b_i), with d conjugated if asked: one Jacobi step. `b` may be 0, for none. */
export function addProduct(y: usize, d: usize, conjugate: i32, a: usize, b: usize, length: i32): void {
  const signs = conjugate ? f64x2(1, -1) : f64x2(-1, 1);
  for (let at: usize = 0, end = usize(length) << 4; at < end; at += 16) {
    const difference = b ? f64x2.sub(v128.load(a + at), v128.load(b + at)) : v128.load(a + at);
    const product = times(difference, v128.load64_splat(d + at), f64x2.mul(v128.load64_splat(d + at, 8), signs));
    v128.store(y + at, f64x2.add(v128.load(y + at), product));
  }
}

/** y = A·x for a dense row-major matrix. */
export function denseProduct(y: usize, matrix: usize, x: usize, rows: i32, columns: i32): void {
  const stride = usize(columns) << 4;
  // Four rows at a time share each entry of x, and keep eight sums in flight.
  for (; rows >= 4; rows -= 4, matrix += 4 * stride, y += 64) {
    // prettier-ignore
    let r0 = f64x2.splat(0), r1 = r0, r2 = r0, r3 = r0, i0 = r0, i1 = r0, i2 = r0, i3 = r0;
    for (let at: usize = 0; at < stride; at += 16) {
      const re = v128.load64_splat(x + at),
        im = v128.load64_splat(x + at, 8);
      const a = v128.load(matrix + at),
        b = v128.load(matrix + at + stride),
        c = v128.load(matrix + at + 2 * stride),
        d = v128.load(matrix + at + 3 * stride);
      r0 = f64x2.add(r0, f64x2.mul(a, re));
      i0 = f64x2.add(i0, f64x2.mul(a, im));
      r1 = f64x2.add(r1, f64x2.mul(b, re));
      i1 = f64x2.add(i1, f64x2.mul(b, im));
      r2 = f64x2.add(r2, f64x2.mul(c, re));
      i2 = f64x2.add(i2, f64x2.mul(c, im));
      r3 = f64x2.add(r3, f64x2.mul(d, re));
      i3 = f64x2.add(i3, f64x2.mul(d, im));
    }
    const signs = f64x2(-1, 1);
    v128.store(y, f64x2.add(r0, f64x2.mul(swap(i0), signs)), 0);
    v128.store(y, f64x2.add(r1, f64x2.mul(swap(i1), signs)), 16);
    v128.store(y, f64x2.add(r2, f64x2.mul(swap(i2), signs)), 32);
    v128.store(y, f64x2.add(r3, f64x2.mul(swap(i3), signs)), 48);
  }
  for (; rows > 0; rows--, matrix += stride, y += 16) dot(matrix, x, columns, 0, y);
}

/** y = A·x for compressed sparse rows with complex values. */
export function sparseProduct(y: usize, rowStart: usize, column: usize, value: usize, x: usize, rows: i32): void {
  for (let row = 0, entry = 0; row < rows; row++, y += 16) {
    let byReal = f64x2.splat(0),
      byImaginary = byReal;
    for (const end = load<i32>(rowStart + (usize(row) << 2), 4); entry < end; entry++) {
      const z = v128.load(x + (usize(load<i32>(column + (usize(entry) << 2))) << 4));
      byReal = f64x2.add(byReal, f64x2.mul(z, v128.load64_splat(value + (usize(entry) << 4))));
      byImaginary = f64x2.add(byImaginary, f64x2.mul(z, v128.load64_splat(value + (usize(entry) << 4), 8)));
    }
    v128.store(y, f64x2.add(byReal, f64x2.mul(swap(byImaginary), f64x2(-1, 1))));
  }
}

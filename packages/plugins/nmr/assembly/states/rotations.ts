// Rotations about y are real, and act alike on the row and the column index of ρ. Sizes and strides count bytes.

/**
 * Turns one spin ½, whose row and column indices have the strides `far` and `near`, by [[1, −t], [t, 1]] with
 * t = tan(θ/2). The caller owes the factor cos²(θ/2).
 */
export function rotateHalves(data: usize, size: usize, far: usize, near: usize, tangent: f64): void {
  const t = f64x2.splat(tangent),
    end = data + size;
  for (let outer = data; outer < end; outer += far << 1)
    for (let middle = outer; middle < outer + far; middle += near << 1)
      for (let p = middle; p < middle + near; p += 16) {
        const q = p + far;
        const a = v128.load(p),
          b = v128.load(p + near),
          c = v128.load(q),
          d = v128.load(q + near);
        const e = f64x2.sub(a, f64x2.mul(t, b)),
          f = f64x2.add(b, f64x2.mul(t, a)),
          g = f64x2.sub(c, f64x2.mul(t, d)),
          h = f64x2.add(d, f64x2.mul(t, c));
        v128.store(p, f64x2.sub(e, f64x2.mul(t, g)));
        v128.store(p + near, f64x2.sub(f, f64x2.mul(t, h)));
        v128.store(q, f64x2.add(g, f64x2.mul(t, e)));
        v128.store(q + near, f64x2.add(h, f64x2.mul(t, f)));
      }
}

/** Applies a real matrix to one index of `levels` values. `scratch` holds that many complex numbers. */
export function rotateSite(
  data: usize,
  size: usize,
  stride: usize,
  levels: usize,
  matrix: usize,
  scratch: usize,
): void {
  for (let outer = data; outer < data + size; outer += stride * levels)
    for (let p = outer; p < outer + stride; p += 16) {
      for (let m: usize = 0; m < levels; m++) v128.store(scratch + (m << 4), v128.load(p + m * stride));
      for (let m: usize = 0, entry = matrix; m < levels; m++) {
        let sum = f64x2.splat(0);
        for (let k: usize = 0; k < levels; k++, entry += 8)
          sum = f64x2.add(sum, f64x2.mul(v128.load(scratch + (k << 4)), v128.load64_splat(entry)));
        v128.store(p + m * stride, sum);
      }
    }
}

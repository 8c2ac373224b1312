import { complexProduct, complexReciprocal, plusProduct, timesI } from './lanes';

/** x = factor·(x − Σ_j t_j y_j) for `count` coefficients t and as many rows y, each `bytes` long. */
function eliminateReal(x: usize, t: usize, count: i32, y: usize, stride: usize, bytes: usize, factor: f64): void {
  const end = t + (usize(count) << 3),
    scale = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 64 <= bytes; at += 64) {
    let s0 = f64x2.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let coefficient = t, row = y + at; coefficient < end; coefficient += 8, row += stride) {
      const weight = v128.load64_splat(coefficient);
      s0 = inline.always(plusProduct(s0, weight, v128.load(row)));
      s1 = inline.always(plusProduct(s1, weight, v128.load(row, 16)));
      s2 = inline.always(plusProduct(s2, weight, v128.load(row, 32)));
      s3 = inline.always(plusProduct(s3, weight, v128.load(row, 48)));
    }
    const to = x + at;
    v128.store(to, f64x2.mul(f64x2.sub(v128.load(to), s0), scale));
    v128.store(to, f64x2.mul(f64x2.sub(v128.load(to, 16), s1), scale), 16);
    v128.store(to, f64x2.mul(f64x2.sub(v128.load(to, 32), s2), scale), 32);
    v128.store(to, f64x2.mul(f64x2.sub(v128.load(to, 48), s3), scale), 48);
  }
  for (; at < bytes; at += 8) {
    let sum: f64 = 0;
    for (let coefficient = t, row = y + at; coefficient < end; coefficient += 8, row += stride) {
      sum += load<f64>(coefficient) * load<f64>(row);
    }
    store<f64>(x + at, (load<f64>(x + at) - sum) * factor);
  }
}

/** x = factor·(x − real − i·imaginary) */
function finishComplex(x: usize, real: v128, imaginary: v128, factor: v128): void {
  const rest = f64x2.sub(f64x2.sub(v128.load(x), real), inline.always(timesI(imaginary)));
  v128.store(x, inline.always(complexProduct(rest, factor)));
}

function eliminateComplex(x: usize, t: usize, count: i32, y: usize, stride: usize, bytes: usize, factor: v128): void {
  const end = t + (usize(count) << 4);
  let at: usize = 0;
  for (; at + 48 <= bytes; at += 48) {
    let r0 = f64x2.splat(0),
      r1 = r0,
      r2 = r0,
      i0 = r0,
      i1 = r0,
      i2 = r0;
    for (let coefficient = t, row = y + at; coefficient < end; coefficient += 16, row += stride) {
      const re = v128.load64_splat(coefficient),
        im = v128.load64_splat(coefficient, 8),
        y0 = v128.load(row),
        y1 = v128.load(row, 16),
        y2 = v128.load(row, 32);
      r0 = inline.always(plusProduct(r0, re, y0));
      i0 = inline.always(plusProduct(i0, im, y0));
      r1 = inline.always(plusProduct(r1, re, y1));
      i1 = inline.always(plusProduct(i1, im, y1));
      r2 = inline.always(plusProduct(r2, re, y2));
      i2 = inline.always(plusProduct(i2, im, y2));
    }
    inline.always(finishComplex(x + at, r0, i0, factor));
    inline.always(finishComplex(x + at + 16, r1, i1, factor));
    inline.always(finishComplex(x + at + 32, r2, i2, factor));
  }
  for (; at < bytes; at += 16) {
    let real = f64x2.splat(0),
      imaginary = real;
    for (let coefficient = t, row = y + at; coefficient < end; coefficient += 16, row += stride) {
      real = inline.always(plusProduct(real, v128.load64_splat(coefficient), v128.load(row)));
      imaginary = inline.always(plusProduct(imaginary, v128.load64_splat(coefficient, 8), v128.load(row)));
    }
    inline.always(finishComplex(x + at, real, imaginary, factor));
  }
}

/** B ← T⁻¹·B for a small T: its upper triangle, or its lower triangle with ones on the diagonal. */
export function substitute(
  t: usize,
  tStride: usize,
  n: i32,
  upper: i32,
  b: usize,
  bStride: usize,
  columns: i32,
  complex: i32,
): void {
  const shift = usize(3 + complex),
    bytes = usize(columns) << shift;
  for (let known = upper ? 0 : 1; known < n; known++) {
    const i = usize(upper ? n - 1 - known : known),
      first: usize = upper ? i + 1 : 0,
      diagonal = t + i * tStride + (i << shift),
      coefficients = t + i * tStride + (first << shift),
      x = b + i * bStride,
      y = b + first * bStride;
    if (complex) {
      const factor = upper ? inline.always(complexReciprocal(v128.load(diagonal))) : f64x2(1, 0);
      eliminateComplex(x, coefficients, known, y, bStride, bytes, factor);
    } else eliminateReal(x, coefficients, known, y, bStride, bytes, upper ? 1 / load<f64>(diagonal) : 1);
  }
}

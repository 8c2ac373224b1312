import { complexProduct, complexReciprocal, laneSum, plusProduct, timesI } from './lanes';

function exchange(x: usize, y: usize, bytes: usize): void {
  const end = x + bytes;
  for (; x + 8 < end; x += 16, y += 16) {
    const kept = v128.load(x);
    v128.store(x, v128.load(y));
    v128.store(y, kept);
  }
  if (x < end) {
    const kept = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, kept);
  }
}

/** Which of `count` entries of a column has the largest |re| + |im|; −1 if all are zero. */
function findPivot(entry: usize, stride: usize, count: i32, complex: i32): i32 {
  let pivot = -1,
    largest: f64 = 0;
  for (let i = 0; i < count; i++, entry += stride) {
    const size = complex ? inline.always(laneSum(f64x2.abs(v128.load(entry)))) : abs(load<f64>(entry));
    if (size > largest) {
      largest = size;
      pivot = i;
    }
  }
  return pivot;
}

/** Turns the entries below a pivot into multipliers, and updates the rest of the `bytes` of their rows. */
function eliminateBelowReal(pivot: usize, stride: usize, count: i32, bytes: usize): void {
  for (let row = pivot + stride; count > 0; count--, row += stride) {
    const multiplier = load<f64>(row) / load<f64>(pivot);
    store<f64>(row, multiplier);
    for (let at: usize = 8; at < bytes; at += 8) {
      store<f64>(row + at, load<f64>(row + at) - multiplier * load<f64>(pivot + at));
    }
  }
}

function eliminateBelowComplex(pivot: usize, stride: usize, count: i32, bytes: usize): void {
  const reciprocal = inline.always(complexReciprocal(v128.load(pivot)));
  for (let row = pivot + stride; count > 0; count--, row += stride) {
    const multiplier = inline.always(complexProduct(v128.load(row), reciprocal)),
      turned = inline.always(timesI(multiplier));
    v128.store(row, multiplier);
    for (let at: usize = 16; at < bytes; at += 16) {
      const real = f64x2.mul(multiplier, v128.load64_splat(pivot + at)),
        change = inline.always(plusProduct(real, turned, v128.load64_splat(pivot + at, 8)));
      v128.store(row + at, f64x2.sub(v128.load(row + at), change));
    }
  }
}

/**
 * Gaussian elimination of the columns `first` to `end` − 1 of the n × n matrix A. Whole rows of A and of B are
 * exchanged, so no permutation is kept. Returns 0 if a column has no pivot.
 */
export function factorPanel(a: usize, n: i32, first: i32, end: i32, b: usize, bStride: usize, complex: i32): i32 {
  const shift = usize(3 + complex),
    stride = usize(n) << shift;
  for (let j = first; j < end; j++) {
    const row = a + usize(j) * stride,
      diagonal = row + (usize(j) << shift),
      pivot = findPivot(diagonal, stride, n - j, complex);
    if (pivot < 0) return 0;
    if (pivot > 0) {
      exchange(row, row + usize(pivot) * stride, stride);
      exchange(b + usize(j) * bStride, b + usize(j + pivot) * bStride, bStride);
    }
    if (complex) eliminateBelowComplex(diagonal, stride, n - j - 1, usize(end - j) << shift);
    else eliminateBelowReal(diagonal, stride, n - j - 1, usize(end - j) << shift);
  }
  return 1;
}

/**
 * The kernels of `src/sparse/banded-lu.ts`. Entry (i, j) is number `origin[j] + i` of `band`, and column j reaches down
 * to row `bottom[j]`. Entries are f64, or (re, im) pairs if `complex`.
 */
import { times } from './lib/complex';

/** Smaller numbers change nothing, and their products would be denormal, which is slow. */
const NEGLIGIBLE = 1e-290;
/** A row is exchanged only for a pivot this much larger, since every exchange widens the band. */
const PIVOT_GAIN = 10.0;

function int(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

function size<T>(at: usize): f64 {
  return sizeof<T>() === 8 ? abs(load<f64>(at)) : abs(load<f64>(at)) + abs(load<f64>(at, 8));
}

function exchange<T>(a: usize, b: usize): void {
  const held = load<T>(a);
  store<T>(a, load<T>(b));
  store<T>(b, held);
}

class Column {
  /** a·b, for the entry at `a` and the entry at `b`, stored at `a`. */
  @inline static multiply<T>(a: usize, b: usize): void {
    if (sizeof<T>() === 8) store<f64>(a, load<f64>(a) * load<f64>(b));
    else v128.store(a, times(v128.load(a), v128.load64_splat(b), f64x2(-load<f64>(b, 8), load<f64>(b, 8))));
  }

  /** y ← y − factor·x over `count` entries, where `factor` is an address. */
  @inline static subtract<T>(y: usize, x: usize, factor: usize, count: i32): void {
    const end = x + usize(count) * sizeof<T>();
    const real = v128.load64_splat(factor);
    if (sizeof<T>() === 8) {
      for (; x + 32 <= end; x += 32, y += 32) {
        v128.store(y, f64x2.sub(v128.load(y), f64x2.mul(v128.load(x), real)));
        v128.store(y, f64x2.sub(v128.load(y, 16), f64x2.mul(v128.load(x, 16), real)), 16);
      }
      for (; x < end; x += 8, y += 8) store<f64>(y, load<f64>(y) - load<f64>(x) * f64x2.extract_lane(real, 0));
    } else {
      const imaginary = f64x2(-load<f64>(factor, 8), load<f64>(factor, 8));
      for (; x + 32 <= end; x += 32, y += 32) {
        v128.store(y, f64x2.sub(v128.load(y), times(v128.load(x), real, imaginary)));
        v128.store(y, f64x2.sub(v128.load(y, 16), times(v128.load(x, 16), real, imaginary)), 16);
      }
      if (x < end) v128.store(y, f64x2.sub(v128.load(y), times(v128.load(x), real, imaginary)));
    }
  }
}

function invert<T>(at: usize): void {
  const re = load<f64>(at);
  if (sizeof<T>() === 8) store<f64>(at, 1 / re);
  else {
    const im = load<f64>(at, 8);
    v128.store(at, f64x2.div(f64x2(re, -im), f64x2.splat(re * re + im * im)));
  }
}

// prettier-ignore
function factoriseAs<T>(band: usize, n: i32, origin: usize, bottom: usize, right: usize, top: usize, pivots: usize): bool {
  const width = sizeof<T>();
  for (let j = 0; j < n; j++) store<i32>(top + (usize(j) << 2), j);
  for (let k = 0, last = 0; k < n; k++) {
    const diagonal = band + usize(int(origin, k) + k) * width, below = int(bottom, k) - k;
    let shift = 0, largest = PIVOT_GAIN * size<T>(diagonal);
    for (let i = 1; i <= below; i++) {
      const candidate = size<T>(diagonal + usize(i) * width);
      if (candidate > largest) { largest = candidate; shift = i; }
    }
    if (!(largest > 0)) return false;
    store<i32>(pivots + (usize(k) << 2), shift);
    last = max(last, int(right, k + shift));
    exchange<T>(diagonal, diagonal + usize(shift) * width);
    invert<T>(diagonal);
    for (let i = 1; i <= below; i++) Column.multiply<T>(diagonal + usize(i) * width, diagonal);
    for (let j = k + 1; j <= last; j++) {
      const head = band + usize(int(origin, j) + k) * width;
      if (shift > 0) exchange<T>(head, head + usize(shift) * width);
      if (size<T>(head) < NEGLIGIBLE) continue;
      if (int(top, j) > k) store<i32>(top + (usize(j) << 2), k);
      Column.subtract<T>(head + width, diagonal + width, head, below);
    }
  }
  return true;
}

function solveAs<T>(x: usize, band: usize, n: i32, origin: usize, bottom: usize, top: usize, pivots: usize): void {
  const width = sizeof<T>();
  for (let k = 0; k < n; k++) {
    const head = x + usize(k) * width;
    if (int(pivots, k) > 0) exchange<T>(head, head + usize(int(pivots, k)) * width);
    if (size<T>(head) < NEGLIGIBLE) continue;
    Column.subtract<T>(head + width, band + usize(int(origin, k) + k + 1) * width, head, int(bottom, k) - k);
  }
  for (let k = n - 1; k >= 0; k--) {
    const head = x + usize(k) * width;
    const first = int(top, k);
    Column.multiply<T>(head, band + usize(int(origin, k) + k) * width);
    if (size<T>(head) < NEGLIGIBLE) continue;
    Column.subtract<T>(x + usize(first) * width, band + usize(int(origin, k) + first) * width, head, k - first);
  }
}

/** Leaves L below the diagonal, U above it from row `top[j]` on, and the inverse pivots on it. False if singular. */
// prettier-ignore
export function factorise(complex: bool, band: usize, n: i32, origin: usize, bottom: usize, right: usize, top: usize, pivots: usize): bool {
  return complex ? factoriseAs<v128>(band, n, origin, bottom, right, top, pivots) : factoriseAs<f64>(band, n, origin, bottom, right, top, pivots);
}

// prettier-ignore
export function solve(complex: bool, x: usize, band: usize, n: i32, origin: usize, bottom: usize, top: usize, pivots: usize): void {
  if (complex) solveAs<v128>(x, band, n, origin, bottom, top, pivots);
  else solveAs<f64>(x, band, n, origin, bottom, top, pivots);
}

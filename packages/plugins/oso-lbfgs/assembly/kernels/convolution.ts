/**
 * What lies between the FFTs of `src/energy/real-fourier.ts`. A real array has `rows` rows of `columns` numbers.
 * Its spectrum along the columns is kept in blocks of four modes: [block][column][real, imaginary][4].
 */
import { add, minus, mul, sub } from '../lib/pairs';

/** Columns that are transformed at once: the first half as real parts, and the second as imaginary parts. */
const BATCH = 16;

/** `work` is [real, imaginary][length][8], and is zero past the array. */
// prettier-ignore
export function gatherColumns(work: usize, length: i32, array: usize, rows: i32, columns: i32, first: i32): void {
  const count = min(BATCH, columns - first), half = usize(length) * 64;
  for (let row = 0; row < length; row++, work += 64) {
    const from = array + usize(row * columns + first) * 8;
    const isWhole = row < rows && count === BATCH;
    for (let at: usize = 0; at < 64; at += 16) {
      v128.store(work + at, isWhole ? v128.load(from + at) : f64x2.splat(0));
      v128.store(work + half + at, isWhole ? v128.load(from + at, 64) : f64x2.splat(0));
    }
    if (row < rows && !isWhole) for (let i = 0; i < count; i++) store<f64>(work + usize(i >> 3) * half + (i & 7) * 8, load<f64>(from + i * 8));
  }
}

// prettier-ignore
export function scatterColumns(work: usize, length: i32, array: usize, rows: i32, columns: i32, first: i32): void {
  const count = min(BATCH, columns - first), half = usize(length) * 64;
  for (let row = 0; row < rows; row++, work += 64) {
    const to = array + usize(row * columns + first) * 8;
    if (count < BATCH) for (let i = 0; i < count; i++) store<f64>(to + i * 8, load<f64>(work + usize(i >> 3) * half + (i & 7) * 8));
    else for (let at: usize = 0; at < 64; at += 16) {
      v128.store(to + at, v128.load(work + at));
      v128.store(to + at, v128.load(work + half + at), 64);
    }
  }
}

class Columns {
  @inline static put(at: usize, value: v128): void {
    store<f64>(at, f64x2.extract_lane(value, 0));
    store<f64>(at, f64x2.extract_lane(value, 1), 64);
  }

  @inline static get(at: usize): v128 {
    return f64x2.replace_lane(v128.load64_zero(at), 1, load<f64>(at, 64));
  }
}

/** From Z = A + iB of real a and b: 2A_k = Z_k + Z*_−k and 2B_k = −i(Z_k − Z*_−k). A block has `pitch` bytes. */
// prettier-ignore
export function untangle(work: usize, length: i32, spectrum: usize, pitch: usize): void {
  const half = usize(length) * 64;
  for (let k = 0; 2 * k <= length; k++) {
    let up = work + k * 64, down = work + (k === 0 ? 0 : length - k) * 64, to = spectrum + usize(k >> 2) * pitch + (k & 3) * 8;
    for (let i = 0; i < 4; i++, up += 16, down += 16, to += 128) {
      const ur = v128.load(up), ui = v128.load(up + half), dr = v128.load(down), di = v128.load(down + half);
      Columns.put(to, add(ur, dr)); Columns.put(to + 32, sub(ui, di));
      Columns.put(to + 512, add(ui, di)); Columns.put(to + 544, sub(dr, ur));
    }
  }
}

// prettier-ignore
export function tangle(work: usize, length: i32, spectrum: usize, pitch: usize): void {
  const half = usize(length) * 64;
  for (let k = 0; 2 * k <= length; k++) {
    let up = work + k * 64, down = work + (k === 0 ? 0 : length - k) * 64, from = spectrum + usize(k >> 2) * pitch + (k & 3) * 8;
    for (let i = 0; i < 4; i++, up += 16, down += 16, from += 128) {
      const ar = Columns.get(from), ai = Columns.get(from + 32), br = Columns.get(from + 512), bi = Columns.get(from + 544);
      v128.store(down, add(ar, bi)); v128.store(down + half, sub(br, ai));
      v128.store(up, sub(ar, bi)); v128.store(up + half, add(ai, br));
    }
  }
}

/** `plane` is [real, imaginary][points][4]. `sources` gives each point's column, or −1 in the padding. */
// prettier-ignore
export function gatherModes(plane: usize, points: i32, block: usize, sources: usize): void {
  const half = usize(points) * 32, zero = f64x2.splat(0);
  for (let point = 0; point < points; point++, plane += 32) {
    const column = load<i32>(sources + point * 4), from = block + column * 64, is = column >= 0;
    v128.store(plane, is ? v128.load(from) : zero); v128.store(plane, is ? v128.load(from, 16) : zero, 16);
    v128.store(plane + half, is ? v128.load(from, 32) : zero); v128.store(plane + half, is ? v128.load(from, 48) : zero, 16);
  }
}

// prettier-ignore
export function scatterModes(plane: usize, points: i32, block: usize, sources: usize): void {
  const half = usize(points) * 32;
  for (let point = 0; point < points; point++, plane += 32) {
    const column = load<i32>(sources + point * 4), to = block + column * 64;
    if (column < 0) continue;
    v128.store(to, v128.load(plane)); v128.store(to, v128.load(plane, 16), 16);
    v128.store(to, v128.load(plane + half), 32); v128.store(to, v128.load(plane + half, 16), 48);
  }
}

/** to = kernel·from on planes, or with `isAdded` to += kernel·from. A real kernel has no second half. */
// prettier-ignore
export function multiplyModes(to: usize, from: usize, kernel: usize, points: i32, isReal: bool, isAdded: bool): void {
  const half = usize(points) * 32;
  for (let at: usize = 0; at < half; at += 16) {
    const a = v128.load(from + at), b = v128.load(from + half + at), c = v128.load(kernel + at);
    let re = mul(a, c), im = mul(b, c);
    if (!isReal) {
      const d = v128.load(kernel + half + at);
      re = minus(a, c, b, d); im = add(im, mul(a, d));
    }
    if (isAdded) {
      re = add(re, v128.load(to + at)); im = add(im, v128.load(to + half + at));
    }
    v128.store(to + at, re); v128.store(to + half + at, im);
  }
}

/**
 * What lies between the FFTs of `src/energy/real-fourier.ts`. A real array has `rows` rows of `columns` numbers.
 * Its spectrum along the columns is kept in blocks of modes, which fill `run` bytes: [block][column][real, imaginary][mode].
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
  @inline static put(at: usize, apart: usize, value: v128): void {
    store<f64>(at, f64x2.extract_lane(value, 0));
    store<f64>(at + apart, f64x2.extract_lane(value, 1));
  }

  @inline static get(at: usize, apart: usize): v128 {
    return f64x2.replace_lane(v128.load64_zero(at), 1, load<f64>(at + apart));
  }

  /** Where mode k of the first column lies. A block has `pitch` bytes, and `run` is a power of 2. */
  @inline static mode(k: usize, run: usize, pitch: usize): usize {
    return ((8 * k) >> ctz(run)) * pitch + ((8 * k) & (run - 1));
  }
}

/** From Z = A + iB of real a and b: 2A_k = Z_k + Z*_−k and 2B_k = −i(Z_k − Z*_−k). */
// prettier-ignore
export function untangle(work: usize, length: i32, spectrum: usize, run: usize, pitch: usize): void {
  const half = usize(length) * 64, column = run * 2, b = column * 8;
  for (let k = 0; 2 * k <= length; k++) {
    let up = work + k * 64, down = work + (k === 0 ? 0 : length - k) * 64, to = spectrum + Columns.mode(usize(k), run, pitch);
    for (let i = 0; i < 4; i++, up += 16, down += 16, to += 2 * column) {
      const ur = v128.load(up), ui = v128.load(up + half), dr = v128.load(down), di = v128.load(down + half);
      Columns.put(to, column, add(ur, dr)); Columns.put(to + run, column, sub(ui, di));
      Columns.put(to + b, column, add(ui, di)); Columns.put(to + b + run, column, sub(dr, ur));
    }
  }
}

// prettier-ignore
export function tangle(work: usize, length: i32, spectrum: usize, run: usize, pitch: usize): void {
  const half = usize(length) * 64, column = run * 2, b = column * 8;
  for (let k = 0; 2 * k <= length; k++) {
    let up = work + k * 64, down = work + (k === 0 ? 0 : length - k) * 64, from = spectrum + Columns.mode(usize(k), run, pitch);
    for (let i = 0; i < 4; i++, up += 16, down += 16, from += 2 * column) {
      const ar = Columns.get(from, column), ai = Columns.get(from + run, column);
      const br = Columns.get(from + b, column), bi = Columns.get(from + b + run, column);
      v128.store(down, add(ar, bi)); v128.store(down + half, sub(br, ai));
      v128.store(up, sub(ar, bi)); v128.store(up + half, add(ai, br));
    }
  }
}

/** `plane` is [real, imaginary][points][mode]. `sources` gives each point's column, or −1 in the padding. */
export function gatherModes(plane: usize, points: i32, run: usize, block: usize, sources: usize): void {
  const half = usize(points) * run;
  for (let point = 0; point < points; point++, plane += run) {
    const column = load<i32>(sources + point * 4);
    const from = block + usize(column) * 2 * run;
    for (let at: usize = 0; at < run; at += 16) {
      v128.store(plane + at, column < 0 ? f64x2.splat(0) : v128.load(from + at));
      v128.store(plane + half + at, column < 0 ? f64x2.splat(0) : v128.load(from + run + at));
    }
  }
}

export function scatterModes(plane: usize, points: i32, run: usize, block: usize, sources: usize): void {
  const half = usize(points) * run;
  for (let point = 0; point < points; point++, plane += run) {
    const column = load<i32>(sources + point * 4);
    if (column < 0) continue;
    for (let at: usize = 0, to = block + usize(column) * 2 * run; at < run; at += 16) {
      v128.store(to + at, v128.load(plane + at));
      v128.store(to + run + at, v128.load(plane + half + at));
    }
  }
}

/** to = kernel·from on planes, or with `isAdded` to += kernel·from. A real kernel has no second half. */
// prettier-ignore
export function multiplyModes(to: usize, from: usize, kernel: usize, half: usize, isReal: bool, isAdded: bool): void {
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

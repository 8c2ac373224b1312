/**
 * A line of a lattice, as `laneFourier` takes it: `length` rows of `half` bytes, and as many imaginary ones. The
 * couplings are real, so the second half of the trajectories travels as the imaginary part of the first.
 */
import { add, entry, minus, plus } from '@spindrift/numerics/assembly/lib/lanes';

/** Takes `count` rows, and pads them with zeros. */
export function gatherLine(line: usize, length: usize, half: usize, from: usize, stride: usize, count: usize): void {
  const imaginary = length * half,
    last = line + imaginary;
  for (let row: usize = 0; row < count; row++, from += stride) {
    for (let at = from, end = from + half; at < end; at += 16, line += 16) {
      v128.store(line, v128.load(at));
      v128.store(line + imaginary, v128.load(at + half));
    }
  }
  for (; line < last; line += 16) {
    v128.store(line, i32x4.splat(0));
    v128.store(line + imaginary, i32x4.splat(0));
  }
}

export function scatterLine(line: usize, length: usize, half: usize, to: usize, stride: usize, count: usize): void {
  const imaginary = length * half;
  for (let row: usize = 0; row < count; row++, to += stride) {
    for (let at = to, end = to + half; at < end; at += 16, line += 16) {
      v128.store(at, v128.load(line));
      v128.store(at + half, v128.load(line + imaginary));
    }
  }
}

/** Multiplies each row by its complex number, and sets or adds to another line. */
export function multiplyLine<T>(to: usize, from: usize, length: usize, half: usize, spectrum: usize, adds: bool): void {
  const imaginary = length * half;
  for (let row: usize = 0; row < length; row++) {
    const c = entry<T>(spectrum, 2 * row),
      s = entry<T>(spectrum, 2 * row + 1);
    for (const end = from + half; from < end; from += 16, to += 16) {
      const a = v128.load(from),
        b = v128.load(from + imaginary),
        re = minus<T>(a, c, b, s),
        im = plus<T>(a, s, b, c);
      v128.store(to, adds ? add<T>(re, v128.load(to)) : re);
      v128.store(to + imaginary, adds ? add<T>(im, v128.load(to + imaginary)) : im);
    }
  }
}

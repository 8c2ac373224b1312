// Counts and strides are in complex numbers.
import { times } from '@spindrift/numerics/assembly/lib/complex';

function byEntry(z: v128, entry: usize, signs: v128): v128 {
  return times(z, v128.load64_splat(entry), f64x2.mul(v128.load64_splat(entry, 8), signs));
}

function larger(most: v128): f64 {
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

export function clear(y: usize, count: usize): void {
  for (const end = y + (count << 4); y < end; y += 16) v128.store(y, f64x2.splat(0));
}

export function copy(y: usize, x: usize, count: usize): void {
  for (const end = y + (count << 4); y < end; y += 16, x += 16) v128.store(y, v128.load(x));
}

/** The largest real or imaginary part. */
export function largest(x: usize, count: usize): f64 {
  let most = f64x2.splat(0);
  for (const end = x + (count << 4); x < end; x += 16) most = f64x2.pmax(most, f64x2.abs(v128.load(x)));
  return larger(most);
}

/** y = c·y */
export function scale(y: usize, stride: usize, count: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re),
    imaginary = f64x2(-im, im);
  for (; count > 0; count--, y += stride << 4) v128.store(y, times(v128.load(y), real, imaginary));
}

/** y += c·x */
export function addStrided(y: usize, yStride: usize, x: usize, xStride: usize, count: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re),
    imaginary = f64x2(-im, im);
  for (; count > 0; count--, y += yStride << 4, x += xStride << 4)
    v128.store(y, f64x2.add(v128.load(y), times(v128.load(x), real, imaginary)));
}

export function addTimes(y: usize, x: usize, count: usize, re: f64, im: f64): void {
  addStrided(y, 1, x, 1, count, re, im);
}

/** Multiplies row i by table[entries[i]]. */
export function scaleRows(y: usize, entries: usize, table: usize, rows: usize, columns: usize): void {
  for (; rows > 0; rows--, entries += 4) {
    const entry = table + (load<usize>(entries) << 4);
    for (const end = y + (columns << 4); y < end; y += 16) v128.store(y, byEntry(v128.load(y), entry, f64x2(-1, 1)));
  }
}

/** Row where[i] of `whole` becomes c times row i of x. */
export function scatter(whole: usize, where: usize, x: usize, rows: usize, columns: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re),
    imaginary = f64x2(-im, im),
    width = columns << 4;
  for (; rows > 0; rows--, where += 4)
    for (let y = whole + load<usize>(where) * width, end = y + width; y < end; y += 16, x += 16)
      v128.store(y, times(v128.load(x), real, imaginary));
}

/** The inverse of `scatter`, conjugating first if `sign` is −1. Returns the largest real or imaginary part. */
export function gather(
  y: usize,
  where: usize,
  whole: usize,
  rows: usize,
  columns: usize,
  re: f64,
  im: f64,
  sign: f64,
): f64 {
  const real = f64x2(re, sign * re),
    imaginary = f64x2(-sign * im, im),
    width = columns << 4;
  let most = f64x2.splat(0);
  for (; rows > 0; rows--, where += 4)
    for (let x = whole + load<usize>(where) * width, end = x + width; x < end; x += 16, y += 16) {
      const z = times(v128.load(x), real, imaginary);
      v128.store(y, z);
      most = f64x2.pmax(most, f64x2.abs(z));
    }
  return larger(most);
}

/** y[a][b][j] = x[a][b][j]·left[a][j]·conj(right[b][j]). An x that is `single` has one column for all j. */
export function precess(
  y: usize,
  x: usize,
  single: bool,
  left: usize,
  kets: usize,
  right: usize,
  bras: usize,
  columns: usize,
): void {
  const width = columns << 4,
    step: usize = single ? 0 : 16;
  for (; kets > 0; kets--, left += width)
    for (let bra = right, end = right + bras * width; bra < end; x += 16 - step)
      for (let ket = left; ket < left + width; ket += 16, bra += 16, y += 16, x += step)
        v128.store(y, byEntry(byEntry(v128.load(x), ket, f64x2(-1, 1)), bra, f64x2(1, -1)));
}

/** Adds each line to 12 points of a grid. A line has two integers in `places`: its row of x and its first point. */
export function spread(grid: usize, x: usize, columns: usize, places: usize, weights: usize, lines: usize): void {
  for (; lines > 0; lines--, places += 8) {
    const z = v128.load(x + ((load<usize>(places) * columns) << 4));
    let p = grid + (load<usize>(places, 4) << 4);
    for (const end = p + 192; p < end; p += 64, weights += 32) {
      v128.store(p, f64x2.add(v128.load(p), f64x2.mul(z, v128.load64_splat(weights))));
      v128.store(p, f64x2.add(v128.load(p, 16), f64x2.mul(z, v128.load64_splat(weights, 8))), 16);
      v128.store(p, f64x2.add(v128.load(p, 32), f64x2.mul(z, v128.load64_splat(weights, 16))), 32);
      v128.store(p, f64x2.add(v128.load(p, 48), f64x2.mul(z, v128.load64_splat(weights, 24))), 48);
    }
  }
}

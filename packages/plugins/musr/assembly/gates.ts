/** State vectors of (re, im) pairs in f64, one pair in each SIMD vector. Strides and offsets are in bytes. */

/** a + i·b */
function combined(a: v128, b: v128): v128 {
  return f64x2.add(a, f64x2.mul(v128.shuffle<f64>(b, b, 1, 0), f64x2(-1, 1)));
}

/** Multiplies the `size` amplitudes at `offsets` from `base` by the matrix. */
function mix(base: usize, matrix: usize, offsets: usize, size: i32, held: usize): void {
  const end = held + (usize(size) << 4);
  for (let to = held, at = offsets; to < end; to += 16, at += 4) v128.store(to, v128.load(base + load<u32>(at)));
  for (let row = 0, at = offsets; row < size; row += 4, at += 16) {
    let a0 = f64x2.splat(0),
      a1 = a0,
      a2 = a0,
      a3 = a0,
      b0 = a0,
      b1 = a0,
      b2 = a0,
      b3 = a0;
    let x = held;
    do {
      const re = v128.load64_splat(x),
        im = v128.load64_splat(x, 8);
      let m = v128.load(matrix);
      a0 = f64x2.add(a0, f64x2.mul(m, re));
      b0 = f64x2.add(b0, f64x2.mul(m, im));
      m = v128.load(matrix, 16);
      a1 = f64x2.add(a1, f64x2.mul(m, re));
      b1 = f64x2.add(b1, f64x2.mul(m, im));
      m = v128.load(matrix, 32);
      a2 = f64x2.add(a2, f64x2.mul(m, re));
      b2 = f64x2.add(b2, f64x2.mul(m, im));
      m = v128.load(matrix, 48);
      a3 = f64x2.add(a3, f64x2.mul(m, re));
      b3 = f64x2.add(b3, f64x2.mul(m, im));
      matrix += 64;
      x += 16;
    } while (x < end);
    v128.store(base + load<u32>(at), combined(a0, b0));
    if (row + 1 < size) v128.store(base + load<u32>(at, 4), combined(a1, b1));
    if (row + 2 < size) v128.store(base + load<u32>(at, 8), combined(a2, b2));
    if (row + 3 < size) v128.store(base + load<u32>(at, 12), combined(a3, b3));
  }
}

/** A row of a 4 × 4 matrix times the amplitudes whose real and imaginary parts fill these vectors. */
function rowTimes(row: usize, r0: v128, r1: v128, r2: v128, r3: v128, i0: v128, i1: v128, i2: v128, i3: v128): v128 {
  let m = v128.load(row);
  let a = f64x2.mul(m, r0),
    b = f64x2.mul(m, i0);
  m = v128.load(row, 64);
  a = f64x2.add(a, f64x2.mul(m, r1));
  b = f64x2.add(b, f64x2.mul(m, i1));
  m = v128.load(row, 128);
  a = f64x2.add(a, f64x2.mul(m, r2));
  b = f64x2.add(b, f64x2.mul(m, i2));
  m = v128.load(row, 192);
  return combined(f64x2.add(a, f64x2.mul(m, r3)), f64x2.add(b, f64x2.mul(m, i3)));
}

/** `mix` for four amplitudes, which fit in registers. */
function mixFour(x0: usize, x1: usize, x2: usize, x3: usize, matrix: usize): void {
  const r0 = v128.load64_splat(x0),
    r1 = v128.load64_splat(x1),
    r2 = v128.load64_splat(x2),
    r3 = v128.load64_splat(x3);
  const i0 = v128.load64_splat(x0, 8),
    i1 = v128.load64_splat(x1, 8),
    i2 = v128.load64_splat(x2, 8),
    i3 = v128.load64_splat(x3, 8);
  v128.store(x0, inline.always(rowTimes(matrix, r0, r1, r2, r3, i0, i1, i2, i3)));
  v128.store(x1, inline.always(rowTimes(matrix + 16, r0, r1, r2, r3, i0, i1, i2, i3)));
  v128.store(x2, inline.always(rowTimes(matrix + 32, r0, r1, r2, r3, i0, i1, i2, i3)));
  v128.store(x3, inline.always(rowTimes(matrix + 48, r0, r1, r2, r3, i0, i1, i2, i3)));
}

/**
 * Applies a matrix to `size` of the states of two sites. It is stored as [block of four rows, column, row], padded with
 * zeros. A site's `stride` is the distance between its states, and its `span` that of all of them; the first is the slower.
 */
export function applyGate(
  state: usize,
  bytes: usize,
  matrix: usize,
  offsets: usize,
  size: i32,
  held: usize,
  firstSpan: usize,
  firstStride: usize,
  secondSpan: usize,
  secondStride: usize,
): void {
  for (let outer = state; outer < state + bytes; outer += firstSpan) {
    for (let middle = outer; middle < outer + firstStride; middle += secondSpan) {
      const end = middle + secondStride;
      if (size !== 4) {
        for (let base = middle; base < end; base += 16) inline.always(mix(base, matrix, offsets, size, held));
        continue;
      }
      const a = load<u32>(offsets),
        b = load<u32>(offsets, 4),
        c = load<u32>(offsets, 8),
        d = load<u32>(offsets, 12);
      for (let base = middle; base < end; base += 16)
        inline.always(mixFour(base + a, base + b, base + c, base + d, matrix));
    }
  }
}

/** Writes ⟨σx⟩, ⟨σy⟩ and ⟨σz⟩ of the spin ½ whose two states are `stride` apart. */
export function polarization(state: usize, bytes: usize, stride: usize, out: usize): void {
  let x = f64x2.splat(0),
    y = x,
    z = x;
  for (let outer = state; outer < state + bytes; outer += 2 * stride) {
    for (let at = outer; at < outer + stride; at += 16) {
      const up = v128.load(at),
        down = v128.load(at + stride);
      x = f64x2.add(x, f64x2.mul(up, down));
      y = f64x2.add(y, f64x2.mul(up, v128.shuffle<f64>(down, down, 1, 0)));
      z = f64x2.add(z, f64x2.sub(f64x2.mul(up, up), f64x2.mul(down, down)));
    }
  }
  store<f64>(out, 2 * (f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1)));
  store<f64>(out, 2 * (f64x2.extract_lane(y, 0) - f64x2.extract_lane(y, 1)), 8);
  store<f64>(out, f64x2.extract_lane(z, 0) + f64x2.extract_lane(z, 1), 16);
}

import { swap, times } from '@spindrift/numerics/assembly/lib/complex';

/** Lays a matrix out for `product`: panels of four real rows or two complex ones. Strides count bytes. */
export function pack(
  to: usize,
  from: usize,
  rows: i32,
  depth: i32,
  rowStride: usize,
  step: usize,
  complex: i32,
  sign: f64,
): void {
  for (let first = 0; first < rows; first += 4 >> complex)
    for (let k = 0; k < depth; k++)
      for (let lane = 0; lane < 4; lane++, to += 8) {
        const row = first + (lane >> complex),
          part = lane & complex;
        const value = row < rows ? load<f64>(from + usize(row) * rowStride + usize(k) * step + usize(part << 3)) : 0;
        store<f64>(to, part ? sign * value : value);
      }
}

function joined(byReal: v128, byImaginary: v128): v128 {
  return f64x2.add(byReal, f64x2.mul(swap(byImaginary), f64x2(-1, 1)));
}

/**
 * A·X for a packed A. Entry (i, j) goes to out + i·rowStride + ⌊j/group⌋·groupStride + 16·(j mod group), so the result
 * can be stored transposed. `scratch` holds 16·(depth + 1) complex numbers.
 */
export function product(
  a: usize,
  rows: i32,
  depth: i32,
  complex: i32,
  x: usize,
  columns: i32,
  out: usize,
  group: i32,
  rowStride: usize,
  groupStride: usize,
  scratch: usize,
): void {
  const panel = usize(depth) << 5,
    places = scratch + (panel << 3),
    width = usize(columns) << 4;
  for (let first = 0; first < columns; first += 16) {
    const pairs = (min(16, columns - first) + 1) >> 1;
    // An odd last column is done twice.
    for (let n = 0; n < pairs << 1; n++) {
      const j = min(first + n, columns - 1);
      store<usize>(places + (usize(n) << 2), out + usize(j / group) * groupStride + (usize(j % group) << 4));
      let to = scratch + usize(n >> 1) * panel + (usize(n & 1) << 4);
      for (let from = x + (usize(j) << 4), end = to + panel; to < end; to += 32, from += width)
        v128.store(to, v128.load(from));
    }
    for (let row = 0, start = a; row < rows; row += 4 >> complex, start += panel)
      for (let pair = 0; pair < pairs; pair++) {
        let a0 = f64x2.splat(0),
          a1 = a0,
          b0 = a0,
          b1 = a0,
          c0 = a0,
          c1 = a0,
          d0 = a0,
          d1 = a0;
        let p = start,
          q = scratch + usize(pair) * panel;
        const end = start + panel;
        do {
          const x0 = v128.load(q),
            x1 = v128.load(q, 16);
          let w = v128.load64_splat(p);
          a0 = f64x2.add(a0, f64x2.mul(w, x0));
          a1 = f64x2.add(a1, f64x2.mul(w, x1));
          w = v128.load64_splat(p, 8);
          b0 = f64x2.add(b0, f64x2.mul(w, x0));
          b1 = f64x2.add(b1, f64x2.mul(w, x1));
          w = v128.load64_splat(p, 16);
          c0 = f64x2.add(c0, f64x2.mul(w, x0));
          c1 = f64x2.add(c1, f64x2.mul(w, x1));
          w = v128.load64_splat(p, 24);
          d0 = f64x2.add(d0, f64x2.mul(w, x0));
          d1 = f64x2.add(d1, f64x2.mul(w, x1));
          p += 32;
          q += 32;
        } while (p < end);
        const left = load<usize>(places + (usize(pair) << 3)) + usize(row) * rowStride,
          right = load<usize>(places + (usize(pair) << 3), 4) + usize(row) * rowStride;
        if (complex) {
          a0 = joined(a0, b0);
          a1 = joined(a1, b1);
          b0 = joined(c0, d0);
          b1 = joined(c1, d1);
        }
        v128.store(left, a0);
        v128.store(right, a1);
        if (row + 1 === rows) continue;
        v128.store(left + rowStride, b0);
        v128.store(right + rowStride, b1);
        if (complex || row + 2 === rows) continue;
        v128.store(left + 2 * rowStride, c0);
        v128.store(right + 2 * rowStride, c1);
        if (row + 3 === rows) continue;
        v128.store(left + 3 * rowStride, d0);
        v128.store(right + 3 * rowStride, d1);
      }
  }
}

/** Y = (re + i·im)·A·X, for a complex A in compressed rows. */
export function sparseStep(
  y: usize,
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  rows: i32,
  columns: i32,
  re: f64,
  im: f64,
): void {
  const width = usize(columns) << 4,
    real = f64x2.splat(re),
    imaginary = f64x2(-im, im);
  for (let row = 0; row < rows; row++, y += width) {
    const first = load<usize>(rowStart + (usize(row) << 2)),
      end = load<usize>(rowStart + (usize(row) << 2), 4);
    let at: usize = 0;
    for (; at + 64 <= width; at += 64) {
      let a0 = f64x2.splat(0),
        a1 = a0,
        a2 = a0,
        a3 = a0,
        b0 = a0,
        b1 = a0,
        b2 = a0,
        b3 = a0;
      for (let entry = first; entry < end; entry++) {
        const from = x + load<usize>(column + (entry << 2)) * width + at;
        const u = v128.load64_splat(values + (entry << 4)),
          v = v128.load64_splat(values + (entry << 4), 8);
        let z = v128.load(from);
        a0 = f64x2.add(a0, f64x2.mul(z, u));
        b0 = f64x2.add(b0, f64x2.mul(z, v));
        z = v128.load(from, 16);
        a1 = f64x2.add(a1, f64x2.mul(z, u));
        b1 = f64x2.add(b1, f64x2.mul(z, v));
        z = v128.load(from, 32);
        a2 = f64x2.add(a2, f64x2.mul(z, u));
        b2 = f64x2.add(b2, f64x2.mul(z, v));
        z = v128.load(from, 48);
        a3 = f64x2.add(a3, f64x2.mul(z, u));
        b3 = f64x2.add(b3, f64x2.mul(z, v));
      }
      v128.store(y + at, times(joined(a0, b0), real, imaginary));
      v128.store(y + at, times(joined(a1, b1), real, imaginary), 16);
      v128.store(y + at, times(joined(a2, b2), real, imaginary), 32);
      v128.store(y + at, times(joined(a3, b3), real, imaginary), 48);
    }
    for (; at < width; at += 16) {
      let a = f64x2.splat(0),
        b = a;
      for (let entry = first; entry < end; entry++) {
        const z = v128.load(x + load<usize>(column + (entry << 2)) * width + at);
        a = f64x2.add(a, f64x2.mul(z, v128.load64_splat(values + (entry << 4))));
        b = f64x2.add(b, f64x2.mul(z, v128.load64_splat(values + (entry << 4), 8)));
      }
      v128.store(y + at, times(joined(a, b), real, imaginary));
    }
  }
}

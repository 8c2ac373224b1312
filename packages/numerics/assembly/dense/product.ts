// The packed product of Goto and van de Geijn (2008), on 4 × 4 tiles of real numbers.
// A complex product is a real one of twice the depth and width (Van Zee 2020): the left factor is read as it lies,
// (re, im), and each row b of the right factor is packed as the two rows b and i·b.
import { loadPair, plusProduct, timesI } from './lanes';

/** Packs `depth` rows into panels four numbers wide. The last column is repeated to fill the last panel. */
export function packRight(
  source: usize,
  rowStride: usize,
  columnStride: usize,
  depth: i32,
  columns: i32,
  complex: i32,
  conjugate: i32,
  packed: usize,
): void {
  const signs = f64x2(1, conjugate ? -1 : 1),
    step = usize(32) << complex,
    last = usize(columns - 1) * columnStride;
  // Eight rows at a time use whole cache lines, whichever way the source lies.
  for (let row = 0; row < depth; row += 8) {
    const start = source + usize(row) * rowStride,
      bytes = usize(min(8, depth - row)) * step;
    let panel = packed + usize(row) * step;
    for (let column = 0; column < columns; column += 4 >> complex, panel += usize(depth) * step) {
      const offset = usize(column) * columnStride,
        second = min(columnStride, last - offset),
        end = panel + bytes;
      let from = start + offset,
        to = panel;
      if (complex) {
        for (; to < end; to += 64, from += rowStride) {
          const b0 = f64x2.mul(v128.load(from), signs),
            b1 = f64x2.mul(v128.load(from + second), signs);
          v128.store(to, b0);
          v128.store(to, b1, 16);
          v128.store(to, inline.always(timesI(b0)), 32);
          v128.store(to, inline.always(timesI(b1)), 48);
        }
      } else {
        const third = min<usize>(2 * columnStride, last - offset),
          fourth = min<usize>(3 * columnStride, last - offset);
        for (; to < end; to += 32, from += rowStride) {
          v128.store(to, inline.always(loadPair(from, from + second)));
          v128.store(to, inline.always(loadPair(from + third, from + fourth)), 16);
        }
      }
    }
  }
}

/** Packs four rows column by column, times `signs`. The last row is repeated if there are fewer. */
function packLeft(
  from: usize,
  rowStride: usize,
  columnStride: usize,
  rows: i32,
  depth: i32,
  complex: i32,
  signs: v128,
  to: usize,
): void {
  const second = usize(min(1, rows - 1)) * rowStride,
    third = usize(min(2, rows - 1)) * rowStride,
    fourth = usize(min(3, rows - 1)) * rowStride,
    end = to + (usize(depth) << (5 + complex));
  if (complex || columnStride === 8) {
    for (const step = complex ? columnStride : 16; to + 32 < end; to += 64, from += step) {
      const a0 = f64x2.mul(v128.load(from), signs),
        a1 = f64x2.mul(v128.load(from + second), signs),
        a2 = f64x2.mul(v128.load(from + third), signs),
        a3 = f64x2.mul(v128.load(from + fourth), signs);
      v128.store(to, v128.shuffle<f64>(a0, a1, 0, 2));
      v128.store(to, v128.shuffle<f64>(a2, a3, 0, 2), 16);
      v128.store(to, v128.shuffle<f64>(a0, a1, 1, 3), 32);
      v128.store(to, v128.shuffle<f64>(a2, a3, 1, 3), 48);
    }
  }
  for (; to < end; to += 32, from += columnStride) {
    v128.store(to, f64x2.mul(inline.always(loadPair(from, from + second)), signs));
    v128.store(to, f64x2.mul(inline.always(loadPair(from + third, from + fourth)), signs), 16);
  }
}

function storeRow(c: usize, low: v128, high: v128, accumulate: i32): void {
  v128.store(c, accumulate ? f64x2.add(low, v128.load(c)) : low);
  v128.store(c, accumulate ? f64x2.add(high, v128.load(c, 16)) : high, 16);
}

/** A row of whole tiles. Eight sums, six operands and one product are the 15 registers that V8 hands out. */
function multiplyTiles(
  left: usize,
  b: usize,
  bytes: usize,
  tiles: i32,
  c: usize,
  stride: usize,
  accumulate: i32,
): void {
  const end = left + bytes;
  for (; tiles > 0; tiles--, c += 32) {
    let c00 = f64x2.splat(0),
      c01 = c00,
      c10 = c00,
      c11 = c00,
      c20 = c00,
      c21 = c00,
      c30 = c00,
      c31 = c00;
    let a = left;
    do {
      const b0 = v128.load(b),
        b1 = v128.load(b, 16),
        a0 = v128.load64_splat(a),
        a1 = v128.load64_splat(a, 8),
        a2 = v128.load64_splat(a, 16),
        a3 = v128.load64_splat(a, 24);
      c00 = inline.always(plusProduct(c00, a0, b0));
      c01 = inline.always(plusProduct(c01, a0, b1));
      c10 = inline.always(plusProduct(c10, a1, b0));
      c11 = inline.always(plusProduct(c11, a1, b1));
      c20 = inline.always(plusProduct(c20, a2, b0));
      c21 = inline.always(plusProduct(c21, a2, b1));
      c30 = inline.always(plusProduct(c30, a3, b0));
      c31 = inline.always(plusProduct(c31, a3, b1));
      a += 32;
      b += 32;
    } while (a < end);
    inline.always(storeRow(c, c00, c01, accumulate));
    inline.always(storeRow(c + stride, c10, c11, accumulate));
    inline.always(storeRow(c + 2 * stride, c20, c21, accumulate));
    inline.always(storeRow(c + 3 * stride, c30, c31, accumulate));
  }
}

/** Copies or adds the part of a tile that lies inside the matrix. */
function storeEdge(tile: usize, rows: i32, width: i32, c: usize, stride: usize, accumulate: i32): void {
  for (; rows > 0; rows--, tile += 32, c += stride) {
    for (let at: usize = 0; at < usize(width) << 3; at += 8) {
      store<f64>(c + at, accumulate ? load<f64>(tile + at) + load<f64>(c + at) : load<f64>(tile + at));
    }
  }
}

/** C = sign·A·B, or C += that, with B from `packRight`. `scratch` takes one tile and four rows of A. */
export function multiplyRows(
  a: usize,
  rowStride: usize,
  columnStride: usize,
  rows: i32,
  depth: i32,
  columns: i32,
  complex: i32,
  conjugate: i32,
  sign: f64,
  packed: usize,
  c: usize,
  stride: usize,
  accumulate: i32,
  scratch: usize,
): void {
  const signs = f64x2(sign, complex && conjugate ? -sign : sign),
    left = scratch + 128,
    bytes = usize(depth) << (5 + complex),
    width = columns << complex;
  for (; rows > 0; rows -= 4, a += 4 * rowStride, c += 4 * stride) {
    packLeft(a, rowStride, columnStride, rows, depth, complex, signs, left);
    const whole = rows < 4 ? 0 : width >> 2;
    multiplyTiles(left, packed, bytes, whole, c, stride, accumulate);
    for (let tile = whole; 4 * tile < width; tile++) {
      multiplyTiles(left, packed + usize(tile) * bytes, bytes, 1, scratch, 32, 0);
      storeEdge(scratch, min(4, rows), min(4, width - 4 * tile), c + usize(tile) * 32, stride, accumulate);
    }
  }
}

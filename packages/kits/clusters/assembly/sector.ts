/**
 * Matrix elements within one sector of m. A block holds the states of the fastest sites that complete its other sites
 * to the sector's sum of digits. The order of the fields is that in `src/sector.ts`. Places count amplitudes.
 */

/** The number of blocks and that of a piece are followed by these, and by one more that marks the end. */
@unmanaged
class Block {
  code: i32;
  /** The sum of the digits of its fastest sites. */
  sum: i32;
  start: usize;
}

@unmanaged
class Element {
  mask: i32;
  wanted: i32;
  /** From the block of the row to that of the column. */
  blocks: i32;
  /** For each sum, where its pairs of a row and a column begin. */
  lists: usize;
  re: f64;
  im: f64;
}

function blockAt(layout: usize, block: i32): Block {
  return changetype<Block>(layout + 8 + 12 * block);
}

function firstBlock(layout: usize, piece: i32): i32 {
  return min(load<i32>(layout), piece * load<i32>(layout, 4));
}

/** to = (diagonal + elements)·from. `diagonal` is a real vector, or 0. */
// prettier-ignore
export function apply(piece: i32, _seat: i32, layout: usize, complex: i32, to: usize, elements: usize, count: i32, diagonal: usize, from: usize): void {
  const shift: usize = complex ? 4 : 3;
  for (let b = firstBlock(layout, piece); b < firstBlock(layout, piece + 1); b++) {
    const block = blockAt(layout, b), start = block.start, end = blockAt(layout, b + 1).start, rows = to + (start << shift);
    if (start === end) continue;
    if (!diagonal) memory.fill(rows, 0, (end - start) << shift);
    else if (complex) for (let k = start; k < end; k++) v128.store(to + (k << 4), f64x2.mul(v128.load(from + (k << 4)), v128.load64_splat(diagonal + (k << 3))));
    else for (let k = start << 3; k < end << 3; k += 8) store<f64>(to + k, load<f64>(from + k) * load<f64>(diagonal + k));
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + 32 * e);
      if ((block.code & element.mask) !== element.wanted) continue;
      const columns = from + (blockAt(layout, b + element.blocks).start << shift), lists = element.lists + 4 * block.sum;
      const re = element.re, real = f64x2.splat(re), imaginary = f64x2(-element.im, element.im), last = load<usize>(lists, 4);
      let p = load<usize>(lists);
      if (!complex) {
        for (; p < last; p += 8) {
          const at = rows + (load<usize>(p) << 3);
          store<f64>(at, load<f64>(at) + re * load<f64>(columns + (load<usize>(p, 4) << 3)));
        }
      } else if (element.im === 0) {
        for (; p < last; p += 8) {
          const at = rows + (load<usize>(p) << 4);
          v128.store(at, f64x2.add(v128.load(at), f64x2.mul(v128.load(columns + (load<usize>(p, 4) << 4)), real)));
        }
      } else {
        for (; p < last; p += 8) {
          const at = rows + (load<usize>(p) << 4), z = v128.load(columns + (load<usize>(p, 4) << 4));
          v128.store(at, f64x2.add(v128.load(at), f64x2.add(f64x2.mul(z, real), f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), imaginary))));
        }
      }
    }
  }
}

/** ⟨left|row⟩⟨column|right⟩ of each element, for complex vectors, added to the piece's own row of `sums`. */
// prettier-ignore
export function brackets(piece: i32, _seat: i32, layout: usize, left: usize, elements: usize, count: i32, right: usize, sums: usize): void {
  sums += 16 * piece * count;
  for (let b = firstBlock(layout, piece); b < firstBlock(layout, piece + 1); b++) {
    const block = blockAt(layout, b), rows = left + (block.start << 4);
    if (block.start === blockAt(layout, b + 1).start) continue;
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + 32 * e);
      if ((block.code & element.mask) !== element.wanted) continue;
      const columns = right + (blockAt(layout, b + element.blocks).start << 4), lists = element.lists + 4 * block.sum;
      let straight = f64x2.splat(0), crossed = straight;
      for (let p = load<usize>(lists), last = load<usize>(lists, 4); p < last; p += 8) {
        const x = v128.load(rows + (load<usize>(p) << 4)), y = v128.load(columns + (load<usize>(p, 4) << 4));
        straight = f64x2.add(straight, f64x2.mul(x, y));
        crossed = f64x2.add(crossed, f64x2.mul(x, v128.shuffle<f64>(y, y, 1, 0)));
      }
      const re = f64x2.extract_lane(straight, 0) + f64x2.extract_lane(straight, 1);
      const im = f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1);
      v128.store(sums + 16 * e, f64x2.add(v128.load(sums + 16 * e), f64x2(re, im)));
    }
  }
}

/**
 * Matrix elements within one S_z sector, in f64. A block holds the states of the lowest sites that complete its other
 * sites to the sector's sum of digits. The order of the fields is that in `cpu/sector-machine.ts`. Offsets are in bytes.
 */
import { Packed } from './lib/amplitude';

/** The number of blocks and that of a piece are followed by these, and by one more that marks the end. */
@unmanaged
class Block {
  code: i32;
  /** The sum of the digits of its lowest sites. */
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

/** to = (diagonal + elements)·from; `diagonal` may be 0. */
// prettier-ignore
export function apply(piece: i32, _seat: i32, layout: usize, to: usize, elements: usize, count: i32, diagonal: usize, from: usize): void {
  for (let b = firstBlock(layout, piece); b < firstBlock(layout, piece + 1); b++) {
    const block = blockAt(layout, b), end = blockAt(layout, b + 1).start, rows = to + block.start;
    if (block.start === end) continue;
    for (let k = block.start; k < end; k += 16)
      v128.store(to + k, diagonal ? Packed.times<f64>(v128.load(from + k), v128.load(diagonal + k), Packed.signs<f64>()) : f64x2.splat(0));
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + 32 * e);
      if ((block.code & element.mask) !== element.wanted) continue;
      const columns = from + blockAt(layout, b + element.blocks).start, lists = element.lists + 4 * block.sum;
      const real = f64x2.splat(element.re), imaginary = f64x2(-element.im, element.im), last = load<usize>(lists, 4);
      if (element.im === 0) {
        for (let p = load<usize>(lists); p < last; p += 8) {
          const at = rows + load<usize>(p);
          v128.store(at, f64x2.add(v128.load(at), f64x2.mul(v128.load(columns + load<usize>(p, 4)), real)));
        }
        continue;
      }
      for (let p = load<usize>(lists); p < last; p += 8) {
        const at = rows + load<usize>(p);
        v128.store(at, f64x2.add(v128.load(at), Packed.by<f64>(v128.load(columns + load<usize>(p, 4)), real, imaginary)));
      }
    }
  }
}

/** ⟨left|row⟩⟨column|right⟩ of each element, added to the piece's own row of `sums`. */
// prettier-ignore
export function brackets(piece: i32, _seat: i32, layout: usize, left: usize, elements: usize, count: i32, right: usize, sums: usize): void {
  sums += 16 * piece * count;
  for (let b = firstBlock(layout, piece); b < firstBlock(layout, piece + 1); b++) {
    const block = blockAt(layout, b), rows = left + block.start;
    if (block.start === blockAt(layout, b + 1).start) continue;
    for (let e = 0; e < count; e++) {
      const element = changetype<Element>(elements + 32 * e);
      if ((block.code & element.mask) !== element.wanted) continue;
      const columns = right + blockAt(layout, b + element.blocks).start, lists = element.lists + 4 * block.sum;
      let straight = f64x2.splat(0), crossed = straight;
      for (let p = load<usize>(lists), last = load<usize>(lists, 4); p < last; p += 8) {
        const x = v128.load(rows + load<usize>(p)), y = v128.load(columns + load<usize>(p, 4));
        straight = f64x2.add(straight, f64x2.mul(x, y));
        crossed = f64x2.add(crossed, f64x2.mul(x, Packed.swapped<f64>(y)));
      }
      v128.store(sums + 16 * e, f64x2.add(v128.load(sums + 16 * e), Packed.bracket(straight, crossed)));
    }
  }
}

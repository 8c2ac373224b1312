/** The order of the fields is that in `cpu/blocks.ts`. Offsets are in bytes. */

/** A state is cut into blocks that hold all values of its lowest sites. */
@unmanaged
export class Blocks {
  single: i32;
  count: i32;
  bytes: usize;
  perPiece: i32;

  /** The digits of a block's other sites, each in its own bits. */
  @inline code(block: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * block, 16);
  }

  @inline start(block: i32): usize {
    return usize(block) * this.bytes;
  }

  @inline end(piece: i32): i32 {
    return min(this.count, (piece + 1) * this.perPiece);
  }
}

/** One matrix element of an operator on a few sites. It acts in the blocks whose code & mask is `wanted`. */
@unmanaged
export class Element {
  mask: i32;
  wanted: i32;
  /** The offsets in a block at which its sites have the digit 0. */
  list: usize;
  listEnd: usize;
  /** From there to the row, and to the column. */
  row: usize;
  column: usize;
  re: f64;
  im: f64;
}

export const ELEMENT_BYTES = 40;

/** A 3 × 3 block of vectors, by rows. Each vector holds one number of two or four trajectories. */
export const BLOCK: usize = 144;

/** What the second-order kernels work on. `src/second-order/flow.ts` writes these words in this order. */
@unmanaged
export class Model {
  sites!: usize;
  /** Bit 3a + b is set if any J^ab is not zero. */
  elements!: u32;
  /** J^ab_ij at [3a + b][i][j]. The planes are `plane` bytes apart, and end in a spare row. */
  couplings!: usize;
  plane!: usize;
  /** The neighbours of each site, in compressed rows. */
  starts!: usize;
  neighbours!: usize;
  isDense!: u32;
  /** h as numbers, and J·s and their sum as vectors, at [axis][site]. */
  fields!: usize;
  coupled!: usize;
  total!: usize;
  /** As for `precession`, or 0 without dissipation. */
  rates!: usize;
  /** One column of blocks of C, and one of G = J·C with a spare block. */
  column!: usize;
  product!: usize;
  /** Room for the even and odd halves of a column, if nine more planes hold those of J; otherwise 0. */
  folded!: usize;
}

/**
 * The diagonal factor c·Π f_i^{b_i}·Π w_ij^{b_i·b_j} of the bits b. Within a tile it is a table, the same for all
 * tiles, times a constant and one factor for each bit, which the bits outside set. All are built by doubling, in f64.
 */
import { Amplitude, Packed } from '../lib/amplitude';

/** How a sweep cuts the state. The order of the fields is that in `cpu/sweeps.ts`. */
@unmanaged
export class Tiling {
  sites: i32;
  /** The number of sites within a tile. */
  inside: i32;
  /** A tile is 2^span runs of 2^run vectors, and the runs are 2^first vectors apart. */
  run: i32;
  span: i32;
  first: i32;

  /** Those within a tile come first, and then those that number the tiles. */
  @inline site(k: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * k, 20);
  }
}

const LOW_SITES = 7;

function times(z: v128, w: v128): v128 {
  return Packed.times<f64>(z, w, Packed.signs<f64>());
}

/** `factors` holds c, then f, then the rows of w. */
function single(factors: usize, i: i32): v128 {
  return v128.load(factors + 16 * (1 + i));
}

function pair(factors: usize, tiling: Tiling, a: i32, b: i32): v128 {
  return v128.load(factors + 16 * (1 + tiling.sites * (1 + tiling.site(a)) + tiling.site(b)));
}

/** Appends 2^bit entries: the first ones times a factor. */
function doubled(table: usize, bit: i32, factor: v128): void {
  const bytes = usize(16 << bit);
  const real = Packed.real<f64>(factor);
  const imaginary = Packed.imaginary<f64>(factor, Packed.signs<f64>());
  for (let p = table; p < table + bytes; p += 16) v128.store(p + bytes, Packed.by<f64>(v128.load(p), real, imaginary));
}

function narrow<T>(table: usize, entries: i32): void {
  if (sizeof<T>() === 4) for (let k = 0; k < entries; k++) Amplitude.store<T>(table + 8 * k, v128.load(table + 16 * k));
}

export function fillTable<T>(table: usize, tiling: Tiling, factors: usize): void {
  const signs = Packed.signs<f64>();
  v128.store(table, v128.load(factors));
  for (let k = 0; k < tiling.inside; k++) {
    const bytes = usize(16 << k);
    v128.store(table + bytes, single(factors, tiling.site(k)));
    for (let j = 0; j < k; j++) doubled(table + bytes, j, pair(factors, tiling, k, j));
    for (let p = table; p < table + bytes; p += 16)
      v128.store(p + bytes, Packed.times<f64>(v128.load(p + bytes), v128.load(p), signs));
  }
  narrow<T>(table, 1 << tiling.inside);
}

/** Π w_kj over the sites j below `end` that are outside the tile, and down. */
function fromOutside(factors: usize, tiling: Tiling, tile: i32, k: i32, end: i32): v128 {
  let product = f64x2(1, 0);
  for (let j = tiling.inside; j < end; j++)
    if ((tile >> (j - tiling.inside)) & 1) product = times(product, pair(factors, tiling, k, j));
  return product;
}

/** `work` has 16 kB. */
export function applyPhases<T>(at: usize, tile: i32, tiling: Tiling, factors: usize, table: usize, work: usize): void {
  const inside = tiling.inside;
  // Through memory, or V8 builds the constant again in every turn of a loop.
  v128.store(work, Packed.signs<T>());
  const signs = v128.load(work);
  if (inside === tiling.sites) {
    for (let k: usize = 0, end = usize((2 * sizeof<T>()) << inside); k < end; k += 16)
      v128.store(at + k, Packed.times<T>(v128.load(at + k), v128.load(table + k), signs));
    return;
  }

  const low = work;
  const split = work + (16 << LOW_SITES);
  const high = work + (48 << LOW_SITES);
  let constant = f64x2(1, 0);
  v128.store(low, constant);
  for (let k = inside; k < tiling.sites; k++)
    if ((tile >> (k - inside)) & 1)
      constant = times(constant, times(single(factors, tiling.site(k)), fromOutside(factors, tiling, tile, k, k)));
  v128.store(high, constant);
  let isLowPlain = true;
  for (let k = 0; k < inside; k++) {
    const factor = fromOutside(factors, tiling, tile, k, tiling.sites);
    if (k >= LOW_SITES) doubled(high, k - LOW_SITES, factor);
    else {
      doubled(low, k, factor);
      isLowPlain = isLowPlain && i64x2.all_true(f64x2.eq(factor, f64x2(1, 0)));
    }
  }
  narrow<T>(low, 1 << LOW_SITES);
  const rowBytes = usize((2 * sizeof<T>()) << LOW_SITES);
  for (let k: usize = 0; k < rowBytes; k += 16) {
    v128.store(split + 2 * k, Packed.real<T>(v128.load(low + k)));
    v128.store(split + 2 * k, Packed.imaginary<T>(v128.load(low + k), signs), 16);
  }

  for (let row = 0; row < 1 << (inside - LOW_SITES); row++, at += rowBytes, table += rowBytes) {
    let factor = v128.load(high + 16 * row);
    if (sizeof<T>() === 4) factor = f32x4.demote_f64x2_zero(factor);
    if (sizeof<T>() === 4) factor = v128.shuffle<f32>(factor, factor, 0, 1, 0, 1);
    const real = Packed.real<T>(factor);
    const imaginary = Packed.imaginary<T>(factor, signs);
    if (isLowPlain) {
      for (let k: usize = 0; k < rowBytes; k += 16)
        v128.store(
          at + k,
          Packed.times<T>(Packed.by<T>(v128.load(at + k), real, imaginary), v128.load(table + k), signs),
        );
      continue;
    }
    for (let k: usize = 0; k < rowBytes; k += 16) {
      const z = Packed.by<T>(v128.load(at + k), v128.load(split + 2 * k), v128.load(split + 2 * k, 16));
      v128.store(at + k, Packed.times<T>(Packed.by<T>(z, real, imaginary), v128.load(table + k), signs));
    }
  }
}

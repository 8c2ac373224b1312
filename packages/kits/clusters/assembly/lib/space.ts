/**
 * The orbits of configurations under a group. The fields are in the order of `src/basis.ts`.
 *
 * A configuration's code is linear in its digits, and so is its image under each element. Images are kept as doubles,
 * as code · 2^packing + element, so that one SIMD minimum gives both the representative and the element that leads there.
 */
@unmanaged
export class Space {
  sites: i32;
  /** The bytes of a row of images: the order of the group, padded to a multiple of four with the identity. */
  width: usize;
  /** 0 if the elements do not fit beside the codes. */
  packing: i32;
  /** Of the irrep. */
  dimension: i32;
  /** i32: 2s + 1 for each site. */
  sizes: usize;
  /** For each site, what one step of its digit adds to the images; then the images of code 0. */
  weights: usize;
  /** The conjugate matrices E(g) of the irrep, complex. */
  matrices: usize;
  orbits: i32;
  /** u64, ascending: twice the code of each representative, plus 1 if it has a stabiliser. */
  codes: usize;
  /** i32: the first state of each orbit. */
  starts: usize;
  /** The address of each orbit's `Frame`. */
  frames: usize;
  /** i32: the first orbit whose code, shifted right, is at least the index. */
  buckets: usize;
  shift: i32;
  bucketCount: i32;
}

/** The vectors V that the stabiliser leaves alone, as `dimension` complex numbers each, follow these two. */
@unmanaged
export class Frame {
  count: i32;
  /** The root of the stabiliser's order. */
  root: f64;
}

export function frameOf(space: Space, orbit: i32): Frame {
  return changetype<Frame>(load<usize>(space.frames + (usize(orbit) << 2)));
}

export function frameVector(space: Space, frame: Frame, index: i32): usize {
  return changetype<usize>(frame) + 16 + (usize(index * space.dimension) << 4);
}

export function startOf(space: Space, orbit: i32): i32 {
  return space.dimension === 1 ? orbit : load<i32>(space.starts + (usize(orbit) << 2));
}

/** Writes the digits of a code, as i32, and its images. */
// prettier-ignore
export function expand(space: Space, code: u64, digits: usize, images: usize): void {
  const width = space.width, weights = space.weights, origin = weights + usize(space.sites) * width;
  for (let site = space.sites - 1; site >= 0; site--) {
    const size = u64(load<i32>(space.sizes + (usize(site) << 2))), rest = size === 2 ? code >> 1 : code / size;
    store<i32>(digits + (usize(site) << 2), i32(code - rest * size));
    code = rest;
  }
  for (let g: usize = 0; g < width; g += 32) {
    let low = v128.load(origin + g), high = v128.load(origin + g, 16);
    for (let site = 0, at = weights + g; site < space.sites; site++, at += width) {
      const digit = f64x2.convert_low_i32x4_s(v128.load32_splat(digits + (usize(site) << 2)));
      low = f64x2.add(low, f64x2.mul(digit, v128.load(at)));
      high = f64x2.add(high, f64x2.mul(digit, v128.load(at, 16)));
    }
    v128.store(images + g, low);
    v128.store(images + g, high, 16);
  }
}

/** The least of a + b, entry by entry. */
// prettier-ignore
export function leastSum(a: usize, b: usize, width: usize): f64 {
  let low = f64x2.add(v128.load(a), v128.load(b)), high = f64x2.add(v128.load(a, 16), v128.load(b, 16));
  for (let g: usize = 32; g < width; g += 32) {
    low = f64x2.pmin(low, f64x2.add(v128.load(a + g), v128.load(b + g)));
    high = f64x2.pmin(high, f64x2.add(v128.load(a + g, 16), v128.load(b + g, 16)));
  }
  low = f64x2.pmin(low, high);
  return f64x2.extract_lane(f64x2.pmin(low, v128.shuffle<f64>(low, low, 1, 0)), 0);
}

/** The element that gave that least sum. */
// prettier-ignore
export function elementOf(space: Space, least: f64, a: usize, b: usize): i32 {
  if (space.packing > 0) return i32(i64(least)) & ((1 << space.packing) - 1);
  let g: usize = 0;
  while (load<f64>(a + g) + load<f64>(b + g) !== least) g += 8;
  return i32(g >> 3);
}

/** The orbit of a representative, or −1 if it has no state. */
// prettier-ignore
export function find(space: Space, code: u64): i32 {
  const bucket = code >> space.shift;
  if (bucket >= u64(space.bucketCount)) return -1;
  let low = load<i32>(space.buckets + (usize(bucket) << 2)), span = load<i32>(space.buckets + (usize(bucket) << 2), 4) - low;
  if (span === 0) return -1;
  while (span > 1) {
    const half = span >> 1;
    low += half & -i32(load<u64>(space.codes + (usize(low + half) << 3)) >> 1 <= code);
    span -= half;
  }
  return load<u64>(space.codes + (usize(low) << 3)) >> 1 === code ? low : -1;
}

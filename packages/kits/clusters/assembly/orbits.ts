import { elementOf, expand, find, leastSum, Space } from './lib/space';

/** The order of the fields is that in `src/orbits.ts`. */
@unmanaged
class Search {
  /** For each depth, the most that the later digits can add to each image, less what they add to the code. */
  bounds: usize;
  /** For each depth, the images of the digits so far. */
  partial: usize;
  /** i32: for each depth, the largest sum of the later digits. */
  reach: usize;
  /** f64: a whole number for each element, whose sum over a stabiliser names it. */
  marks: usize;
  /** f64: that sum for each orbit. */
  stabilisers: usize;
}

// prettier-ignore
function descend(space: Space, search: Search, site: i32, missing: i32): void {
  const width = space.width, here = search.partial + usize(site) * width;
  if (site === space.sites) {
    const own = load<f64>(here), next = own + f64(1 << space.packing);
    let mark: f64 = 0;
    for (let g: usize = 8; g < width; g += 8) if (load<f64>(here + g) < next) mark += load<f64>(search.marks + g);
    const at = usize(space.orbits++) << 3;
    store<u64>(space.codes + at, ((u64(i64(own)) >> space.packing) << 1) | u64(mark > 0));
    store<f64>(search.stabilisers + at, mark);
    return;
  }
  const top = load<i32>(space.sizes + (usize(site) << 2)) - 1, later = load<i32>(search.reach + (usize(site) << 2), 4);
  const weights = space.weights + usize(site) * width, bounds = search.bounds + usize(site + 1) * width;
  const last = missing < 0 ? top : min(top, missing);
  for (let digit = max(0, missing - later); digit <= last; digit++) {
    const factor = f64x2.splat(f64(digit));
    for (let g: usize = 0; g < width; g += 16)
      v128.store(here + width + g, f64x2.add(v128.load(here + g), f64x2.mul(factor, v128.load(weights + g))));
    // Some image is smaller than the code however the digits go on.
    if (leastSum(here + width, bounds, width) < load<f64>(here + width)) continue;
    descend(space, search, site + 1, missing - digit);
  }
}

/** Lists the least configuration of every orbit whose digits add up to `sum`, or of all if that is negative. */
export function enumerate(space: usize, search: usize, sum: i32): void {
  descend(changetype<Space>(space), changetype<Search>(search), 0, sum);
}

export function fillBuckets(address: usize): void {
  const space = changetype<Space>(address);
  for (let bucket = 0, orbit = 0; bucket <= space.bucketCount; bucket++) {
    while (orbit < space.orbits && load<u64>(space.codes + (usize(orbit) << 3)) >> (1 + space.shift) < u64(bucket))
      orbit++;
    store<i32>(space.buckets + (usize(bucket) << 2), orbit);
  }
}

/**
 * For the codes `base` + each of `count` doubles, writes two i32: the orbit, and the element that leads to its
 * representative. `scratch` holds two rows of images, the second zero, and the digits.
 */
// prettier-ignore
export function locate(address: usize, base: f64, codes: usize, count: i32, places: usize, scratch: usize): void {
  const space = changetype<Space>(address), zeros = scratch + space.width;
  for (let at: usize = 0; at < usize(count) << 3; at += 8) {
    expand(space, u64(i64(base + load<f64>(codes + at))), zeros + space.width, scratch);
    const least = leastSum(scratch, zeros, space.width);
    store<i32>(places + at, find(space, u64(i64(least)) >> space.packing));
    store<i32>(places + at, elementOf(space, least, scratch, zeros), 4);
  }
}

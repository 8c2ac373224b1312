/** The product basis. Site 0 is the fastest digit, and digit 0 is m = +S. */
export interface Space {
  readonly spins: readonly number[];
  /** 2S + 1 of each site. */
  readonly sizes: readonly number[];
  /** Of each site, and last the dimension. */
  readonly strides: readonly number[];
  readonly dimension: number;
}

export function spaceOf(spins: readonly number[]): Space {
  const sizes = spins.map((spin) => 2 * spin + 1);
  const strides = [1];
  for (const size of sizes) strides.push(strides[strides.length - 1] * size);
  return { spins, sizes, strides, dimension: strides[sizes.length] };
}

/** The index of every state of some sites, with the first of them running fastest and all others at digit 0. */
export function indicesOf({ sizes, strides }: Space, sites: readonly number[]): Int32Array {
  const indices = new Int32Array(sites.reduce((all, site) => all * sizes[site], 1));
  let known = 1;
  for (const site of sites) {
    for (let k = known; k < known * sizes[site]; k++) indices[k] = indices[k - known] + strides[site];
    known *= sizes[site];
  }
  return indices;
}

/** How many of the lowest sites fit a block of at most so many states; at least one. */
export function lowSites({ sizes, strides }: Space, most: number): number {
  let count = 1;
  while (count < sizes.length && strides[count + 1] <= most) count++;
  return count;
}

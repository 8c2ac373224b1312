/** The tables behind `assembly/orbits.ts`. */
import { address, lazyKernels, randomWords, total, withWorkspace, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from './generated/orbits.js';
import type { Group } from './symmetry/group.js';
import { stridesOf } from './terms.js';

export const orbitKernels = lazyKernels<Exports>(bytes);

/** Codes and their sums must be exact in a double. */
export const MOST_CODES = 2 ** 52;

/** How the elements act on codes: image(g) = origin[g] + Σ_i digit_i·weights[i][g], times 2^packing, plus g. */
export interface Action {
  /** With the flip, the second half are the permutations followed by it. */
  readonly order: number;
  /** The order, padded with the identity. */
  readonly width: number;
  readonly packing: number;
  /** A row for each site, and then the origin. */
  readonly weights: Float64Array;
}

export function actionOf(sizes: readonly number[], group: Group, flips: boolean, workspace: Workspace): Action {
  const strides = stridesOf(sizes);
  const codes = sizes[0] * strides[0];
  const order = group.length * (flips ? 2 : 1);
  const width = 4 * Math.ceil(order / 4);
  const bits = Math.max(1, Math.ceil(Math.log2(order)));
  const packing = codes * 2 ** bits <= MOST_CODES ? bits : 0;
  const weights = workspace.float64((sizes.length + 1) * width);
  for (let lane = 0; lane < width; lane++) {
    const g = lane < order ? lane : 0;
    const isFlipped = g >= group.length;
    group[g % group.length].forEach(
      (to, site) => (weights[site * width + lane] = (isFlipped ? -1 : 1) * strides[to] * 2 ** packing),
    );
    weights[sizes.length * width + lane] = (isFlipped ? codes - 1 : 0) * 2 ** packing + (packing > 0 ? g : 0);
  }
  return { order, width, packing, weights };
}

/** The code to which an element takes these digits. */
export function imageOf({ width, packing, weights }: Action, g: number, digits: readonly number[]): number {
  let image = weights[digits.length * width + g];
  for (let site = 0; site < digits.length; site++) image += digits[site] * weights[site * width + g];
  return Math.floor(image / 2 ** packing);
}

/**
 * Lists the representatives in the `Space` at an address, and writes for each a number that names its stabiliser, 0
 * for none. `sum` is that of the digits, or negative for any.
 */
export function enumerate(
  space: number,
  sizes: readonly number[],
  { order, width, weights }: Action,
  sum: number,
  stabilisers: Float64Array,
): void {
  withWorkspace((workspace) => {
    const count = sizes.length;
    const [bounds, partial] = [0, 1].map(() => workspace.float64((count + 1) * width));
    for (let site = count - 1; site >= 0; site--) {
      for (let g = 0, at = site * width; g < width; g++)
        bounds[at + g] = bounds[at + width + g] + (sizes[site] - 1) * Math.max(0, weights[at + g] - weights[at]);
    }
    partial.set(weights.subarray(count * width));
    const reach = workspace.int32([...sizes, 1].map((_, site) => total(sizes.slice(site)) - count + site));
    const marks = workspace.float64(width);
    for (let g = 1; g < order; g++) {
      const [high, low] = randomWords({ seed: 1, stream: 0 }, 0, g);
      marks[g] = 1 + high * 256 + (low & 255);
    }
    const search = workspace.int32([bounds, partial, reach, marks, stabilisers].map(address));
    orbitKernels().enumerate(space, address(search), sum);
  });
}

import { entryAddress, type Block } from './block.js';
import { kernels } from './kernels.js';

/** Bits that say in which half of its entries an eigenvector of the torn matrix is not zero. */
export const LEFT = 1;
export const RIGHT = 2;

/** diag(d) + ρ·z·zᵀ, in the basis of the rows of `vectors`. */
export interface RankOneUpdate {
  readonly d: Float64Array;
  readonly z: Float64Array;
  readonly rho: number;
  readonly vectors: Block;
  readonly halves: Int32Array;
}

/** The indices of the values in ascending order. */
export function ascendingOrder(values: Float64Array): number[] {
  const order: number[] = [];
  for (let i = 0; i < values.length; i++) order.push(i);
  return order.sort((i, j) => values[i] - values[j]);
}

/**
 * Sets aside the rows that are eigenvectors already (Dongarra and Sorensen 1987): those with a negligible z, and one
 * of each pair with nearly equal d, after a rotation that gives its z to the other. `coupled` ascends in d.
 */
export function deflate({ d, z, rho, vectors, halves }: RankOneUpdate): { coupled: number[]; deflated: number[] } {
  const order = ascendingOrder(d);
  // The whole matrix has a norm near 1; the floor keeps the squares in the secular equation in range.
  const tolerance = 2 * Number.EPSILON * Math.max(-d[order[0]], d[order[d.length - 1]], rho, Number.EPSILON);
  const coupled: number[] = [];
  const deflated: number[] = [];
  for (const j of order) {
    if (rho * Math.abs(z[j]) <= tolerance) {
      deflated.push(j);
      continue;
    }
    if (coupled.length > 0) {
      const i = coupled[coupled.length - 1];
      const square = z[i] * z[i] + z[j] * z[j];
      const gap = d[j] - d[i];
      if (Math.abs(gap * z[i] * z[j]) <= tolerance * square) {
        const radius = Math.sqrt(square);
        const sine = z[i] / radius;
        kernels().rotateRows(entryAddress(vectors, i, 0), entryAddress(vectors, j, 0), d.length, z[j] / radius, sine);
        d[i] += gap * sine * sine;
        d[j] -= gap * sine * sine;
        z[j] = radius;
        halves[j] |= halves[i];
        deflated.push(i);
        coupled.pop();
      }
    }
    coupled.push(j);
  }
  return { coupled, deflated };
}

/** Products of Gaussians as sums of Hermite Gaussians (McMurchie and Davidson 1978). */
import type { Vector } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import type { Group } from './basis.js';

/** The (t, u, v) up to an order, lower orders first. */
export const hermitesUpTo = (order: number): Vector[] =>
  range(order + 1).flatMap((n) => range(n + 1).flatMap((k) => range(k + 1).map((v): Vector => [n - k, k - v, v])));

export const hermiteCount = (order: number): number => ((order + 1) * (order + 2) * (order + 3)) / 6;

export function hermiteIndex(t: number, u: number, v: number): number {
  return hermiteCount(t + u + v - 1) + ((u + v) * (u + v + 1)) / 2 + v;
}

/** E[i][j] of one axis lies at `(i·POWERS + j)·ORDERS`, followed by its t. */
export const POWERS = 7;
export const ORDERS = 13;

export interface Product {
  readonly a: number;
  readonly b: number;
  readonly centre: Vector;
  /** exp(−ab·R²/(a + b)) */
  readonly decay: number;
  /** For each axis; overwritten by the next product. */
  readonly axes: readonly Float64Array[];
}

const axes = range(3).map(() => new Float64Array(POWERS * POWERS * ORDERS));

/** Visits the products of primitives that do not vanish, with `extra` more powers on the second. */
export function forEachProduct(
  [first, second]: readonly Group[],
  [from, to]: readonly Vector[],
  extra: number,
  visit: (product: Product) => void,
): void {
  const squared = (from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2 + (from[2] - to[2]) ** 2;
  for (const a of first.exponents) {
    for (const b of second.exponents) {
      const [p, decay] = [a + b, Math.exp((-a * b * squared) / (a + b))];
      if (decay < 1e-20) continue;
      const centre: Vector = [
        from[0] + (b / p) * (to[0] - from[0]),
        from[1] + (b / p) * (to[1] - from[1]),
        from[2] + (b / p) * (to[2] - from[2]),
      ];
      for (let axis = 0; axis < 3; axis++) {
        const e = axes[axis];
        e[0] = 1;
        for (let i = 0; i <= first.l; i++) {
          for (let j = i ? 0 : 1; j <= second.l + extra; j++) {
            const at = (i * POWERS + j) * ORDERS;
            const before = at - (j ? ORDERS : POWERS * ORDERS);
            const shift = centre[axis] - (j ? to : from)[axis];
            // Entries beyond t = i + j are never written, and so stay 0.
            for (let t = 0; t <= i + j; t++)
              e[at + t] = (t ? e[before + t - 1] / (2 * p) : 0) + shift * e[before + t] + (t + 1) * e[before + t + 1];
          }
        }
      }
      visit({ a, b, centre, decay, axes });
    }
  }
}

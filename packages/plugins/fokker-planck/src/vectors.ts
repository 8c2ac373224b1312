import type { Vector } from '@spindrift/core';

export const ZERO: Vector = [0, 0, 0];

export const vector = (component: (axis: number) => number): Vector => [component(0), component(1), component(2)];

export const length = (v: Vector): number => Math.hypot(...v);

export const scaled = (v: Vector, factor: number): Vector => vector((i) => factor * v[i]);

export const unit = (v: Vector): Vector => scaled(v, 1 / length(v));

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Two unit vectors that make a right-handed frame with n. For n along z they are x and y. */
export function tangents(n: Vector): [Vector, Vector] {
  const first = unit(cross(Math.abs(n[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], n));
  return [first, cross(n, first)];
}

export function largest(values: ArrayLike<number>): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) most = Math.max(most, values[i]);
  return most;
}

/** The polynomial through the points (x, y), at `at`. */
export function extrapolated(x: readonly number[], y: readonly number[], at = 0): number {
  const basis = (i: number): number => x.reduce((all, xj, j) => (j === i ? all : (all * (at - xj)) / (x[i] - xj)), 1);
  return y.reduce((sum, value, i) => sum + value * basis(i), 0);
}

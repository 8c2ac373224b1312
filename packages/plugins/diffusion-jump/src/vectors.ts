import type { Vector } from '@spindrift/core';

export const ZERO: Vector = [0, 0, 0];
export const Z: Vector = [0, 0, 1];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, factor: number): Vector => [factor * a[0], factor * a[1], factor * a[2]];
export const unit = (a: Vector): Vector => scaled(a, 1 / length(a));

/** a + factor·b */
export function plus(a: Vector, factor: number, b: Vector): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export const areParallel = (a: Vector, b: Vector): boolean => length(cross(a, b)) <= 1e-12 * length(a) * length(b);

export type Frame = readonly [x: Vector, y: Vector, z: Vector];

/** A right-handed frame about the unit vector z, with `towards` in its xz plane. */
export function frameAbout(z: Vector, towards: Vector = z): Frame {
  const other: Vector = Math.abs(z[0]) < 0.8 ? [1, 0, 0] : [0, 1, 0];
  const y = unit(cross(z, areParallel(z, towards) ? other : towards));
  return [cross(y, z), y, z];
}

export const intoFrame = ([x, y, z]: Frame, a: Vector): Vector => [dot(x, a), dot(y, a), dot(z, a)];
export const outOfFrame = ([x, y, z]: Frame, a: Vector): Vector => plus(plus(scaled(x, a[0]), a[1], y), a[2], z);

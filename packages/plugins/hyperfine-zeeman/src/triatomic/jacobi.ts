/** Jacobi coordinates: r from nucleus 2 to 3 along z, R from their centre of mass to nucleus 1, and the angle θ. */
import { vectorOf, type Tensor, type Vector } from '@spindrift/core';
import { frameOf, lengthOf, plus } from '../geometry.js';

export type Shape = readonly [r: number, R: number, theta: number];
/** In electron masses. */
export type Masses = readonly number[];

export const reducedMasses = ([a, b, c]: Masses): [number, number] => [(b * c) / (b + c), (a * (b + c)) / (a + b + c)];

/** In the body frame, with nucleus 1 at positive x. */
export function positionsOf([r, R, theta]: Shape, [, b, c]: Masses): Vector[] {
  return [
    [R * Math.sin(theta), 0, R * Math.cos(theta)],
    [0, 0, (-r * c) / (b + c)],
    [0, 0, (r * b) / (b + c)],
  ];
}

/** r₁₂, r₁₃ and r₂₃. */
export function distancesOf([r, R, theta]: Shape, [, b, c]: Masses): [number, number, number] {
  const [x, z] = [R * Math.sin(theta), R * Math.cos(theta)];
  return [Math.sqrt(x * x + (z + (r * c) / (b + c)) ** 2), Math.sqrt(x * x + (z - (r * b) / (b + c)) ** 2), r];
}

/** The shape of any three positions, and the axes of their body frame. */
export function embedding(
  [first, second, third]: readonly Vector[],
  [, b, c]: Masses,
): { shape: Shape; frame: Tensor } {
  const r = plus(third, second, -1);
  const R = vectorOf((i) => first[i] - (b * second[i] + c * third[i]) / (b + c));
  const cosine = (r[0] * R[0] + r[1] * R[1] + r[2] * R[2]) / (lengthOf(r) * lengthOf(R) || 1);
  return { shape: [lengthOf(r), lengthOf(R), Math.acos(Math.max(-1, Math.min(1, cosine)))], frame: frameOf(r, R) };
}

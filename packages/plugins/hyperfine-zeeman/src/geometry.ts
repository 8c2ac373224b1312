import { cross, dot, tensorOf, vectorOf, type Tensor, type Vector } from '@spindrift/core';

export const plus = (a: Vector, b: Vector, factor = 1): Vector => vectorOf((i) => a[i] + factor * b[i]);
export const lengthOf = (a: Vector): number => Math.sqrt(dot(a, a));

export function unit(a: Vector): Vector {
  const length = lengthOf(a);
  return vectorOf((i) => a[i] / length);
}

/** The columns are the axes of the frame that has z along the first vector, and the second at positive x. */
export function frameOf(along: Vector, towards: Vector): Tensor {
  const z = unit(along);
  const y = unit(cross(z, towards));
  const axes = [cross(y, z), y, z];
  return tensorOf((i, axis) => axes[axis][i]);
}

/** Three components or nine, from the frame with these axes to the one that they are written in. */
export function turned(frame: Tensor, own: readonly number[]): number[] {
  const along = (i: number, at: number, step: number, from: readonly number[]): number =>
    frame[i][0] * from[at] + frame[i][1] * from[at + step] + frame[i][2] * from[at + 2 * step];
  if (own.length === 3) return own.map((_, i) => along(i, 0, 1, own));
  const half = own.map((_, at) => along(at % 3, at - (at % 3), 1, own));
  return own.map((_, at) => along(Math.floor(at / 3), at % 3, 3, half));
}

/** r₁₂ and r₁₃ in bohr, and the angle between them in radians. */
export type Valence = readonly [number, number, number];

export function valenceOf([apex, second, third]: readonly Vector[]): Valence {
  const [a, b] = [plus(second, apex, -1), plus(third, apex, -1)];
  return [lengthOf(a), lengthOf(b), Math.atan2(lengthOf(cross(a, b)), dot(a, b))];
}

/** z = unit(û₁₂ + û₁₃), y = unit(û₁₂ − û₁₃), x = y × z. */
export function bisectorFrame([apex, second, third]: readonly Vector[]): Tensor {
  const [a, b] = [unit(plus(second, apex, -1)), unit(plus(third, apex, -1))];
  return frameOf(plus(a, b), cross(plus(a, b, -1), plus(a, b)));
}

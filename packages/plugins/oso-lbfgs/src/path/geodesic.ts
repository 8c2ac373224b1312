import { cross, dot, vectorOf, type Vector } from '@spindrift/core';

/** Spins this near to opposite have no great circle of their own, only one of rounding and loose convergence. */
const OPPOSITE = 1e-3;

/** The rotation vector that takes each spin of `from` to `to`. Both have three numbers for each site. */
export function rotationsBetween(from: Float64Array, to: Float64Array): Float64Array {
  const rotations = new Float64Array(from.length);
  let shared: Vector | undefined;
  for (let at = 0; at < from.length; at += 3) {
    const [a, b] = [vectorOf((x) => from[at + x]), vectorOf((x) => to[at + x])];
    let axis = cross(a, b);
    const angle = Math.atan2(Math.hypot(...axis), dot(a, b));
    if (Math.PI - angle < OPPOSITE) {
      // All opposite spins turn about one axis, as far as it is perpendicular to them.
      const own = cross(a, Math.abs(a[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
      axis = cross(a, cross((shared ??= own), a));
      if (Math.hypot(...axis) < 0.1) axis = own;
    }
    const length = Math.hypot(...axis);
    if (length > 0) for (let x = 0; x < 3; x++) rotations[at + x] = (axis[x] * angle) / length;
  }
  return rotations;
}

/** √Σ angle² between two states that are planes of `stride` numbers. */
export function distanceBetween(a: Float64Array, b: Float64Array, stride: number): number {
  let sum = 0;
  for (let x = 0, y = stride, z = 2 * stride; x < stride; x++, y++, z++) {
    const chord = (a[x] - b[x]) ** 2 + (a[y] - b[y]) ** 2 + (a[z] - b[z]) ** 2;
    // The series of (2·asin(c/2))² in c² is good to 1e-12 here.
    if (chord < 0.02) sum += chord * (1 + chord * (1 / 12 + chord * (1 / 90 + chord / 560)));
    else sum += 4 * Math.asin(Math.min(1, Math.sqrt(chord) / 2)) ** 2;
  }
  return Math.sqrt(sum);
}

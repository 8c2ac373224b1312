import Delaunator from 'delaunator';

export type Point = readonly number[];

export const inner = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const outer = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export function unit(a: Point): Point {
  const length = Math.sqrt(inner(a, a));
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** Of the triangle of three unit vectors; positive if they run anticlockwise as seen from outside. */
export function solidAngle(a: readonly number[], b: readonly number[], c: readonly number[]): number {
  return 2 * Math.atan2(inner(a, outer(b, c)), 1 + inner(a, b) + inner(b, c) + inner(c, a));
}

/**
 * The anticlockwise faces of the convex hull of distinct unit vectors: the Delaunay triangles of their stereographic
 * projection from the last one, which is joined to the rim.
 */
export function convexHull(points: readonly Point[]): number[][] {
  const last = points.length - 1;
  const pole = points[last];
  const east = unit(outer(pole, Math.abs(pole[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const north = outer(pole, east);
  const plane = points
    .slice(0, last)
    .flatMap((p) => [east, north].map((axis) => inner(p, axis) / (1 - inner(p, pole))));
  const { triangles, hull } = new Delaunator(Float64Array.from(plane));
  const faces = Array.from({ length: triangles.length / 3 }, (_, t) => [...triangles.subarray(3 * t, 3 * t + 3)]);
  hull.forEach((corner, i) => faces.push([hull[(i + 1) % hull.length], corner, last]));
  return faces;
}

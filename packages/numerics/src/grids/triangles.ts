import { orientationGrid } from './grid.js';
import { convexHull, solidAngle, unit, type Point } from './hull.js';
import type { GridSpec } from './spec.js';

export interface SphericalTriangle {
  readonly corners: readonly (readonly number[])[];
  readonly solidAngle: number;
}

function triangleOf(a: Point, b: Point, c: Point): SphericalTriangle {
  return { corners: [a, b, c], solidAngle: Math.abs(solidAngle(a, b, c)) };
}

/** Four triangles, by the midpoints of the edges. */
export function splitTriangle({ corners: [a, b, c] }: SphericalTriangle): SphericalTriangle[] {
  const [ab, bc, ca] = [
    [a, b],
    [b, c],
    [c, a],
  ].map(([p, q]) => unit(p.map((x, k) => x + q[k])));
  return [triangleOf(a, ab, ca), triangleOf(ab, b, bc), triangleOf(ca, bc, c), triangleOf(ab, bc, ca)];
}

function regularMesh({ kind, size }: GridSpec): SphericalTriangle[] {
  const triangles: SphericalTriangle[] = [];
  for (let octant = 0; octant < 8; octant++) {
    const at = (j: number, k: number): Point => {
      const [theta, phi] = [(Math.PI * j) / (2 * size), j && (Math.PI * k) / (2 * j)];
      const point =
        kind === 'asg'
          ? unit([j - k, k, size - j])
          : [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
      return point.map((x, axis) => (octant & (1 << axis) ? -x : x));
    };
    for (let j = 0; j < size; j++)
      for (let k = 0; k <= j; k++) {
        triangles.push(triangleOf(at(j, k), at(j + 1, k), at(j + 1, k + 1)));
        if (k < j) triangles.push(triangleOf(at(j, k), at(j + 1, k + 1), at(j, k + 1)));
      }
  }
  return triangles;
}

/** Triangles on the points of a grid and their mirror images. They cover the sphere, whatever the `region`. */
export function gridTriangles(spec: GridSpec): SphericalTriangle[] {
  if (spec.form === 'closed' && (spec.kind === 'sophe' || spec.kind === 'asg')) return regularMesh(spec);
  const { directions, weights } = orientationGrid({ ...spec, region: 'sphere' });
  const all = Array.from(weights, (_, i) => [...directions.subarray(3 * i, 3 * i + 3)]);
  const points = [...new Map(all.map((p) => [p.map((x) => Math.round(1e9 * x)).join(), p])).values()];
  return convexHull(points).map(([a, b, c]) => triangleOf(points[a], points[b], points[c]));
}

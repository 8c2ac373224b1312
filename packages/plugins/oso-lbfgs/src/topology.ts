/** Q = (1/2π) Σ atan2(a·(b × c), 1 + a·b + b·c + c·a) over triangles (Berg and Lüscher 1981). */
import { cross, dot, forEachBond, shells, type Lattice } from '@spindrift/core';
import Delaunator from 'delaunator';

type Corner = readonly [basis: number, i: number, j: number];

/** The cells on each side that are triangulated with the one in the middle. */
const MARGIN = 3;
/** Breaks the ties of points on one circle, alike in every cell, and against the diagonal from (0, 0) to (1, 1). */
const SHEAR = 1e-5;

/** The triangles of one cell, counter-clockwise seen from +z. */
function trianglesOf({ vectors: [a, b], basis }: Lattice): Corner[][] {
  const normal = cross(a, b);
  const [length, area] = [Math.hypot(...a), Math.hypot(...normal)];
  const turned = (corners: Corner[], isCounterClockwise: boolean): Corner[] =>
    isCounterClockwise === normal[2] >= 0 ? corners : corners.reverse();
  if (basis.length === 1) {
    const corners =
      dot(a, b) < -1e-9 * area
        ? [
            [0, 1, 3],
            [0, 3, 2],
          ]
        : [
            [0, 1, 2],
            [1, 3, 2],
          ];
    return corners.map((three) =>
      turned(
        three.map((n): Corner => [0, n & 1, n >> 1]),
        true,
      ),
    );
  }

  // Coordinates along a and b. Of sites above each other, the first stands for all.
  const duals = [cross(b, normal), cross(normal, a)];
  const sites = basis.map((site) => duals.map((dual) => dot(site, dual) / area ** 2));
  const isAbove = (p: number[], q: number[]): boolean =>
    p.every((x, d) => Math.abs(x - q[d] - Math.round(x - q[d])) < 1e-6);
  const points: { corner: Corner; u: number; v: number }[] = [];
  sites.forEach((site, index) => {
    if (sites.findIndex((other) => isAbove(site, other)) < index) return;
    const [i0, j0] = site.map((x) => -Math.floor(x));
    for (let i = i0 - MARGIN; i <= i0 + MARGIN; i++)
      for (let j = j0 - MARGIN; j <= j0 + MARGIN; j++)
        points.push({ corner: [index, i, j], u: site[0] + i, v: site[1] + j });
  });
  const plane = points.flatMap(({ u, v }) => [
    u * length + v * (dot(a, b) / length + SHEAR * length),
    (v * area) / length,
  ]);
  const { triangles } = new Delaunator(plane);
  const found: Corner[][] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [p, q, r] = [0, 1, 2].map((n) => points[triangles[at + n]]);
    if ([p.u + q.u + r.u, p.v + q.v + r.v].some((sum) => Math.floor(sum / 3 + 1e-7) !== 0)) continue;
    const three = [p.corner, q.corner, r.corner];
    const [i0, j0] = [1, 2].map((d) => Math.min(...three.map((corner) => corner[d])));
    const corners = three.map(([index, i, j]): Corner => [index, i - i0, j - j0]);
    found.push(turned(corners, (q.u - p.u) * (r.v - p.v) > (q.v - p.v) * (r.u - p.u)));
  }
  return found;
}

const product = (e: Float64Array, i: number, j: number): number =>
  e[i] * e[j] + e[i + 1] * e[j + 1] + e[i + 2] * e[j + 2];

/** The charge of each layer, and each cell's share, divided among its sites. */
export function chargeOf(lattice: Lattice, e: Float64Array): { layers: Float64Array; density: Float64Array } {
  const { size, periodic } = lattice;
  const [n1, n2, n3] = size;
  const sites = lattice.basis.length;
  const [layers, density] = [new Float64Array(n3), new Float64Array(e.length / 3)];
  for (const corners of trianglesOf(lattice)) {
    const [end1, end2] = [0, 1].map(
      (d) => size[d] - (periodic[d] ? 0 : Math.max(...corners.map((corner) => corner[d + 1]))),
    );
    // A corner's place in `e` is that of its row plus that along the row.
    const [alongA, alongB, alongC] = corners.map(([site, shift]) =>
      Int32Array.from({ length: end1 }, (_, i) => 3 * (site + sites * ((i + shift) % n1))),
    );
    for (let k = 0; k < n3; k++) {
      for (let j = 0; j < end2; j++) {
        const [rowA, rowB, rowC] = corners.map((corner) => 3 * sites * n1 * (((j + corner[2]) % n2) + n2 * k));
        for (let i = 0; i < end1; i++) {
          const a = rowA + alongA[i];
          const b = rowB + alongB[i];
          const c = rowC + alongC[i];
          const volume =
            e[a] * (e[b + 1] * e[c + 2] - e[b + 2] * e[c + 1]) +
            e[a + 1] * (e[b + 2] * e[c] - e[b] * e[c + 2]) +
            e[a + 2] * (e[b] * e[c + 1] - e[b + 1] * e[c]);
          // This skips vacancies, and spins in one plane, whose ±π would have no sign.
          if (volume === 0) continue;
          const charge = Math.atan2(volume, 1 + product(e, a, b) + product(e, b, c) + product(e, c, a)) / (2 * Math.PI);
          layers[k] += charge;
          for (let site = 0; site < sites; site++) density[site + sites * (i + n1 * (j + n2 * k))] += charge / sites;
        }
      }
    }
  }
  return { layers, density };
}

/** How many pairs of the first shell differ by more than 90°. */
export function roughPairs(lattice: Lattice, e: Float64Array): number {
  let count = 0;
  for (const bonds of shells(lattice, 1).flat())
    forEachBond(lattice, bonds, (i, j) => void (product(e, 3 * i, 3 * j) < -1e-12 && count++));
  return count;
}

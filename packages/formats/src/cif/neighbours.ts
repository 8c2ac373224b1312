import { applied, cross, dot, JobError, transposed, vectorOf, type Vector } from '@spindrift/core';
import type { Crystal, CrystalSite } from './crystal.js';

export interface Neighbour {
  readonly site: CrystalSite;
  /** From the centre, in Å. */
  readonly position: Vector;
}

/** In Å. Files round a third to 0.333. */
const SAME_PLACE = 0.05;
const MOST_NEIGHBOURS = 200_000;

/** All atoms within `cutoff` Å of a site, except those that share its place. */
export function neighboursOf({ cell, operations, sites }: Crystal, centre: CrystalSite, cutoff: number): Neighbour[] {
  const axes = transposed(cell);
  const wrapped = (a: Vector, b: Vector): Vector => vectorOf((i) => a[i] - b[i] - Math.round(a[i] - b[i]));
  const atoms = sites.flatMap((site) => {
    const images: Vector[] = [];
    for (const rows of operations) {
      const image = vectorOf((i) => site.fractional.reduce((sum, x, j) => sum + rows[i][j] * x, rows[i][3]));
      if (images.every((other) => Math.hypot(...applied(axes, wrapped(image, other))) > SAME_PLACE)) images.push(image);
    }
    return images.map((image) => ({ site, offset: wrapped(image, centre.fractional) }));
  });
  const volume = dot(cell[0], cross(cell[1], cell[2]));
  const expected = (atoms.length * 4.19 * cutoff ** 3) / volume;
  if (expected > MOST_NEIGHBOURS)
    throw new JobError([], `takes in about ${expected.toPrecision(2)} atoms; at most ${MOST_NEIGHBOURS} are summed`);
  const reach = vectorOf((i) => (cutoff * Math.hypot(...cross(cell[(i + 1) % 3], cell[(i + 2) % 3]))) / volume);
  const neighbours: Neighbour[] = [];
  for (const { site, offset } of atoms) {
    const [first, second, third] = offset.map((x, i) => {
      const lowest = Math.ceil(-reach[i] - x);
      return Array.from({ length: Math.floor(reach[i] - x) - lowest + 1 }, (_, step) => x + lowest + step);
    });
    for (const a of first)
      for (const b of second)
        for (const c of third) {
          const position = applied(axes, [a, b, c]);
          const distance = Math.hypot(...position);
          if (distance > SAME_PLACE && distance <= cutoff) neighbours.push({ site, position });
        }
  }
  return neighbours;
}

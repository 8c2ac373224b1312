/** The pairs of a lattice, in classes that translations map onto themselves, so that none has to be listed. */
import { cross, dot, vectorOf, type Vector } from '../geometry.js';
import { addressOf, separation, type Lattice } from './lattice.js';

/** In every cell, a bond from one basis site to another in the cell at `offset`, unless that is past an open edge. */
export interface Bonds {
  readonly from: number;
  readonly to: number;
  readonly offset: Vector;
  /** It goes half way round, so each pair comes from both of its ends, and only the one from the lower site counts. */
  readonly isHalved: boolean;
}

export interface Image {
  readonly offset: Vector;
  readonly distance: number;
  /** Another periodic image is as near. */
  readonly isTied: boolean;
}

export type NearestBonds = Bonds & Image;

/** Distances closer than this, relatively, are the same: users write √3/2 to six digits. */
const SAME = 1e-5;

export function forEachBond(lattice: Lattice, bonds: Bonds, visit: (from: number, to: number) => void): void {
  const { size, periodic, basis } = lattice;
  const { from, to, offset, isHalved } = bonds;
  const first = vectorOf((d) => (periodic[d] ? 0 : Math.max(0, -offset[d])));
  const end = vectorOf((d) => (periodic[d] ? size[d] : Math.min(size[d], size[d] - offset[d])));
  const shift = vectorOf((d) => modulo(offset[d], size[d]));
  for (let n3 = first[2]; n3 < end[2]; n3++) {
    for (let n2 = first[1]; n2 < end[1]; n2++) {
      const row = size[0] * (n2 + size[1] * n3);
      const otherRow = size[0] * (((n2 + shift[1]) % size[1]) + size[1] * ((n3 + shift[2]) % size[2]));
      for (let n1 = first[0]; n1 < end[0]; n1++) {
        const i = from + basis.length * (n1 + row);
        const j = to + basis.length * (((n1 + shift[0]) % size[0]) + otherRow);
        if (!isHalved || i < j) visit(i, j);
      }
    }
  }
}

export function bondCount({ size, periodic }: Lattice, { offset, isHalved }: Bonds): number {
  const [a, b, c] = vectorOf((d) => (periodic[d] ? size[d] : Math.max(0, size[d] - Math.abs(offset[d]))));
  return (a * b * c) / (isHalved ? 2 : 1);
}

function modulo(n: number, period: number): number {
  return ((n % period) + period) % period;
}

/** For each direction, the most cells that one unit of length can cross. */
function cellsPerLength({ vectors }: Lattice): Vector {
  return vectorOf((d) => {
    const normal = cross(vectors[(d + 1) % 3], vectors[(d + 2) % 3]);
    return Math.hypot(...normal) / Math.abs(dot(normal, vectors[d]));
  });
}

/** Finds the shortest of the periodic images of a bond. Among equals, the offset that is given wins. */
function imageFinder(lattice: Lattice): (from: number, to: number, offset: Vector) => Image {
  const { size, periodic } = lattice;
  const density = cellsPerLength(lattice);
  const length = (r: Vector): number => Math.sqrt(dot(r, r));
  return (from, to, offset) => {
    let best = { offset, distance: length(separation(lattice, from, to, offset)), isTied: false };
    const radius = best.distance * (1 + SAME) + length(separation(lattice, from, to, [0, 0, 0]));
    const [least, most] = [-1, 1].map((side) =>
      vectorOf((d) => (periodic[d] ? side * Math.floor((radius * density[d] - side * offset[d]) / size[d]) : 0)),
    );
    for (let m3 = least[2]; m3 <= most[2]; m3++) {
      for (let m2 = least[1]; m2 <= most[1]; m2++) {
        for (let m1 = least[0]; m1 <= most[0]; m1++) {
          if (m1 === 0 && m2 === 0 && m3 === 0) continue;
          const other: Vector = [offset[0] + m1 * size[0], offset[1] + m2 * size[1], offset[2] + m3 * size[2]];
          const distance = length(separation(lattice, from, to, other));
          if (distance < best.distance * (1 - 1e-12)) best = { offset: other, distance, isTied: false };
          else if (distance <= best.distance * (1 + 1e-12)) best.isTied = true;
        }
      }
    }
    return best;
  };
}

/** r_j − r_i, to the nearest periodic image of j. */
export function pairSeparation(lattice: Lattice, i: number, j: number): Vector {
  const [a, b] = [addressOf(lattice, i), addressOf(lattice, j)];
  const direct = vectorOf((d) => b.cell[d] - a.cell[d]);
  return separation(lattice, a.index, b.index, imageFinder(lattice)(a.index, b.index, direct).offset);
}

/** Every pair once, at its shortest distance, among those that are at most `reach` cells apart in each direction. */
export function everyPair(lattice: Lattice, reach = Infinity): NearestBonds[] {
  const { size, periodic, basis } = lattice;
  const nearest = imageFinder(lattice);
  const ranges = [0, 1, 2].map((d) => {
    const [below, above] = periodic[d] ? [(size[d] - 1) >> 1, size[d] >> 1] : [size[d] - 1, size[d] - 1];
    const first = -Math.min(below, reach);
    return Array.from({ length: Math.min(above, reach) - first + 1 }, (_, n) => first + n);
  });
  const found: NearestBonds[] = [];
  const add = (offset: Vector): void => {
    // The same pairs, seen from their other ends, have the opposite offset; the larger of the two is kept.
    const opposite = vectorOf((d) => (periodic[d] && 2 * offset[d] === size[d] ? offset[d] : -offset[d]));
    const order = offset[0] - opposite[0] || offset[1] - opposite[1] || offset[2] - opposite[2];
    if (order < 0) return;
    const isOwnCell = offset.every((n) => n === 0);
    for (let from = 0; from < basis.length; from++) {
      for (let to = order > 0 ? 0 : from + Number(isOwnCell); to < basis.length; to++)
        found.push(oriented(lattice, { from, to, isHalved: order === 0 && from === to, ...nearest(from, to, offset) }));
    }
  };
  for (const n3 of ranges[2]) for (const n2 of ranges[1]) for (const n1 of ranges[0]) add([n1, n2, n3]);
  return found;
}

/** A bond runs so that the first non-zero component of r_to − r_from is positive. */
function oriented(lattice: Lattice, bonds: NearestBonds): NearestBonds {
  const { from, to, offset, distance } = bonds;
  const leading = separation(lattice, from, to, offset).find((x) => Math.abs(x) > SAME * distance) ?? 0;
  return leading > 0 ? bonds : { ...bonds, from: to, to: from, offset: vectorOf((d) => 0 - offset[d]) };
}

/** The pairs at each of the `count` smallest distances, or at fewer if the lattice has no more. */
export function shells(lattice: Lattice, count: number): NearestBonds[][] {
  const density = Math.max(...cellsPerLength(lattice));
  const span = 2 * Math.max(...lattice.basis.map((site) => Math.hypot(...site)));
  for (let reach = 2; ; reach *= 2) {
    const found: NearestBonds[][] = [];
    for (const bonds of everyPair(lattice, reach).sort((a, b) => a.distance - b.distance)) {
      const last = found.at(-1);
      if (last && bonds.distance <= last[0].distance * (1 + SAME)) last.push(bonds);
      else found.push([bonds]);
    }
    const isComplete = found.length >= count && (found[count - 1][0].distance + span) * density <= reach;
    if (isComplete || reach >= Math.max(...lattice.size)) return found.slice(0, count);
  }
}

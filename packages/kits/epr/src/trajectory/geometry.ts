/** Geometry on atoms that are stored as x, y, z, one after another. */
import { embeddedLinearAlgebra, realMatrix } from '@spindrift/numerics';

type Triple = readonly [number, number, number];

const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

function unit(a: Triple): Triple {
  const length = Math.sqrt(dot(a, a));
  return [a[0] / length, a[1] / length, a[2] / length];
}

function bond(positions: Float64Array, from: number, to: number): Triple {
  const [a, b] = [3 * from, 3 * to];
  return [positions[b] - positions[a], positions[b + 1] - positions[a + 1], positions[b + 2] - positions[a + 2]];
}

export function distance(positions: Float64Array, from: number, to: number): number {
  return Math.hypot(...bond(positions, from, to));
}

/** A periodic cell of any shape. One without volume has no images. */
export class Cell {
  readonly #edges: readonly Triple[];
  readonly #duals: readonly Triple[];
  /** No image is nearer than a bond shorter than the root of this. */
  readonly #safe: number;

  constructor(box: Float64Array) {
    const [a, b, c] = [0, 3, 6].map((at): Triple => [box[at], box[at + 1], box[at + 2]]);
    const volume = dot(a, cross(b, c));
    // Programs write a cell of 1 Å where there is none.
    this.#edges = Math.abs(volume) > 2e-30 ? [a, b, c] : [];
    this.#duals = [cross(b, c), cross(c, a), cross(a, b)].map(([x, y, z]) => [x / volume, y / volume, z / volume]);
    this.#safe = this.#edges.length > 0 ? 0.25 / Math.max(...this.#duals.map((dual) => dot(dual, dual))) : Infinity;
  }

  /** Moves an atom to its image nearest to another. */
  bringNear(positions: Float64Array, atom: number, anchor: number): void {
    const given = bond(positions, anchor, atom);
    if (dot(given, given) < this.#safe) return;
    const cells = this.#duals.map((dual) => Math.round(dot(dual, given)));
    const [a, b, c] = this.#edges;
    let best = given;
    for (let n = 0; n < 27; n++) {
      const [i, j, k] = [
        cells[0] + (n % 3) - 1,
        cells[1] + (Math.floor(n / 3) % 3) - 1,
        cells[2] + Math.floor(n / 9) - 1,
      ];
      const along = (axis: number): number => given[axis] - i * a[axis] - j * b[axis] - k * c[axis];
      const image: Triple = [along(0), along(1), along(2)];
      if (dot(image, image) < dot(best, best)) best = image;
    }
    for (let axis = 0; axis < 3; axis++) positions[3 * atom + axis] = positions[3 * anchor + axis] + best[axis];
  }
}

/** By rows, with x along N→O and z normal to the ring as its columns. */
export function labelFrame(positions: Float64Array, [N, O, C1, C2]: readonly number[]): number[] {
  const [x, first, second] = [O, C1, C2].map((atom) => unit(bond(positions, N, atom)));
  const [u, v] = [cross(first, x), cross(x, second)];
  const z = unit([u[0] + v[0], u[1] + v[1], u[2] + v[2]]);
  const y = cross(z, x);
  return [x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]];
}

/** With the sign of IUPAC. */
export function dihedral(positions: Float64Array, [a, b, c, d]: readonly number[]): number {
  const [first, axis, last] = [bond(positions, a, b), bond(positions, b, c), bond(positions, c, d)];
  const normal = cross(axis, last);
  return Math.atan2(Math.sqrt(dot(axis, axis)) * dot(first, normal), dot(cross(first, axis), normal));
}

/** By rows. The quaternion need not have norm 1. */
export function quaternionMatrix([w, x, y, z]: readonly number[]): number[] {
  const s = 2 / (w * w + x * x + y * y + z * z);
  // prettier-ignore
  return [
    1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y),
    s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x),
    s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y),
  ];
}

/** The first `count` atoms, seen from their centre. */
export function centred(positions: Float64Array, count: number): Float64Array {
  const centre = [0, 0, 0];
  for (let i = 0; i < 3 * count; i++) centre[i % 3] += positions[i] / count;
  return positions.slice(0, 3 * count).map((value, i) => value - centre[i % 3]);
}

/** The proper rotation that best lays points on a centred reference (Horn 1987), by rows. */
export function superposition(points: Float64Array, reference: Float64Array): number[] {
  const sums = new Float64Array(9);
  for (let at = 0; at < reference.length; at += 3)
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sums[3 * i + j] += points[at + i] * reference[at + j];
  const size = Math.hypot(...sums) || 1;
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = sums.map((sum) => sum / size);
  // prettier-ignore
  const { data } = embeddedLinearAlgebra.eigenHermitian(realMatrix(4, 4, Float64Array.of(
    xx + yy + zz, yz - zy, zx - xz, xy - yx,
    yz - zy, xx - yy - zz, xy + yx, zx + xz,
    zx - xz, xy + yx, yy - xx - zz, yz + zy,
    xy - yx, zx + xz, yz + zy, zz - xx - yy,
  ))).vectors;
  return quaternionMatrix([data[3], data[7], data[11], data[15]]);
}

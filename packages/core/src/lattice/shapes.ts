/** The named lattices and polyhedra, all with nearest neighbours at 1, except `fcc` and `bcc`, whose cube has edge 1. */
import { vectorOf, type Tensor, type Vector } from '../geometry.js';

export interface Shape {
  /** How many entries `size` needs; 0 for a polyhedron. */
  readonly dimensions: number;
  readonly vectors: Tensor;
  /** Cartesian. */
  readonly basis: readonly Vector[];
}

const ROOT3 = Math.sqrt(3);
const GOLDEN = (1 + Math.sqrt(5)) / 2;
const [ORIGIN, X, Y, Z]: Vector[] = [0, 1, 2, 3].map((index) => vectorOf((axis) => Number(axis + 1 === index)));

/** Cyclic permutations of the seeds with every choice of signs, scaled to edge 1 and sorted by x, then y, then z. */
function polyhedron(seeds: readonly Vector[], signs: 'any' | 'even' = 'any'): Shape {
  const vertices = new Map<string, Vector>();
  for (const seed of seeds) {
    for (let choice = 0; choice < 24; choice++) {
      const sign = (axis: number): number => ((choice >> axis) & 1 ? -1 : 1);
      if (signs === 'even' && sign(0) * sign(1) * sign(2) < 0) continue;
      const vertex = vectorOf((axis) => sign(axis) * seed[(axis + (choice >> 3)) % 3] + 0);
      vertices.set(vertex.join(), vertex);
    }
  }
  const [first, ...others] = [...vertices.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  const edge = Math.min(...others.map((vertex) => Math.hypot(...vectorOf((axis) => vertex[axis] - first[axis]))));
  const basis = [first, ...others].map((vertex) => vectorOf((axis) => vertex[axis] / edge));
  return { dimensions: 0, vectors: [X, Y, Z], basis };
}

// prettier-ignore
export const SHAPES = {
  chain: (): Shape => ({ dimensions: 1, vectors: [X, Y, Z], basis: [ORIGIN] }),
  square: (): Shape => ({ dimensions: 2, vectors: [X, Y, Z], basis: [ORIGIN] }),
  cubic: (): Shape => ({ dimensions: 3, vectors: [X, Y, Z], basis: [ORIGIN] }),
  triangular: (): Shape => ({ dimensions: 2, vectors: [X, [0.5, ROOT3 / 2, 0], Z], basis: [ORIGIN] }),
  honeycomb: (): Shape => ({ dimensions: 2, vectors: [[ROOT3, 0, 0], [ROOT3 / 2, 1.5, 0], Z], basis: [ORIGIN, [ROOT3 / 2, 0.5, 0]] }),
  kagome: (): Shape => ({ dimensions: 2, vectors: [[2, 0, 0], [1, ROOT3, 0], Z], basis: [ORIGIN, X, [0.5, ROOT3 / 2, 0]] }),
  fcc: (): Shape => ({ dimensions: 3, vectors: [[0.5, 0, 0.5], [0.5, 0.5, 0], [0, 0.5, 0.5]], basis: [ORIGIN] }),
  bcc: (): Shape => ({ dimensions: 3, vectors: [[0.5, 0.5, -0.5], [-0.5, 0.5, -0.5], [0.5, -0.5, -0.5]], basis: [ORIGIN] }),
  tetrahedron: (): Shape => polyhedron([[1, 1, 1]], 'even'),
  octahedron: (): Shape => polyhedron([X]),
  cube: (): Shape => polyhedron([[1, 1, 1]]),
  icosahedron: (): Shape => polyhedron([[0, 1, GOLDEN]]),
  cuboctahedron: (): Shape => polyhedron([[0, 1, 1]]),
  'truncated-tetrahedron': (): Shape => polyhedron([[1, 1, 3]], 'even'),
  dodecahedron: (): Shape => polyhedron([[1, 1, 1], [0, GOLDEN, 1 / GOLDEN]]),
  icosidodecahedron: (): Shape => polyhedron([[0, 0, 2 * GOLDEN], [1, GOLDEN ** 2, GOLDEN]]),
};

import { z } from 'zod';
import { applied, cross, dot, transposed, vectorOf, type Tensor, type Vector } from '../geometry.js';
import { JobError } from '../job/error.js';
import type { Quantities } from '../job/quantities.js';
import { SHAPES, type Shape } from './shapes.js';

/** Like spins in a repeated cell. Site index = basis index + basis size × (n1 + L1 (n2 + L2 n3)). */
export interface Lattice {
  /** One row for each direction, in units of `constant`. */
  readonly vectors: Tensor;
  /** The sites of the cell, Cartesian. */
  readonly basis: readonly Vector[];
  readonly size: Vector;
  readonly periodic: readonly boolean[];
  readonly spin: number;
  /** In metres. */
  readonly constant?: number;
}

const NAMES = Object.keys(SHAPES) as (keyof typeof SHAPES)[];

function oneOrEach<Entry extends z.ZodType>(entry: Entry) {
  return z.union([entry, z.array(entry).min(1).max(3)]);
}

export function latticeSchema<Written>(words: Quantities<Written>) {
  return z
    .strictObject({
      shape: z.enum(NAMES).optional().describe('A lattice or a polyhedron'),
      vectors: z.array(words.vector('number')).length(3).optional().describe('In place of shape: the cell, by rows'),
      basis: z.array(words.vector('number')).min(1).max(1000).optional().describe('With vectors: fractional positions'),
      size: oneOrEach(z.int().min(1).max(1e7)).optional().describe('Cells in each direction'),
      periodic: oneOrEach(z.boolean()).default(false).describe('For all directions, or for each'),
      spin: z.number().positive().multipleOf(0.5).max(1000).default(0.5),
      constant: words
        .scalar('length', 'positive')
        .optional()
        .describe('The length that 1 stands for; dipolar needs it'),
    })
    .describe('Like spins on a lattice, in place of spins');
}

export type ParsedLattice = z.output<ReturnType<typeof latticeSchema>>;

function cellOf({ shape, vectors, basis }: ParsedLattice): Shape {
  if (shape && (vectors ?? basis))
    throw new JobError([vectors ? 'vectors' : 'basis'], 'stands in place of "shape"; give one of them');
  if (shape) return SHAPES[shape]();
  if (!vectors) throw new JobError(['shape'], 'is missing; give a shape such as chain, or "vectors"');
  const [a, b, c] = vectors;
  const box = Math.hypot(...a) * Math.hypot(...b) * Math.hypot(...c);
  if (!(Math.abs(dot(a, cross(b, c))) > 1e-6 * box))
    throw new JobError(['vectors'], 'must span a volume; for a plane, let the third row be [0, 0, 1]');
  const sites = basis ?? [[0, 0, 0]];
  const isWhole = (x: number): boolean => Math.abs(x - Math.round(x)) < 1e-9;
  sites.forEach((site, i) => {
    const twin = sites.findIndex((other) => other.every((x, axis) => isWhole(x - site[axis])));
    if (twin < i) throw new JobError(['basis', i], `is site ${twin} again, in this or another cell`);
  });
  return { dimensions: 1, vectors: [a, b, c], basis: sites.map((site) => applied(transposed([a, b, c]), site)) };
}

/** Refusals take a path below the key `lattice`. */
export function latticeOf(keys: ParsedLattice): Lattice {
  const { dimensions, vectors, basis } = cellOf(keys);
  const { shape, size, periodic, spin, constant } = keys;
  if (dimensions === 0 && (size !== undefined || periodic !== false))
    throw new JobError([size === undefined ? 'periodic' : 'size'], `has no meaning for the polyhedron ${shape}`);
  const cells = typeof size === 'number' ? Array<number>(dimensions).fill(size) : (size ?? []);
  if (cells.length < dimensions)
    throw new JobError(['size'], `needs the cells in each direction, as in [${Array(dimensions).fill(4).join(', ')}]`);
  const wraps = typeof periodic === 'boolean' ? cells.map(() => periodic) : periodic;
  if (wraps.length < cells.length)
    throw new JobError(['periodic'], `needs one value, or one for each of the ${cells.length} directions of "size"`);
  return {
    vectors,
    basis,
    size: vectorOf((direction) => cells[direction] ?? 1),
    periodic: [0, 1, 2].map((direction) => wraps[direction] ?? false),
    spin,
    constant,
  };
}

export function siteCount({ basis, size }: Lattice): number {
  return basis.length * size[0] * size[1] * size[2];
}

/** The basis index and the cell of a site. */
export function addressOf({ basis, size }: Lattice, site: number): { index: number; cell: Vector } {
  const n = Math.floor(site / basis.length);
  const [row, layer] = [Math.floor(n / size[0]), Math.floor(n / (size[0] * size[1]))];
  return { index: site % basis.length, cell: [n % size[0], row % size[1], layer] };
}

/** r_to − r_from, from a basis site to another in the cell at `offset`. */
export function separation({ vectors: [a, b, c], basis }: Lattice, from: number, to: number, offset: Vector): Vector {
  return vectorOf((x) => basis[to][x] - basis[from][x] + offset[0] * a[x] + offset[1] * b[x] + offset[2] * c[x]);
}

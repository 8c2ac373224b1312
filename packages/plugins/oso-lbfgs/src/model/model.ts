/** The energy of unit vectors on a lattice, as plain data in meV or natural units. */
import { applied, transposed, vectorOf, type Lattice, type Tensor, type Vector } from '@spindrift/core';

export const TERMS = ['exchange', 'dzyaloshinskii-moriya', 'anisotropy', 'field', 'dipolar', 'itinerant'] as const;
export type Term = (typeof TERMS)[number];

/** e_from·tensor·e_to in every cell. An anisotropy joins a site to itself. */
export interface Bond {
  readonly term: Term;
  readonly from: number;
  readonly to: number;
  readonly offset: Vector;
  readonly tensor: Tensor;
}

/** What does not repeat from cell to cell: two sites and nine numbers for a pair, or one and three for a field. */
export interface Listed {
  readonly term: Term;
  readonly form: 'pair' | 'field';
  readonly sites: Int32Array;
  readonly values: Float64Array;
}

export interface Itinerant {
  readonly level: number;
  readonly repulsion: number;
  readonly width: number;
  readonly hopping: readonly number[];
}

export interface Model {
  readonly lattice: Lattice;
  /** Of each basis site, in μB. */
  readonly moments: readonly number[];
  /** h of +h·e on each basis site, the applied field included. */
  readonly fields: readonly Vector[];
  readonly bonds: readonly Bond[];
  readonly listed: readonly Listed[];
  /** `strength` is μ0 μB²/(4π a³). */
  readonly dipolar?: { readonly strength: number; readonly images: Vector };
  readonly itinerant?: Itinerant;
}

export const cellCount = ({ size }: Lattice): number => size[0] * size[1] * size[2];
export const siteCount = (lattice: Lattice): number => lattice.basis.length * cellCount(lattice);

/** Adds −μ B·e, for μB·B given as an energy. */
export function inField(model: Model, field: Vector): Model {
  return { ...model, fields: model.fields.map((h, b) => vectorOf((axis) => h[axis] - model.moments[b] * field[axis])) };
}

/** The part of the model that is neither the FFT's nor itinerant, and belongs to one term. */
export function partOf({ lattice, moments, fields, bonds, listed }: Model, term: Term): Model {
  const isOwn = (entry: { term: Term }): boolean => entry.term === term;
  const kept = term === 'field' ? fields : fields.map((): Vector => [0, 0, 0]);
  return { lattice, moments, fields: kept, bonds: bonds.filter(isOwn), listed: listed.filter(isOwn) };
}

/** ∂E/∂e_from gains tensor·e_to. */
export type Link = Omit<Bond, 'term'>;

/** Each bond from both of its ends, merged and sorted by `from`. Periodic offsets lie from 0 to the size. */
export function linksOf({ lattice: { size, periodic }, bonds }: Model): Link[] {
  const links = new Map<string, Link>();
  const add = (from: number, to: number, cells: Vector, tensor: Tensor): void => {
    const offset = vectorOf((d) => (periodic[d] ? ((cells[d] % size[d]) + size[d]) % size[d] : cells[d] + 0));
    if (offset.some((n, d) => Math.abs(n) >= size[d])) return;
    const key = [from, to, offset].join();
    const known = links.get(key)?.tensor;
    const row = (i: number): Vector => vectorOf((j) => tensor[i][j] + (known?.[i][j] ?? 0));
    links.set(key, { from, to, offset, tensor: [row(0), row(1), row(2)] });
  };
  for (const { from, to, offset, tensor } of bonds) {
    add(from, to, offset, tensor);
    add(to, from, [-offset[0], -offset[1], -offset[2]], transposed(tensor));
  }
  return [...links.values()].filter(({ tensor }) => tensor.flat().some(Boolean)).sort((a, b) => a.from - b.from);
}

export const isOnSite = ({ from, to, offset }: Link): boolean => from === to && !offset.some(Boolean);

/** At least the largest factor by which a tensor stretches a vector: Gershgorin's bound for T·Tᵀ. */
export function stretchOf(tensor: Tensor): number {
  return Math.sqrt(Math.max(...tensor.map((row) => applied(tensor, row).reduce((sum, x) => sum + Math.abs(x), 0))));
}

/** The position of every site, three numbers each, in lattice constants. */
export function positionsOf(lattice: Lattice): Float64Array {
  const { basis, size, vectors } = lattice;
  const [a, b, c] = vectors;
  const positions = new Float64Array(3 * siteCount(lattice));
  let at = 0;
  for (let k = 0; k < size[2]; k++)
    for (let j = 0; j < size[1]; j++)
      for (let i = 0; i < size[0]; i++)
        for (const site of basis)
          for (let x = 0; x < 3; x++) positions[at++] = site[x] + i * a[x] + j * b[x] + k * c[x];
  return positions;
}

/**
 * Heisenberg exchange among multiplets that are coupled one after the other (Edmonds 1957, chapter 7). Two sites that a
 * reflection swaps are coupled first, which makes the reflection diagonal. No other permutation can be used, but there
 * is nothing to project or to orthogonalise, so this is the quickest way to a block that has no other.
 */
import { couplingMatrix, tensorOf } from '@spindrift/core';
import { range, realMatrix, total, type DenseMatrix } from '@spindrift/numerics';
import type { Block } from './blocks.js';
import type { Cluster } from './cluster.js';
import type { Permutation } from './symmetry/group.js';
import { areClose } from './terms.js';

/** ⟨S′‖T‖S⟩ between the multiplets of two spins, by rows; none if it is zero. */
type Vector = (to: number, from: number) => Float64Array | undefined;

/** Some sites, coupled. */
interface Part {
  /** For each spin, the sign of each multiplet under the reflection. */
  readonly signs: ReadonlyMap<number, readonly number[]>;
  readonly energy: (spin: number) => Float64Array;
  /** Σ_i J_ij S_i over its own sites i. */
  readonly fieldOn: (j: number) => Vector;
}

/** One site, or two that the reflection swaps. Each of its spins occurs once. */
interface Unit {
  readonly sites: readonly number[];
  readonly spins: readonly number[];
  sign(spin: number): number;
  energy(spin: number): number;
  /** ⟨to‖S_site‖from⟩, for its k-th site. */
  reduced(k: number, to: number, from: number): number;
}

const sign = (power: number): number => (power % 2 ? -1 : 1);
const between = (a: number, b: number): number[] => range(2 * Math.min(a, b) + 1).map((k) => Math.abs(a - b) + k);
const ownSpin = (s: number): number => Math.sqrt(s * (s + 1) * (2 * s + 1));

/** {a b c; 1 c′ b′}, where a couples with b and c, and with b′ and c′ (Edmonds 1957, table 5). */
function unitSixJ(a: number, b: number, c: number, c2: number, b2: number): number {
  if (Math.abs(c2 - c) > 1 || Math.abs(b2 - b) > 1 || b + b2 === 0 || c + c2 === 0) return 0;
  if (c2 > c) return unitSixJ(a, b2, c2, c, b);
  if (c2 === c && b2 !== b) return unitSixJ(a, c, b, b2, c2);
  const s = a + b + c;
  const around = (x: number): number => (x - 1) * x * (x + 1);
  const below = Math.sqrt(around(b + b2 + 1) * around(c + c2 + 1));
  if (c2 === c) return (-2 * sign(s) * (b * (b + 1) + c * (c + 1) - a * (a + 1))) / below;
  if (b2 < b) return (sign(s) * Math.sqrt(s * (s + 1) * (s - 2 * a - 1) * (s - 2 * a))) / below;
  if (b2 === b) return (sign(s) * Math.sqrt(2 * (s + 1) * (s - 2 * a) * (s - 2 * b) * (s - 2 * c + 1))) / below;
  return (sign(s) * Math.sqrt((s - 2 * b - 1) * (s - 2 * b) * (s - 2 * c + 1) * (s - 2 * c + 2))) / below;
}

/** The factor of ⟨a′‖T‖a⟩ in ⟨a′ b S′‖T‖a b S⟩. */
function onFirst(a2: number, a: number, b: number, to: number, from: number): number {
  return sign(a2 + b + from + 1) * Math.sqrt((2 * from + 1) * (2 * to + 1)) * unitSixJ(b, a2, to, from, a);
}

/** The factor of ⟨b′‖U‖b⟩ in ⟨a b′ S′‖U‖a b S⟩. */
function onSecond(a: number, b2: number, b: number, to: number, from: number): number {
  return sign(a + b + to + 1) * Math.sqrt((2 * from + 1) * (2 * to + 1)) * unitSixJ(a, b2, to, from, b);
}

function remembered<Value>(make: (key: number) => Value): (key: number) => Value {
  const known = new Map<number, Value>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key) as Value;
}

function unitOf(sites: readonly number[], s: number, J: readonly Float64Array[]): Unit {
  if (sites.length === 1) return { sites, spins: [s], sign: () => 1, energy: () => 0, reduced: () => ownSpin(s) };
  return {
    sites,
    spins: between(s, s),
    sign: (spin) => sign(2 * s - spin),
    energy: (spin) => J[sites[0]][sites[1]] * ((spin * (spin + 1)) / 2 - s * (s + 1)),
    reduced: (k, to, from) => ownSpin(s) * (k === 0 ? onFirst : onSecond)(s, s, s, to, from),
  };
}

/** The multiplets of one spin that come from the spins a of the part and b of the unit. */
interface Segment {
  readonly a: number;
  readonly b: number;
  readonly start: number;
  /** Which of the part's multiplets, out of how many. */
  readonly members: readonly number[];
  readonly all: number;
}

function segmentsOf(part: Part, unit: Unit, spin: number, parity?: number): { segments: Segment[]; size: number } {
  let size = 0;
  const segments = unit.spins.flatMap((b) =>
    between(b, spin).flatMap((a) => {
      const signs = part.signs.get(a) ?? [];
      const members = range(signs.length).filter((i) => signs[i] * unit.sign(b) !== -(parity ?? 0));
      size += members.length;
      return members.length > 0 ? [{ a, b, members, all: signs.length, start: size - members.length }] : [];
    }),
  );
  return { segments, size };
}

/** Adds a multiple of one of the part's matrices, or else of its identity. */
function add(
  into: Float64Array,
  width: number,
  row: Segment,
  column: Segment,
  factor: number,
  matrix?: Float64Array,
): void {
  const [rows, columns] = [row.members, column.members];
  for (let i = 0; i < rows.length && factor !== 0; i++) {
    const [to, from] = [(row.start + i) * width + column.start, rows[i] * column.all];
    if (!matrix) into[to + i] += factor;
    else for (let j = 0; j < columns.length; j++) into[to + j] += factor * matrix[from + columns[j]];
  }
}

function energyOf(part: Part, unit: Unit, spin: number, parity?: number): DenseMatrix {
  const { segments, size } = segmentsOf(part, unit, spin, parity);
  const matrix = realMatrix(size, size);
  for (const row of segments) {
    add(matrix.data, size, row, row, 1, part.energy(row.a));
    add(matrix.data, size, row, row, unit.energy(row.b));
    for (const column of segments) {
      const factor = sign(column.a + row.b + spin) * unitSixJ(spin, row.b, row.a, column.a, column.b);
      unit.sites.forEach((site, k) => {
        const field = factor === 0 ? undefined : part.fieldOn(site)(row.a, column.a);
        if (field) add(matrix.data, size, row, column, factor * unit.reduced(k, row.b, column.b), field);
      });
    }
  }
  return matrix;
}

function joined(part: Part, unit: Unit, J: readonly Float64Array[]): Part {
  const layout = remembered((spin) => segmentsOf(part, unit, spin));
  const spins = new Set([...part.signs.keys()].flatMap((a) => unit.spins.flatMap((b) => between(a, b))));
  const signsOf = (spin: number): number[] =>
    layout(spin).segments.flatMap(({ a, b }) => (part.signs.get(a) ?? []).map((own) => own * unit.sign(b)));
  const field = (j: number, to: number, from: number): Float64Array => {
    const { size } = layout(from);
    const matrix = new Float64Array(layout(to).size * size);
    for (const row of layout(to).segments) {
      for (const column of layout(from).segments) {
        const inner = row.b === column.b && Math.abs(row.a - column.a) <= 1 && part.fieldOn(j)(row.a, column.a);
        if (inner) add(matrix, size, row, column, onFirst(row.a, column.a, row.b, to, from), inner);
        if (row.a !== column.a) continue;
        const own = total(unit.sites.map((i, k) => J[i][j] * unit.reduced(k, row.b, column.b)));
        add(matrix, size, row, column, own * onSecond(row.a, row.b, column.b, to, from));
      }
    }
    return matrix;
  };
  return {
    signs: new Map([...spins].map((spin) => [spin, signsOf(spin)])),
    energy: remembered((spin) => energyOf(part, unit, spin).data),
    fieldOn: remembered((j) => {
      const rows = remembered((to) => remembered((from) => field(j, to, from)));
      return (to, from) => rows(to)(from);
    }),
  };
}

const exchanges = new WeakMap<Cluster, Float64Array[] | undefined>();

/** J_ij, if every term is J_ij S_i·S_j. */
export function exchangeOf(cluster: Cluster): Float64Array[] | undefined {
  if (exchanges.has(cluster)) return exchanges.get(cluster);
  const { spins, terms, tolerance } = cluster;
  const J = spins.map(() => new Float64Array(spins.length));
  const isHeisenberg = terms.every(({ sites: [i, j, third], matrix: { data } }) => {
    if (j === undefined || third !== undefined) return false;
    J[i][j] = J[j][i] = data[0] / (spins[i] * spins[j]);
    const tensor = tensorOf((a, b) => (a === b ? J[i][j] : 0));
    return areClose(
      data,
      couplingMatrix({ form: 'bilinear', sites: [i, j], tensor }, spins, [0, 0, 0]).data,
      tolerance,
    );
  });
  return exchanges.set(cluster, isHeisenberg ? J : undefined).get(cluster);
}

/** All blocks of a cluster start from the same chain. */
const chains = new WeakMap<Cluster, { reflection: string; part: Part; last: Unit }>();

function chainOf(cluster: Cluster, J: readonly Float64Array[], reflection: Permutation): { part: Part; last: Unit } {
  const known = chains.get(cluster);
  if (known?.reflection === reflection.join()) return known;
  // The last unit has the most spins, so that the dense matrices of the rest are small.
  const units = range(J.length)
    .filter((site) => reflection[site] >= site)
    .map((site) => unitOf([...new Set([site, reflection[site]])], cluster.spins[site], J))
    .sort((a, b) => total(a.spins.map((spin) => 2 * spin + 1)) - total(b.spins.map((spin) => 2 * spin + 1)));
  const nothing: Part = {
    signs: new Map([[0, [1]]]),
    energy: () => Float64Array.of(0),
    fieldOn: () => () => undefined,
  };
  const part = units.slice(0, -1).reduce((so, unit) => joined(so, unit, J), nothing);
  const chain = { reflection: reflection.join(), part, last: units[units.length - 1] };
  chains.set(cluster, chain);
  return chain;
}

export function canCouple(cluster: Cluster, { spin, irrep }: Block): boolean {
  return spin !== undefined && irrep.group.length <= 2 && exchangeOf(cluster) !== undefined;
}

/** The terms in a block that `canCouple`. */
export function coupledMatrix(cluster: Cluster, { spin = 0, irrep: { group, characters } }: Block): DenseMatrix {
  const { part, last } = chainOf(cluster, exchangeOf(cluster) ?? [], group[group.length - 1]);
  return energyOf(part, last, spin, characters[characters.length - 2]);
}

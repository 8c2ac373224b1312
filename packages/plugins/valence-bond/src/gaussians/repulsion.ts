/** Lays out the tables of `assembly/repulsion.ts`, and runs it. */
import type { Molecule } from '@spindrift/molecules';
import { address, range, splitKernels, withWorkspace, type Team, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/repulsion.js';
import { atomsOf, groupsOf, type Shell } from './basis.js';
import { hermiteCount, hermiteIndex, hermitesUpTo } from './hermite.js';
import { nucleiOf, pairOf, type Pair, type Primitive } from './pairs.js';

const split = splitKernels<Exports>(bytes);
const LANES = 16;
const ROW = 8 * LANES;
const TAYLOR_TERMS = 7;

/** Rows of exp(−t) and F_n(t) for t = 0, 1/16, … 64. Before them stand the 1/(2n − 1), backwards. */
function boysTable(order: number, workspace: Workspace): { table: number; stride: number } {
  const orders = order + TAYLOR_TERMS;
  const table = workspace.float64(orders + 1025 * (orders + 1));
  for (let n = 1; n <= orders; n++) table[orders - n] = 1 / (2 * n - 1);
  for (let row = 0; row <= 1024; row++) {
    const [t, at] = [row / 16, orders + row * (orders + 1)];
    let [term, sum] = [1 / (2 * orders - 1), 0];
    for (let k = 1; term > 1e-17 * sum; term *= (2 * t) / (2 * orders - 1 + 2 * k++)) sum += term;
    table[at] = Math.exp(-t);
    table[at + orders] = table[at] * sum;
    for (let n = orders - 1; n > 0; n--) table[at + n] = (2 * t * table[at + n + 1] + table[at]) / (2 * n - 1);
  }
  return { table: address(table) + 8 * orders, stride: 8 * (orders + 1) };
}

/** R_{t+1} = X·R_t + t·R_{t−1}, along the first axis that has a power. */
function recurrence(order: number): number[] {
  return hermitesUpTo(order).flatMap((powers) => {
    const axis = Math.max(0, powers.findIndex(Boolean));
    const lowered = (by: number): number => {
      const [t, u, v] = powers.map((power, k) => (k === axis ? Math.max(0, power - by) : power));
      return ROW * hermiteIndex(t, u, v);
    };
    return [ROW * axis, lowered(1), lowered(2), powers[axis] - 1];
  });
}

/** Records of two integers and a coefficient. */
class Entries {
  readonly #numbers: Float64Array;
  readonly #integers: Int32Array;
  #count = 0;

  constructor(room: number, workspace: Workspace) {
    this.#numbers = workspace.float64(2 * room);
    this.#integers = new Int32Array(this.#numbers.buffer, this.#numbers.byteOffset, 4 * room);
  }

  /** The address of the next. */
  get end(): number {
    return this.#numbers.byteOffset + 16 * this.#count;
  }

  add(first: number, second: number, value: number): void {
    if (value === 0) return;
    this.#integers[4 * this.#count] = first;
    this.#integers[4 * this.#count + 1] = second;
    this.#numbers[2 * this.#count++ + 1] = value;
  }
}

interface Lane {
  readonly pair: Pair;
  readonly primitive: Primitive;
  /** Of the pair's first function, among those of all pairs. */
  readonly rank: number;
}

function batchRecord(lanes: readonly Lane[], entries: Entries, workspace: Workspace): number[] {
  const { order } = lanes[0].pair;
  const count = hermiteCount(order);
  const data = workspace.float64(4 * LANES + 1).fill(1, 0, LANES);
  lanes.forEach(({ primitive: { exponent, centre, bound } }, lane) => {
    [exponent, ...centre].forEach((value, row) => (data[row * LANES + lane] = value));
    data[4 * LANES] = Math.max(data[4 * LANES], bound);
  });
  const groups: number[] = [];
  lanes.forEach(({ pair, rank }, first) => {
    if (first > 0 && lanes[first - 1].pair === pair) return;
    for (let f = 0; f < pair.places.length; f++) {
      const start = entries.end;
      for (let h = 0; h < count; h++)
        for (let lane = first; lane < lanes.length && lanes[lane].pair === pair; lane++)
          entries.add(h * LANES + lane, 0, lanes[lane].primitive.expansion[f * count + h]);
      if (entries.end > start) groups.push(rank + f, start, entries.end);
    }
  });
  const at = address(workspace.int32(groups));
  return [order, address(data), at, at + 4 * groups.length];
}

function ketRecord({ order, places, primitives }: Pair, entries: Entries, workspace: Workspace): number[] {
  const signs = hermitesUpTo(order).map(([t, u, v]) => (-1) ** (t + u + v));
  const starts = [entries.end];
  for (let f = 0; f < places.length; f++) {
    for (let q = 0; q < primitives.length; q++)
      for (let h = 0; h < signs.length; h++)
        entries.add(q, h, signs[h] * primitives[q].expansion[f * signs.length + h]);
    starts.push(entries.end);
  }
  const data = workspace.float64(primitives.flatMap(({ exponent, centre, bound }) => [exponent, ...centre, bound]));
  return [order, address(data), primitives.length, places.length, address(workspace.int32(starts))];
}

/** Fills zeros with the packed integrals of `assembly/fields.ts`, and one more row with the nuclear attraction. */
export function integrate(molecule: Molecule, shells: readonly Shell[], packed: Float64Array, team: Team): void {
  const [groups, { length: n }] = [groupsOf(shells), atomsOf(shells)];
  const products = groups
    .flatMap((first, i) => groups.slice(0, i + 1).map((second) => pairOf(first, second, molecule)))
    .filter(({ primitives }) => primitives.length > 0)
    // The pair of lower order is the cheaper ket.
    .sort((a, b) => a.order - b.order);
  const pairs = [nucleiOf(molecule, (n * (n + 1)) / 2), ...products];
  const most = (of: (pair: Pair) => number): number => pairs.reduce((so, pair) => Math.max(so, of(pair)), 0);
  const highest = most(({ order }) => order);
  withWorkspace((workspace) => {
    let room = 0;
    for (const { primitives } of pairs)
      for (const { expansion } of primitives) for (const e of expansion) room += e ? 2 : 0;
    const entries = new Entries(room, workspace);
    const [batches, kets]: [Lane[][], number[]] = [[], []];
    let rank = 0;
    for (const pair of pairs) {
      const isOpen = (): boolean =>
        batches.at(-1)?.[0].pair.order === pair.order && batches[batches.length - 1].length < LANES;
      kets.push(...ketRecord(pair, entries, workspace), rank, batches.length - Number(isOpen()), 0);
      for (const primitive of rank > 0 ? pair.primitives : []) {
        if (isOpen()) batches[batches.length - 1].push({ pair, primitive, rank });
        else batches.push([{ pair, primitive, rank }]);
      }
      rank += pair.places.length;
    }
    const hermites = hermitesUpTo(highest);
    const width = most(({ places }) => places.length) + 3;
    const sizes = [
      LANES * (2 * highest + 4),
      LANES * most(({ order, primitives }) => primitives.length * hermiteCount(order + highest)),
      LANES * hermites.length * width,
      rank * width,
    ];
    const put = (numbers: readonly number[]): number => address(workspace.int32(numbers));
    const { table, stride } = boysTable(2 * highest, workspace);
    split(
      team,
      'integrateKet',
      pairs.length,
      put(kets),
      put(batches.flatMap((lanes) => batchRecord(lanes, entries, workspace))),
      batches.length,
      put(pairs.flatMap(({ places }) => places)),
      rank,
      table,
      stride,
      put(recurrence(2 * highest)),
      put(hermites.flatMap((a) => hermites.map((b) => ROW * hermiteIndex(a[0] + b[0], a[1] + b[1], a[2] + b[2])))),
      4 * hermites.length,
      put(range(team.seats).flatMap(() => sizes.map((size) => address(workspace.float64(size))))),
      address(packed),
    );
  });
}

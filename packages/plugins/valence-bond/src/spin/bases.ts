/** The spin functions of N electrons with M = S, as rows over the primitive products. */
import { binomial, bitsOf } from '@spindrift/fermions';
import { clebschGordan, identityMatrix, range, realMatrix, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, type Matrix } from '../algebra.js';

export const SPIN_BASES = ['kotani', 'rumer', 'serber', 'projected'] as const;
export type SpinBasisName = (typeof SPIN_BASES)[number];

export const functionCount = (electrons: number, twiceSpin: number): number =>
  binomial(electrons, (electrons - twiceSpin) / 2) - binomial(electrons, (electrons - twiceSpin) / 2 - 1);

/** The subsets of `count` places, as masks in the lexical order of their lists. */
export function subsets(places: readonly number[], count: number): number[] {
  if (count === 0) return [0];
  return places
    .slice(0, Math.max(0, places.length - count + 1))
    .flatMap((place, k) => subsets(places.slice(k + 1), count - 1).map((rest) => rest | (1 << place)));
}

/** A block of one or two electrons: twice its spin, and twice the spin of all up to it. */
type Step = readonly [own: number, total: number];

/** Descending by the totals, from the last but one backwards, and between them by the blocks' own spins. */
function couplings(sizes: readonly number[], total: number): Step[][] {
  if (sizes.length === 0) return total === 0 ? [[]] : [];
  if (total > sizes.reduce((sum, size) => sum + size)) return [];
  const owns = sizes.at(-1) === 1 ? [1] : [2, 0];
  return [2, 1, 0, -1, -2].flatMap((change) =>
    owns
      .filter((own) => (own + change) % 2 === 0 && Math.abs(change) <= own && own <= 2 * total + change)
      .flatMap((own) => couplings(sizes.slice(0, -1), total + change).map((path) => [...path, [own, total] as const])),
  );
}

/** The products of (α_i β_j − β_i α_j)/√2 over the pairs, and α for the rest: masks of α with their coefficients. */
export function pairedProducts(electrons: number, pairs: readonly (readonly number[])[]): [number, number][] {
  return pairs.reduce<[number, number][]>(
    (terms, [i, j]) =>
      terms.flatMap(([mask, value]): [number, number][] => [
        [mask ^ (1 << j), value * Math.SQRT1_2],
        [mask ^ (1 << i), -value * Math.SQRT1_2],
      ]),
    [[2 ** electrons - 1, 1]],
  );
}

export class SpinSpace {
  /** The places of α in each primitive. */
  readonly primitives: readonly number[];
  readonly indexOf: Int32Array;
  /** The up steps of each path. */
  readonly paths: readonly number[];
  readonly #alphas: number;

  constructor(
    readonly electrons: number,
    readonly twiceSpin: number,
  ) {
    this.#alphas = (electrons + twiceSpin) / 2;
    this.primitives = subsets(range(electrons), this.#alphas);
    this.indexOf = new Int32Array(2 ** electrons);
    this.primitives.forEach((mask, index) => (this.indexOf[mask] = index));
    this.paths = couplings(this.#sizes('kotani'), twiceSpin).map((path) =>
      path.reduce((mask, [, total], i) => mask | (Number(total > (i ? path[i - 1][1] : 0)) << i), 0),
    );
  }

  /** K of Friis-Jensen, Cooper and Rettrup (1998), Eq. 9. */
  get projectionNorm(): number {
    return Math.sqrt((this.#alphas + 1) / (this.twiceSpin + 1));
  }

  #sizes(basis: SpinBasisName): number[] {
    const size = basis === 'serber' ? 2 : 1;
    return range(Math.ceil(this.electrons / size)).map((k) => Math.min(size, this.electrons - k * size));
  }

  /** Each down step with the nearest earlier up step that is still free. */
  pairsOf(path: number): number[][] {
    const [free, pairs]: [number[], number[][]] = [[], []];
    for (const i of range(this.electrons)) {
      if (path & (1 << i)) free.push(i);
      else pairs.push([...free.splice(-1), i]);
    }
    return pairs.sort((a, b) => a[0] - b[0]);
  }

  #couple(path: readonly Step[], sizes: readonly number[], row: Float64Array): void {
    const descend = (block: number, place: number, m: number, mask: number, value: number): void => {
      if (value === 0) return;
      if (block < 0) return void (row[this.indexOf[mask]] = value);
      const [[own, total], size, before] = [path[block], sizes[block], block ? path[block - 1][1] : 0];
      for (let bits = 0; bits < 2 ** size; bits++) {
        const [first, second] = [2 * (bits & 1) - 1, size === 2 ? (bits & 2) - 1 : 0];
        const rest = m - first - second;
        const within = size === 2 ? clebschGordan(0.5, first / 2, 0.5, second / 2, own / 2) : 1;
        const factor = within && within * clebschGordan(before / 2, rest / 2, own / 2, (first + second) / 2, total / 2);
        descend(block - 1, place - size, rest, mask | (bits << (place - size)), value * factor);
      }
    };
    descend(path.length - 1, this.electrons, this.twiceSpin, 0, 1);
  }

  /** b[function, primitive] */
  expansion(basis: SpinBasisName): Matrix {
    const { paths, primitives } = this;
    if (basis === 'projected') {
      const values = range(this.#alphas + 1).map((m) => (-1) ** m / (this.projectionNorm * binomial(this.#alphas, m)));
      const ofChanged = new Float64Array(this.indexOf.length).map((_, mask) => values[bitsOf(mask).length] ?? 0);
      return realMatrixOf(paths.length, primitives.length, (k, i) => ofChanged[paths[k] & ~primitives[i]]);
    }
    const matrix = realMatrix(paths.length, primitives.length);
    const [rows, sizes] = [rowsOf(matrix), this.#sizes(basis)];
    if (basis !== 'rumer') couplings(sizes, this.twiceSpin).forEach((path, k) => this.#couple(path, sizes, rows[k]));
    else
      for (const [k, path] of paths.entries())
        for (const [mask, value] of pairedProducts(this.electrons, this.pairsOf(path)))
          rows[k][this.indexOf[mask]] = value;
    return matrix;
  }

  /** ⟨Θ_k|Θ_l⟩, given the basis's expansion. */
  overlap(basis: SpinBasisName, expansion: Matrix): Matrix {
    const { paths, indexOf } = this;
    const { length: count } = paths;
    if (basis === 'kotani' || basis === 'serber') return identityMatrix(count, false);
    if (basis === 'projected')
      return realMatrixOf(count, count, (k, l) => this.projectionNorm * entry(expansion, k, indexOf[paths[l]]));
    const products = paths.map((path) => pairedProducts(this.electrons, this.pairsOf(path)));
    return realMatrixOf(count, count, (k, l) =>
      products[l].reduce((sum, term) => sum + term[1] * entry(expansion, k, indexOf[term[0]]), 0),
    );
  }

  /** Pairs for Rumer, the path for Kotani, the product that is projected, or the spins of Serber's pairs. */
  labels(
    basis: SpinBasisName,
    names: readonly (number | string)[] = range(this.electrons).map((i) => i + 1),
  ): string[] {
    const spin = (twice: number): string => (twice % 2 ? `${twice}/2` : `${twice / 2}`);
    if (basis === 'projected') return this.paths.map((path) => this.productName(path));
    if (basis === 'rumer')
      return this.paths.map((path) => {
        const pairs = this.pairsOf(path);
        const unpaired = names.filter((_, i) => !pairs.flat().includes(i));
        return [...pairs.map(([i, j]) => `${names[i]}-${names[j]}`), ...unpaired].join(' ');
      });
    return couplings(this.#sizes(basis), this.twiceSpin).map((path) =>
      path.map(([own, total], k) => (basis === 'serber' && k > 0 ? `${spin(own)}→` : '') + spin(total)).join(' '),
    );
  }

  productName(mask: number): string {
    return range(this.electrons)
      .map((i) => (mask & (1 << i) ? 'α' : 'β'))
      .join('');
  }
}

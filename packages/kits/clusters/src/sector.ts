/** The tables behind `assembly/sector.ts`. */
import { address, alone, range, splitKernels, withWorkspace, type Team, type Workspace } from '@spindrift/numerics';
import { codesOf, cutIntoBlocks, digitSum, type BlockCut, type Element, type ProductSpace } from './elements.js';
import { bytes, type Exports } from './generated/sector.js';

const split = splitKernels<Exports>(bytes);

const [BLOCK_STATES, ELEMENT_WORDS] = [4096, 8];

/** Below this dimension a product is over before other threads have joined it. */
export const SHARED_DIMENSION = 2 ** 16;

/** Every block of the whole space is listed, so that must not be larger. */
export const MOST_AROUND_SECTOR = 2 ** 28;

/** In a small sector, or a thin one, the tables take longer than they save. */
export function suitsSector(sizes: readonly number[], dimension: number): boolean {
  const whole = sizes.reduce((all, size) => all * size);
  return dimension >= 4 * BLOCK_STATES && whole <= Math.min(MOST_AROUND_SECTOR, 64 * dimension);
}

export type Product = (x: Float64Array, y: Float64Array) => void;

/**
 * The states with one sum of digits, which is one m, in the order of their codes. With no other symmetry no state has
 * to be searched for, so products are fast with no stored matrix. Elements that leave the sector are dropped.
 */
export class Sector {
  readonly dimension: number;
  readonly #team: Team;
  readonly #cut: BlockCut;
  /** The states within a block by their sum of digits; of each, that sum and its place among those. */
  readonly #bySum: number[][] = [];
  readonly #sums: number[];
  readonly #ranks: number[];
  readonly #layout: Int32Array;
  readonly #lists = new Map<string, number>();
  readonly #loaded = new Map<readonly Element[], number>();

  constructor(
    private readonly space: ProductSpace,
    sum: number,
    team: Team,
    private readonly workspace: Workspace,
  ) {
    const { states, codes, blocksInPiece } = (this.#cut = cutIntoBlocks(space, BLOCK_STATES));
    this.#sums = range(states).map((code) => digitSum(space, code));
    this.#ranks = this.#sums.map((own, code) => (this.#bySum[own] ??= []).push(code) - 1);
    this.#layout = workspace.int32(2 + 3 * (codes.length + 1));
    this.#layout.set([codes.length, blocksInPiece]);
    let start = 0;
    for (let block = 0; block <= codes.length; block++) {
      const rest = block < codes.length ? sum - digitSum(space, block * states) : -1;
      this.#layout.set([codes[block] ?? 0, rest, start], 2 + 3 * block);
      start += this.#bySum[rest]?.length ?? 0;
    }
    this.dimension = start;
    this.#team = start < SHARED_DIMENSION ? alone : team;
  }

  /** Of a state of the sector. */
  indexOf(code: number): number {
    const { states } = this.#cut;
    return this.#layout[4 + 3 * Math.floor(code / states)] + this.#ranks[code % states];
  }

  /** A complex vector in the whole space. */
  spread(vector: Float64Array): Float64Array {
    const { states, codes } = this.#cut;
    const whole = new Float64Array(2 * states * codes.length);
    for (let block = 0, at = 0; block < codes.length; block++) {
      for (const code of this.#bySum[this.#layout[3 + 3 * block]] ?? []) {
        whole[2 * (block * states + code)] = vector[at++];
        whole[2 * (block * states + code) + 1] = vector[at++];
      }
    }
    return whole;
  }

  /** y = Σ elements·x */
  product(elements: readonly Element[], isReal: boolean, workspace: Workspace, diagonal?: Float64Array): Product {
    const [layout, loaded, count] = [address(this.#layout), this.#load(elements, workspace), elements.length];
    const [summed, complex] = [diagonal ? address(diagonal) : 0, Number(!isReal)];
    return (x, y) =>
      split(this.#team, 'apply', this.#cut.pieces, layout, complex, address(y), loaded, count, summed, address(x));
  }

  /** The same for many products with a Hermitian sum, whose diagonal is summed once into a real vector of `workspace`. */
  hermitianProduct(elements: readonly Element[], isReal: boolean, workspace: Workspace): Product {
    const diagonal = workspace.float64(this.dimension);
    const [on, off] = [true, false].map((wanted) => elements.filter(({ row, column }) => (row === column) === wanted));
    const sumDiagonal = this.product(on, true, workspace);
    withWorkspace((passing) => sumDiagonal(passing.float64(this.dimension).fill(1), diagonal));
    return this.product(off, isReal, workspace, diagonal);
  }

  /** ⟨left|row⟩⟨column|right⟩ of each element, as (re, im) pairs, between complex vectors. */
  brackets(left: Float64Array, elements: readonly Element[], right: Float64Array): Float64Array {
    const loaded = this.#loaded.get(elements) ?? this.#load(elements, this.workspace);
    this.#loaded.set(elements, loaded);
    const [{ pieces }, layout, count] = [this.#cut, address(this.#layout), elements.length];
    return withWorkspace((workspace) => {
      const sums = workspace.float64(2 * pieces * count);
      split(this.#team, 'brackets', pieces, layout, address(left), loaded, count, address(right), address(sums));
      return sumOfPieces(sums, pieces, 2 * count).slice();
    });
  }

  /** An element that leaves the sector gets a code that no block has. */
  #load(elements: readonly Element[], workspace: Workspace): number {
    const words = workspace.int32(ELEMENT_WORDS * elements.length);
    const values = new Float64Array(words.buffer, words.byteOffset, words.length / 2);
    const { codes, states } = this.#cut;
    elements.forEach(({ sites, row, column, re, im }, k) => {
      const [to, from] = [row, column].map((code) => Math.floor(code / states));
      const stays = digitSum(this.space, row) === digitSum(this.space, column);
      const lists = stays ? this.#listsOf(sites, row % states, column % states) : 0;
      words.set(stays ? [this.#cut.maskOf(sites), codes[to], from - to, lists] : [0, 1], ELEMENT_WORDS * k);
      values.set([re, im], (ELEMENT_WORDS / 2) * k + 2);
    });
    return address(words);
  }

  #listsOf(sites: readonly number[], row: number, column: number): number {
    const free = this.#cut.inner.filter((site) => !sites.includes(site));
    const key = `${free.join()} ${row} ${column}`;
    const known = this.#lists.get(key);
    if (known !== undefined) return known;
    const lists = this.#bySum.map((): number[] => []);
    for (const rest of codesOf(this.space, free))
      lists[this.#sums[rest + row]].push(this.#ranks[rest + row], this.#ranks[rest + column]);
    const starts = [address(this.workspace.int32(lists.flat()))];
    for (const { length } of lists) starts.push(starts[starts.length - 1] + 4 * length);
    const table = address(this.workspace.int32(starts));
    this.#lists.set(key, table);
    return table;
  }
}

/** Adds up the rows of the pieces, in their order, into the first. */
export function sumOfPieces(sums: Float64Array, pieces: number, width: number): Float64Array {
  for (let at = width; at < pieces * width; at += width) for (let k = 0; k < width; k++) sums[k] += sums[at + k];
  return sums.subarray(0, width);
}

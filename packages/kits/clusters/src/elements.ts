/** Operators as single matrix elements in a product space, and its cut into blocks of its fastest sites. */
import { range } from '@spindrift/numerics';
import { weighted, type Term } from './terms.js';

/** A state's code is Σ digit·stride. The sites may run in any order. */
export interface ProductSpace {
  readonly sizes: readonly number[];
  readonly strides: readonly number[];
}

/** (re + i·im)·|row⟩⟨column| on some sites. `row` and `column` are codes, with all other digits 0. */
export interface Element {
  readonly sites: readonly number[];
  readonly row: number;
  readonly column: number;
  readonly re: number;
  readonly im: number;
}

/** The code of every state of some sites, the last of them running fastest, with all other digits 0. */
export function codesOf({ sizes, strides }: ProductSpace, sites: readonly number[]): number[] {
  return weighted(
    sites.map((site) => sizes[site]),
    sites.map((site) => strides[site]),
  );
}

export function digitSum({ sizes, strides }: ProductSpace, code: number): number {
  return sizes.reduce((sum, size, site) => sum + (Math.floor(code / strides[site]) % size), 0);
}

/** Those that are not zero, term by term and row by row. */
export function elementsOf(space: ProductSpace, terms: readonly Pick<Term, 'sites' | 'matrix'>[]): Element[] {
  const elements: Element[] = [];
  for (const { sites, matrix } of terms) {
    const [codes, { data }] = [codesOf(space, sites), matrix];
    let at = 0;
    for (const row of codes) {
      for (const column of codes) {
        if (data[at] !== 0 || data[at + 1] !== 0) elements.push({ sites, row, column, re: data[at], im: data[at + 1] });
        at += 2;
      }
    }
  }
  return elements;
}

const [LEAST_BLOCKS_A_PIECE, MOST_PIECES] = [4, 256];

export interface BlockCut {
  /** The sites within a block, the slowest first. There is at least one. */
  readonly inner: readonly number[];
  readonly states: number;
  /** For each block, the digits of the other sites, each in its own bits. */
  readonly codes: Int32Array;
  /** Threads share the blocks by pieces, whose number does not depend on the threads. */
  readonly pieces: number;
  readonly blocksInPiece: number;
  /** The bits of some sites in `codes`. */
  maskOf(sites: readonly number[]): number;
}

/** Into blocks of at most so many states. */
export function cutIntoBlocks({ sizes, strides }: ProductSpace, most: number): BlockCut {
  const order = range(sizes.length).sort((a, b) => strides[a] - strides[b] || sizes[a] - sizes[b]);
  const inner = order.filter((site, k) => k === 0 || strides[site] * sizes[site] <= most).reverse();
  const states = strides[inner[0]] * sizes[inner[0]];
  const codes = new Int32Array(sizes.reduce((all, size) => all * size) / states);
  const masks = sizes.map(() => 0);
  let shift = 0;
  for (const site of order.slice(inner.length)) {
    const [known, bits] = [strides[site] / states, Math.ceil(Math.log2(sizes[site]))];
    for (let k = known; k < known * sizes[site]; k++) codes[k] = codes[k - known] + (1 << shift);
    masks[site] = ((1 << bits) - 1) << shift;
    shift += bits;
  }
  const blocksInPiece = Math.max(LEAST_BLOCKS_A_PIECE, Math.ceil(codes.length / MOST_PIECES));
  return {
    inner,
    states,
    codes,
    pieces: Math.ceil(codes.length / blocksInPiece),
    blocksInPiece,
    maskOf: (sites) => sites.reduce((all, site) => all | masks[site], 0),
  };
}

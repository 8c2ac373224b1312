/** The cut of a state into blocks and pieces, and matrix elements in the form of `assembly/lib/blocks.ts`. */
import { address, type Workspace } from '@spindrift/numerics';
import type { Element } from '../operators.js';
import { indicesOf, lowSites, range, type Space } from '../space.js';

const BLOCK_STATES = 1024;
const [LEAST_BLOCKS_A_PIECE, MOST_PIECES] = [4, 256];
export const ELEMENT_WORDS = 10;

/** For each block, the digits of the sites from `low` on, each in its own bits. `maskOf` gives the bits of some sites. */
export function blockCodes({ sizes, strides, dimension }: Space, low: number) {
  const codes = new Int32Array(dimension / strides[low]);
  const masks = sizes.map(() => 0);
  for (let site = low, shift = 0; site < sizes.length; site++) {
    const [known, bits] = [strides[site] / strides[low], Math.ceil(Math.log2(sizes[site]))];
    for (let k = known; k < known * sizes[site]; k++) codes[k] = codes[k - known] + (1 << shift);
    masks[site] = ((1 << bits) - 1) << shift;
    shift += bits;
  }
  return { codes, maskOf: (sites: readonly number[]) => sites.reduce((all, site) => all | masks[site], 0) };
}

export class Blocks {
  readonly layout: number;
  readonly count: number;
  readonly pieces: number;
  /** The sites below this lie within a block. */
  readonly low: number;
  readonly #space: Space;
  readonly #workspace: Workspace;
  readonly #amplitudeBytes: number;
  readonly #codes: ReturnType<typeof blockCodes>;
  readonly #lists = new Map<string, Int32Array>();

  constructor(space: Space, isSingle: boolean, workspace: Workspace) {
    this.#space = space;
    this.#workspace = workspace;
    this.#amplitudeBytes = isSingle ? 8 : 16;
    this.low = lowSites(space, BLOCK_STATES);
    const states = space.strides[this.low];
    this.count = space.dimension / states;
    const perPiece = Math.max(LEAST_BLOCKS_A_PIECE, Math.ceil(this.count / MOST_PIECES));
    this.pieces = Math.ceil(this.count / perPiece);

    const layout = workspace.int32(4 + this.count);
    layout.set([Number(isSingle), this.count, states * this.#amplitudeBytes, perPiece]);
    this.layout = address(layout);
    this.#codes = blockCodes(space, this.low);
    layout.set(this.#codes.codes, 4);
  }

  /** Offsets count from the block of an element's row or, for a gate, from the block where its digits are 0. */
  write(into: Int32Array, elements: readonly Element[], origin: 'row' | 'gate'): void {
    const values = new Float64Array(into.buffer, into.byteOffset, into.length / 2);
    const states = this.#space.strides[this.low];
    let [mask, list] = [0, into];
    elements.forEach(({ sites, row, column, re, im }, k) => {
      if (sites !== elements[k - 1]?.sites) {
        mask = this.#codes.maskOf(sites);
        list = this.#listOf(sites);
      }
      const block = origin === 'row' ? Math.floor(row / states) : 0;
      const at = k * ELEMENT_WORDS;
      into[at] = mask;
      into[at + 1] = this.#codes.codes[block];
      into[at + 2] = list.byteOffset;
      into[at + 3] = list.byteOffset + list.byteLength;
      into[at + 4] = (row - block * states) * this.#amplitudeBytes;
      into[at + 5] = (column - block * states) * this.#amplitudeBytes;
      values[at / 2 + 3] = re;
      values[at / 2 + 4] = im;
    });
  }

  load(elements: readonly Element[], workspace = this.#workspace): number {
    const words = workspace.int32(ELEMENT_WORDS * elements.length);
    this.write(words, elements, 'row');
    return address(words);
  }

  #listOf(sites: readonly number[]): Int32Array {
    const key = sites.filter((site) => site < this.low).join();
    let list = this.#lists.get(key);
    if (!list) {
      const free = range(0, this.low).filter((site) => !sites.includes(site));
      list = this.#workspace.int32(indicesOf(this.#space, free).map((index) => index * this.#amplitudeBytes));
      this.#lists.set(key, list);
    }
    return list;
  }
}

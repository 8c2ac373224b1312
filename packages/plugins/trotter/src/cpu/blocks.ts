/** The cut of a state into blocks and pieces, and matrix elements in the form of `assembly/lib/blocks.ts`. */
import { cutIntoBlocks, type BlockCut, type Element } from '@spindrift/clusters';
import { address, range, type Workspace } from '@spindrift/numerics';
import { indicesOf, type Space } from '../space.js';

const BLOCK_STATES = 1024;
export const ELEMENT_WORDS = 10;

export class Blocks {
  readonly layout: number;
  readonly count: number;
  readonly pieces: number;
  /** The sites below this lie within a block. */
  readonly low: number;
  readonly #space: Space;
  readonly #workspace: Workspace;
  readonly #amplitudeBytes: number;
  readonly #cut: BlockCut;
  readonly #lists = new Map<string, Int32Array>();

  constructor(space: Space, isSingle: boolean, workspace: Workspace) {
    this.#space = space;
    this.#workspace = workspace;
    this.#amplitudeBytes = isSingle ? 8 : 16;
    const { inner, states, codes, pieces, blocksInPiece } = (this.#cut = cutIntoBlocks(space, BLOCK_STATES));
    [this.low, this.count, this.pieces] = [inner.length, codes.length, pieces];

    const layout = workspace.int32(4 + this.count);
    layout.set([Number(isSingle), this.count, states * this.#amplitudeBytes, blocksInPiece]);
    this.layout = address(layout);
    layout.set(codes, 4);
  }

  /** Offsets count from the block of an element's row or, for a gate, from the block where its digits are 0. */
  write(into: Int32Array, elements: readonly Element[], origin: 'row' | 'gate'): void {
    const values = new Float64Array(into.buffer, into.byteOffset, into.length / 2);
    const states = this.#space.strides[this.low];
    let [mask, list] = [0, into];
    elements.forEach(({ sites, row, column, re, im }, k) => {
      if (sites !== elements[k - 1]?.sites) {
        mask = this.#cut.maskOf(sites);
        list = this.#listOf(sites);
      }
      const block = origin === 'row' ? Math.floor(row / states) : 0;
      const at = k * ELEMENT_WORDS;
      into[at] = mask;
      into[at + 1] = this.#cut.codes[block];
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
      const free = range(this.low).filter((site) => !sites.includes(site));
      list = this.#workspace.int32(indicesOf(this.#space, free).map((index) => index * this.#amplitudeBytes));
      this.#lists.set(key, list);
    }
    return list;
  }
}

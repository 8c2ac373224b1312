/**
 * The FFT of a real array that is padded with zeros. Along its last direction two columns make one complex transform,
 * and only half the modes are kept. Those then go through the other directions in blocks, which fit the cache.
 */
import type { Vector } from '@spindrift/core';
import { address, laneFourier, laneFourierCost, type Workspace } from '@spindrift/numerics';
import { kernels } from '../wasm.js';

const BATCH = 16;

/** The length from `least` on whose transform is the quickest. */
export function quickLength(least: number): number {
  const cost = (length: number): number => length * (24 + laneFourierCost([length]));
  let best = least;
  for (let length = least; length <= Math.min(1.3 * least, least + 1000); length++)
    if (cost(length) < cost(best)) best = length;
  return best;
}

export class RealFourier {
  /** The direction of the real transform. */
  readonly last: number;
  readonly blocks: number;
  /** The modes of a block. They fill a line of the cache, unless the sample is thin and has few. */
  readonly width: number;
  /** In the other directions. A plane is [real, imaginary][points][width]. */
  readonly points: number;
  readonly #rows: number;
  readonly #columns: number;
  readonly #pitch: number;
  readonly #work: Float64Array;
  readonly #sources: number;
  readonly #along: ReturnType<typeof laneFourier>;
  readonly #across: ReturnType<typeof laneFourier>;

  constructor(
    size: Vector,
    readonly padded: Vector,
    readonly workspace: Workspace,
  ) {
    const last = (this.last = Math.max(
      0,
      padded.findLastIndex((length) => length > 1),
    ));
    const below = (lengths: Vector): number => lengths.slice(0, last).reduce((all, length) => all * length, 1);
    [this.#rows, this.#columns, this.points] = [size[last], below(size), below(padded)];
    this.width = padded[last] < 32 ? 4 : 8;
    this.blocks = Math.floor(padded[last] / 2 / this.width) + 1;
    this.#pitch = 16 * this.width * (BATCH * Math.ceil(this.#columns / BATCH) + 1);
    this.#work = workspace.float64(BATCH * padded[last]);
    const sources = workspace.int32(this.points).fill(-1);
    for (let column = 0; column < this.#columns; column++)
      sources[(column % size[0]) + padded[0] * Math.floor(column / size[0])] = column;
    this.#sources = address(sources);
    this.#along = laneFourier([padded[last]], 'double', workspace, BATCH / 2);
    this.#across = laneFourier(padded.slice(0, last), 'double', workspace, this.width);
  }

  /** Room for an array that is transformed along the last direction. */
  spectrum(): number {
    return address(this.workspace.float64((this.blocks * this.#pitch) / 8));
  }

  plane(): Float64Array {
    return this.workspace.float64(2 * this.width * this.points);
  }

  forward(array: number, spectrum: number): void {
    const [work, length] = [address(this.#work), this.padded[this.last]];
    for (let first = 0; first < this.#columns; first += BATCH) {
      kernels().gatherColumns(work, length, array, this.#rows, this.#columns, first);
      this.#along(this.#work, -1);
      kernels().untangle(work, length, spectrum + 16 * this.width * first, 8 * this.width, this.#pitch);
    }
  }

  /** Twice the transform, for one block of modes. */
  forwardBlock(spectrum: number, block: number, plane: Float64Array): void {
    kernels().gatherModes(address(plane), this.points, 8 * this.width, spectrum + block * this.#pitch, this.#sources);
    this.#across(plane, -1);
  }

  backwardBlock(plane: Float64Array, spectrum: number, block: number): void {
    this.#across(plane, 1);
    kernels().scatterModes(address(plane), this.points, 8 * this.width, spectrum + block * this.#pitch, this.#sources);
  }

  /** There and back multiplies by twice the number of padded cells. */
  backward(spectrum: number, array: number): void {
    const [work, length] = [address(this.#work), this.padded[this.last]];
    for (let first = 0; first < this.#columns; first += BATCH) {
      kernels().tangle(work, length, spectrum + 16 * this.width * first, 8 * this.width, this.#pitch);
      this.#along(this.#work, 1);
      kernels().scatterColumns(work, length, array, this.#rows, this.#columns, first);
    }
  }
}

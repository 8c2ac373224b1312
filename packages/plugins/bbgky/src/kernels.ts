import { address, lazyKernels, reals, type Precision, type Reals, type Workspace } from '@spindrift/numerics';
import { bytes, type Exports } from './generated/bbgky.js';

export const kernels = lazyKernels<Exports>(bytes);

/** Makes arrays in one precision, and linear combinations of them. */
export class Arrays {
  readonly single: boolean;
  readonly #pointers: Int32Array;
  readonly #factors: Reals;
  readonly #tables: readonly [number, number];

  constructor(
    readonly workspace: Workspace,
    readonly precision: Precision,
    mostTerms: number,
  ) {
    this.single = precision === 'single';
    this.#pointers = workspace.int32(mostTerms);
    this.#factors = reals(workspace, precision, mostTerms);
    this.#tables = [address(this.#pointers), address(this.#factors)];
  }

  /** At least so many zeros, or a copy followed by zeros: `combine` goes through 16 numbers at a time. */
  make(source: number | ArrayLike<number>): Reals {
    const length = typeof source === 'number' ? source : source.length;
    const array = reals(this.workspace, this.precision, 16 * Math.ceil(length / 16));
    if (typeof source !== 'number') array.set(source);
    return array;
  }

  /** to = Σ factors[k]·terms[k], which may include `to`. Returns the largest size in it, and infinity for a NaN. */
  combine(to: Reals, terms: readonly Reals[], factors: readonly number[]): number {
    let count = 0;
    for (let k = 0; k < factors.length; k++) {
      if (factors[k] === 0) continue;
      this.#pointers[count] = terms[k].byteOffset;
      this.#factors[count++] = factors[k];
    }
    return kernels().combine(this.single, to.byteOffset, to.byteLength, this.#tables[0], this.#tables[1], count);
  }
}

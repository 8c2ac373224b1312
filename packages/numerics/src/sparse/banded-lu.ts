import type { Complex } from '../complex.js';
import { bytes, type Exports } from '../generated/banded.js';
import { address, lazyKernels, type Workspace } from '../memory.js';
import type { SparseMatrix } from './matrix.js';

const kernels = lazyKernels<Exports>(bytes);

/**
 * LU factors of a banded matrix, with threshold pivoting. The band may vary in width: storage follows the envelope of
 * `pattern`, and leaves room for what row exchanges fill in. For half-width b it takes 3nb entries and 2nb² operations.
 */
export class BandedLu {
  readonly #size: number;
  readonly #complex: boolean;
  readonly #band: Float64Array;
  /** Entry (i, j) is number origin[j] + i. */
  readonly #origin: Int32Array;
  /** The last row of each column and the last column of each row. Neither ever decreases. */
  readonly #bottom: Int32Array;
  readonly #right: Int32Array;
  readonly #top: Int32Array;
  readonly #pivots: Int32Array;

  constructor({ rows, rowStart, column }: SparseMatrix, kind: 'real' | 'complex', workspace: Workspace) {
    this.#size = rows;
    this.#complex = kind === 'complex';
    const bottom = (this.#bottom = workspace.int32(rows));
    const right = (this.#right = workspace.int32(rows));
    for (let i = 0; i < rows; i++) {
      let last = i > 0 ? Math.max(i, right[i - 1]) : 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        bottom[column[k]] = i;
        if (column[k] > last) last = column[k];
      }
      right[i] = last;
    }
    for (let j = 1; j < rows; j++) bottom[j] = Math.max(j, bottom[j], bottom[j - 1]);

    this.#origin = workspace.int32(rows);
    let entries = 0;
    for (let j = 0, first = 0; j < rows; j++) {
      while (right[bottom[first]] < j) first++;
      this.#origin[j] = entries - first;
      entries += bottom[j] - first + 1;
    }
    this.#band = workspace.float64(this.#complex ? 2 * entries : entries);
    this.#top = workspace.int32(rows);
    this.#pivots = workspace.int32(rows);
  }

  /** Factorises matrix − shift·1, in place of any earlier one. Its entries must lie within the pattern's envelope. */
  factorise({ rows, rowStart, column, real, imaginary }: SparseMatrix, shift: Complex = { re: 0, im: 0 }): void {
    const [band, origin, bottom, right] = [this.#band, this.#origin, this.#bottom, this.#right];
    if (rows !== this.#size) throw new RangeError('the matrix does not have the size of the pattern');
    if (!this.#complex && (imaginary || shift.im !== 0)) throw new TypeError('real factors need a real matrix');
    const width = this.#complex ? 2 : 1;
    band.fill(0);
    for (let i = 0; i < rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = column[k];
        if (j > right[i] || i > bottom[j]) throw new RangeError('the matrix has an entry outside the band');
        band[width * (origin[j] + i)] += real[k];
        if (imaginary) band[2 * (origin[j] + i) + 1] += imaginary[k];
      }
      band[width * (origin[i] + i)] -= shift.re;
      if (this.#complex) band[2 * (origin[i] + i) + 1] -= shift.im;
    }
    const regular = kernels().factorise(
      this.#complex,
      band.byteOffset,
      rows,
      origin.byteOffset,
      bottom.byteOffset,
      right.byteOffset,
      this.#top.byteOffset,
      this.#pivots.byteOffset,
    );
    if (!regular) throw new RangeError('the matrix is singular');
  }

  /** Replaces the right-hand side, an array of a `Workspace`, by the solution. Complex factors take (re, im) pairs. */
  solve(x: Float64Array): void {
    if (x.length !== (this.#complex ? 2 : 1) * this.#size) throw new RangeError('the vector has the wrong length');
    kernels().solve(
      this.#complex,
      address(x),
      this.#band.byteOffset,
      this.#size,
      this.#origin.byteOffset,
      this.#bottom.byteOffset,
      this.#top.byteOffset,
      this.#pivots.byteOffset,
    );
  }
}

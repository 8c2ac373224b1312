/** All determinants of a few spin-orbitals, as bit strings in the order of `determinants.ts`, with sparse operators. */
import { complexMatrix, type DenseMatrix, type SparseMatrix } from '@spindrift/numerics';
import { bitsOf, signBelow } from './ci/strings.js';
import { scatteringsBy, type TwoBodyElement } from './determinants.js';

const MOST_ORBITALS = 20;

/** Takes determinant i to `sign[i]` times determinant `image[i]`. */
export interface SignedPermutation {
  readonly image: Int32Array;
  readonly sign: Int8Array;
}

export class Shell {
  readonly dimension: number;
  /** The occupied spin-orbitals of each determinant. */
  readonly occupied: readonly (readonly number[])[];
  readonly #bits: number[] = [];
  readonly #index: Int32Array;
  /** The non-zeros ⟨row|a†_a a_b|column⟩ with a ≠ b, equally many in each row. `pair` is a·orbitals + b. */
  readonly #hops: { perRow: number; column: Int32Array; pair: Int16Array; sign: Int8Array };

  constructor(
    readonly orbitals: number,
    readonly electrons: number,
  ) {
    if (orbitals > MOST_ORBITALS) throw new RangeError(`a shell has at most ${MOST_ORBITALS} spin-orbitals`);
    this.#index = new Int32Array(1 << orbitals);
    for (let bits = 0; bits < 1 << orbitals; bits++)
      if (bitsOf(bits).length === electrons) this.#index[bits] = this.#bits.push(bits) - 1;
    this.dimension = this.#bits.length;
    this.occupied = this.#bits.map((bits) => bitsOf(bits));

    const perRow = electrons * (orbitals - electrons);
    const count = perRow * this.dimension;
    const [column, pair, sign] = [new Int32Array(count), new Int16Array(count), new Int8Array(count)];
    let at = 0;
    for (const [row, bits] of this.#bits.entries()) {
      for (const a of this.occupied[row]) {
        const rest = bits ^ (1 << a);
        for (let b = 0; b < orbitals; b++) {
          if (bits & (1 << b)) continue;
          column[at] = this.#index[rest | (1 << b)];
          pair[at] = a * orbitals + b;
          sign[at++] = signBelow(rest, a) * signBelow(rest, b);
        }
      }
    }
    this.#hops = { perRow, column, pair, sign };
  }

  indexOf(occupied: readonly number[]): number {
    return this.#index[occupied.reduce((bits, p) => bits | (1 << p), 0)];
  }

  /** Σ h_ab a†_a a_b for a complex h, plus the real operator `added`. */
  oneBody({ data: h }: DenseMatrix, added?: SparseMatrix): SparseMatrix {
    const { dimension, orbitals } = this;
    const { perRow, column: from, pair, sign } = this.#hops;
    const most = (perRow + 1) * dimension + (added?.real.length ?? 0);
    const [rowStart, column] = [new Int32Array(dimension + 1), new Int32Array(most)];
    const [real, imaginary] = [new Float64Array(most), new Float64Array(most)];
    let at = 0;
    for (let row = 0; row < dimension; row++) {
      for (const p of this.occupied[row]) {
        real[at] += h[2 * p * (orbitals + 1)];
        imaginary[at] += h[2 * p * (orbitals + 1) + 1];
      }
      if (real[at] !== 0 || imaginary[at] !== 0) column[at++] = row;
      for (let hop = row * perRow; hop < (row + 1) * perRow; hop++) {
        const re = h[2 * pair[hop]];
        const im = h[2 * pair[hop] + 1];
        if (re === 0 && im === 0) continue;
        real[at] = sign[hop] * re;
        imaginary[at] = sign[hop] * im;
        column[at++] = from[hop];
      }
      if (added)
        for (let k = added.rowStart[row]; k < added.rowStart[row + 1]; k++) {
          real[at] = added.real[k];
          column[at++] = added.column[k];
        }
      rowStart[row + 1] = at;
    }
    return {
      rows: dimension,
      columns: dimension,
      rowStart,
      column: column.subarray(0, at),
      real: real.subarray(0, at),
      imaginary: h.some((value, i) => i % 2 === 1 && value !== 0) ? imaginary.subarray(0, at) : undefined,
    };
  }

  /** ½ Σ ⟨pq|rs⟩ a†_p a†_q a_s a_r for several real symmetric interactions. The matrices share one pattern. */
  twoBody(elements: readonly TwoBodyElement[]): SparseMatrix[] {
    const { dimension } = this;
    const scatterings = elements.map((element) => scatteringsBy(this.orbitals, element));
    const [rowStart, column, place] = [[0], new Array<number>(), new Int32Array(dimension).fill(-1)];
    const values = elements.map(() => new Array<number>());
    for (const [row, bits] of this.#bits.entries()) {
      const occupied = this.occupied[row];
      for (let j = 1; j < occupied.length; j++) {
        for (let i = 0; i < j; i++) {
          const rest = bits ^ (1 << occupied[i]) ^ (1 << occupied[j]);
          for (let e = 0; e < elements.length; e++) {
            for (const { p, q, value } of scatterings[e](occupied[i], occupied[j])) {
              const filled = (1 << p) | (1 << q);
              if (rest & filled) continue;
              const target = this.#index[rest | filled];
              if (place[target] < rowStart[row]) {
                place[target] = column.push(target) - 1;
                for (const list of values) list.push(0);
              }
              values[e][place[target]] += ((i + j) & 1 ? value : -value) * signBelow(rest, p) * signBelow(rest, q);
            }
          }
        }
      }
      rowStart.push(column.length);
    }
    const pattern = { rows: dimension, columns: dimension, rowStart, column };
    return values.map((real) => ({ ...pattern, real: Float64Array.from(real) }));
  }

  /** Σ_i ⟨x_i|a†_a a_b|x_i⟩ over the columns of a complex matrix. */
  density({ columns, data: x }: DenseMatrix): DenseMatrix {
    const { orbitals } = this;
    const { perRow, column, pair, sign } = this.#hops;
    const density = complexMatrix(orbitals, orbitals);
    const add = (row: number, other: number, at: number, factor: number): void => {
      for (let i = 2 * row * columns, j = 2 * other * columns; i < 2 * (row + 1) * columns; i += 2, j += 2) {
        density.data[2 * at] += factor * (x[i] * x[j] + x[i + 1] * x[j + 1]);
        density.data[2 * at + 1] += factor * (x[i] * x[j + 1] - x[i + 1] * x[j]);
      }
    };
    for (const [row, occupied] of this.occupied.entries()) {
      for (const p of occupied) add(row, row, p * (orbitals + 1), 1);
      for (let hop = row * perRow; hop < (row + 1) * perRow; hop++) add(row, column[hop], pair[hop], sign[hop]);
    }
    return density;
  }

  /** a_p on a complex vector. `parent` has one electron less. */
  annihilated(p: number, x: Float64Array, parent: Shell): Float64Array {
    const y = new Float64Array(2 * parent.dimension);
    for (const [i, bits] of this.#bits.entries())
      if (bits & (1 << p))
        for (const part of [0, 1]) y[2 * parent.#index[bits ^ (1 << p)] + part] = signBelow(bits, p) * x[2 * i + part];
    return y;
  }

  /** What a signed permutation of the spin-orbitals does to the determinants. */
  permuted(move: (p: number) => { to: number; sign: number }): SignedPermutation {
    const moves = Array.from({ length: this.orbitals }, (_, p) => move(p));
    const [image, sign] = [new Int32Array(this.dimension), new Int8Array(this.dimension).fill(1)];
    for (const [i, occupied] of this.occupied.entries()) {
      let bits = 0;
      for (const p of occupied.toReversed()) {
        sign[i] *= moves[p].sign * signBelow(bits, moves[p].to);
        bits |= 1 << moves[p].to;
      }
      image[i] = this.#index[bits];
    }
    return { image, sign };
  }
}

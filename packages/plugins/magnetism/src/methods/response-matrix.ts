/**
 * The change of M under any change V of H₀ is −Tr V·R. Where changes outnumber temperatures, R is summed over the
 * directions first, and each V meets it once.
 */
import { Boltzmann, diagonalOf, splitByGap } from '@spindrift/magnetic-response';
import type { DenseMatrix, Eigensystem, LinearAlgebra, SparseMatrix } from '@spindrift/numerics';
import { times } from '../matrices.js';
import { changesG } from '../system/difference.js';
import type { Request } from '../thermal/request.js';
import { occupiedOf } from './spectrum.js';

const MOST_STATES = 64;
/** A level with a smaller population adds nothing. */
const EMPTY = 1e-12;

export function suitsResponseMatrix({ changes, temperatures }: Request, states: number): boolean {
  return (
    changes?.of === 'moment' &&
    states <= MOST_STATES &&
    temperatures.length < changes.under.length &&
    !changes.under.some(changesG)
  );
}

/** At one field. */
export class ResponseMatrix {
  /** For each temperature, complex. Only the Hermitian part counts. */
  readonly #sums: Float64Array[];
  readonly #column: Float64Array;

  constructor(
    readonly states: number,
    readonly temperatures: Float64Array,
  ) {
    this.#sums = Array.from(temperatures, () => new Float64Array(2 * states * states));
    this.#column = new Float64Array(2 * states);
  }

  /** R = Σ_i p_i·(vanVleck_i + (curie_i + (m_ii − M)·u_i)/kT)·u_i†, with the parts of `splitByGap` taken back to the basis. */
  add(weight: number, solved: Eigensystem, operator: SparseMatrix, algebra: LinearAlgebra): void {
    const { states, temperatures } = this;
    const { values: energies, vectors } = solved;
    const occupied = occupiedOf(solved, temperatures);
    const moved = times(operator, occupied, algebra);
    const moments = diagonalOf(occupied, moved, states);
    const parts = splitByGap(energies, algebra.multiply(vectors, moved, { a: 'adjoint' }), Math.min(...temperatures));
    const curie = interleaved(algebra.multiply(vectors, parts.curie));
    const vanVleck = interleaved(algebra.multiply(vectors, parts.vanVleck));
    const [u, z, state, stride] = [interleaved(occupied), this.#column, new Boltzmann(energies), 2 * occupied.columns];
    for (let t = 0; t < temperatures.length; t++) {
      const { kT, populations } = state.at(temperatures[t]);
      const [mean, sum] = [state.mean(moments), this.#sums[t]];
      for (let i = 0; i < occupied.columns && populations[i] > EMPTY; i++) {
        const [p, excess] = [weight * populations[i], moments[i] - mean];
        for (let k = 0; k < 2 * states; k++) {
          const at = (k >> 1) * stride + 2 * i + (k & 1);
          z[k] = p * (vanVleck[at] + (curie[at] + excess * u[at]) / kT);
        }
        for (let row = 0, at = 0; row < states; row++) {
          const re = u[row * stride + 2 * i];
          const im = u[row * stride + 2 * i + 1];
          for (let k = 0; k < 2 * states; k += 2, at += 2) {
            sum[at] += re * z[k] + im * z[k + 1];
            sum[at + 1] += im * z[k] - re * z[k + 1];
          }
        }
      }
    }
  }

  /** For each temperature. */
  changeUnder({ rowStart, column, real, imaginary }: SparseMatrix): number[] {
    return this.#sums.map((sum) => {
      let trace = 0;
      for (let row = 0; row < this.states; row++)
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          const at = 2 * (row * this.states + column[k]);
          trace += real[k] * sum[at] + (imaginary ? imaginary[k] * sum[at + 1] : 0);
        }
      return -trace;
    });
  }
}

function interleaved({ complex, data }: DenseMatrix): Float64Array {
  if (complex) return data;
  const both = new Float64Array(2 * data.length);
  for (let at = 0; at < data.length; at++) both[2 * at] = data[at];
  return both;
}

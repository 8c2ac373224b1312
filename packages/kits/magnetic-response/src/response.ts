/**
 * Exact linear response, χ_ab = Σ_ij Re(a_ij·b_ji)·(p_i − p_j)/(E_j − E_i) − ⟨a⟩⟨b⟩/kT, as sums over single levels, so that a
 * temperature costs no more than a mean. A matrix is in the eigenbasis, and may have only the columns of the occupied levels.
 */
import type { DenseMatrix } from '@spindrift/numerics';
import type { Boltzmann } from './boltzmann.js';
import { BOLTZMANN } from './units.js';

/** In kT. A closer pair has the weight (p_i + p_j)/2kT, which is right to 1e-9; a wider one loses few digits to cancellation. */
const CLOSE = 1e-4;

/** Re (x†·y)_ii, padded with zeros to `length`. */
export function diagonalOf(x: DenseMatrix, y: DenseMatrix, length = x.columns): Float64Array {
  const { rows, columns } = x;
  const [a, b, diagonal] = [x.data, y.data, new Float64Array(length)];
  const [stepA, stepB] = [x.complex ? 2 : 1, y.complex ? 2 : 1];
  for (let j = 0, at = 0; j < rows; j++) {
    if (x.complex && y.complex)
      for (let i = 0; i < columns; i++, at += 2) diagonal[i] += a[at] * b[at] + a[at + 1] * b[at + 1];
    else for (let i = 0; i < columns; i++, at++) diagonal[i] += a[stepA * at] * b[stepB * at];
  }
  return diagonal;
}

/**
 * The off-diagonal elements a_ji: `curie` has those between close levels, and `vanVleck` the others, times 2/(E_j − E_i).
 * `coldest` is the lowest temperature at which they will be used.
 */
export function splitByGap(
  energies: Float64Array,
  a: DenseMatrix,
  coldest: number,
): { curie: DenseMatrix; vanVleck: DenseMatrix } {
  const close = CLOSE * BOLTZMANN * coldest;
  const [curie, vanVleck] = [0, 1].map(() => new Float64Array(a.data.length));
  const width = a.complex ? 2 : 1;
  for (let j = 0, at = 0; j < a.rows; j++) {
    for (let i = 0; i < a.columns; i++) {
      const gap = energies[j] - energies[i];
      const isClose = Math.abs(gap) < close;
      const into = isClose ? curie : vanVleck;
      const factor = isClose ? Number(i !== j) : 2 / gap;
      for (const end = at + width; at < end; at++) into[at] = factor * a.data[at];
    }
  }
  return { curie: { ...a, data: curie }, vanVleck: { ...a, data: vanVleck } };
}

/** For each level: a_ii, b_ii, and the `diagonalOf` each part of `splitByGap(a)` with b. */
export type ResponseTerms = readonly [a: Float64Array, b: Float64Array, curie: Float64Array, vanVleck: Float64Array];

export function responseTerms(energies: Float64Array, a: DenseMatrix, b: DenseMatrix, coldest: number): ResponseTerms {
  const own = ({ columns, complex, data }: DenseMatrix): Float64Array =>
    energies.map((_, i) => (i < columns ? data[(complex ? 2 : 1) * i * (columns + 1)] : 0));
  const { curie, vanVleck } = splitByGap(energies, a, coldest);
  return [own(a), own(b), diagonalOf(curie, b, energies.length), diagonalOf(vanVleck, b, energies.length)];
}

/** ∂⟨a⟩/∂λ under the term −λ·b, in 1/cm⁻¹. For two moments, N_A·μ_B² times this is the molar susceptibility. */
export function response(state: Boltzmann, [a, b, curie, vanVleck]: ResponseTerms): number {
  return (state.covariance(a, b) + state.mean(curie)) / state.kT + state.mean(vanVleck);
}

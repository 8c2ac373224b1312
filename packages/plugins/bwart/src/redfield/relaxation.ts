/** R·X = Σ_p [Q_p, [Q̃_p, X]], with (Q̃_p)_ab = Σ_q (Q_q)_ab·J_pq(E_a − E_b) in the eigenbasis of H̄. Nothing is dropped. */
import { embeddedLinearAlgebra, realMatrix, type DenseMatrix } from '@spindrift/numerics';
import { overlap, type Flat } from '@spindrift/redfield';
import { combination, dense, inBasis, multiply, sideOf, type Matrix } from '../matrices.js';
import { densitiesOf, type Statistics } from '../motion/statistics.js';
import { atField, hamiltonianOf, type Operators } from '../operators.js';
import { turnSignals } from '../tensors.js';

/** Molecules that share one mean Hamiltonian. Plain data. */
export interface Domain {
  readonly operators: Operators;
  readonly statistics: Statistics;
  /** R_LM of a macromolecule that does not tumble. */
  readonly rotation?: Flat;
}

/** All matrices are in the eigenbasis of H̄. */
export interface Relaxation {
  readonly energies: Float64Array;
  readonly vectors: DenseMatrix;
  readonly terms: readonly { readonly plain: Matrix; readonly filtered: Matrix }[];
}

/** The operators that go with the signals of the macromolecule's frame. */
function couplingsOf({ operators: { terms, channels }, rotation }: Domain, field: number): Matrix[] {
  const laboratory = terms.map((term) => atField(term, field));
  if (!rotation) return laboratory;
  return terms.map((_, p) =>
    combination(
      turnSignals(
        channels,
        rotation,
        terms.map((_, q) => Number(p === q)),
      ),
      laboratory,
    ),
  );
}

export function relaxationOf(domain: Domain, field: number): Relaxation {
  const { operators, statistics, rotation } = domain;
  const mean = hamiltonianOf(
    operators,
    field,
    rotation && turnSignals(operators.channels, rotation, statistics.inner.mean),
  );
  const { values: energies, vectors } = embeddedLinearAlgebra.eigenHermitian(dense(mean));
  const plain = couplingsOf(domain, field).map((coupling) => inBasis(coupling, vectors));
  const filtered = plain.map(({ length }) => new Float64Array(length));
  const { at } = densitiesOf(statistics, operators.channels);
  const [n, size, still] = [energies.length, plain.length, at(0)];
  for (let a = 0; a < n; a++)
    for (let b = 0; b <= a; b++) {
      const density = a === b ? still : at(energies[a] - energies[b]);
      const [cell, mirror] = [2 * (a * n + b), 2 * (b * n + a)];
      for (let p = 0; p < size; p++) {
        let [re, im] = [0, 0];
        for (let q = 0, k = 2 * p * size; q < size; q++, k += 2) {
          re += density[k] * plain[q][cell] - density[k + 1] * plain[q][cell + 1];
          im += density[k] * plain[q][cell + 1] + density[k + 1] * plain[q][cell];
        }
        // The signals are real, so Q̃ is Hermitian.
        filtered[p][cell] = filtered[p][mirror] = re;
        filtered[p][cell + 1] = im;
        filtered[p][mirror + 1] = -im;
      }
    }
  return { energies, vectors, terms: plain.map((matrix, p) => ({ plain: matrix, filtered: filtered[p] })) };
}

/** Δω·τ, with Δω² = 2⟨tr (H − H̄)²⟩/n and the longest correlation time. Redfield theory needs it well below 1. */
export function slownessOf(domain: Domain, field: number): number {
  const couplings = couplingsOf(domain, field);
  const { covariance, longestTime } = densitiesOf(domain.statistics, domain.operators.channels);
  const traces = couplings.flatMap((a) => couplings.map((b) => overlap(a, b)));
  const variance = traces.reduce((sum, trace, k) => sum + trace * covariance[2 * k], 0);
  return Math.sqrt((2 * Math.max(0, variance)) / sideOf(couplings[0])) * longestTime;
}

/** A Hermitian X has the real coordinates Re X + Im X, in which tr(A·B) is the scalar product. */
export function coordinatesOf(hermitian: Matrix): Float64Array {
  return Float64Array.from({ length: hermitian.length / 2 }, (_, i) => hermitian[2 * i] + hermitian[2 * i + 1]);
}

export function diagonalMatrix(values: Float64Array): Matrix {
  const matrix = new Float64Array(2 * values.length ** 2);
  values.forEach((value, i) => (matrix[2 * i * (values.length + 1)] = value));
  return matrix;
}

/** The real matrix of X ↦ Σ (A·X·B + its adjoint) in those coordinates. */
export function superoperator(pairs: readonly (readonly [Matrix, Matrix])[]): DenseMatrix {
  const n = sideOf(pairs[0][0]);
  const { data } = realMatrix(n * n, n * n);
  for (const [left, right] of pairs)
    for (let a = 0; a < n; a++)
      for (let c = 0; c < n; c++) {
        const [x, y] = [left[2 * (a * n + c)], left[2 * (a * n + c) + 1]];
        if (x === 0 && y === 0) continue;
        for (let b = 0; b < n; b++)
          for (let d = 0; d < n; d++) {
            const re = x * right[2 * (d * n + b)] - y * right[2 * (d * n + b) + 1];
            const im = x * right[2 * (d * n + b) + 1] + y * right[2 * (d * n + b)];
            const own = (a * n + b) * n * n;
            const mirror = (b * n + a) * n * n;
            data[own + c * n + d] += re;
            data[own + d * n + c] += im;
            data[mirror + d * n + c] += re;
            data[mirror + c * n + d] -= im;
          }
      }
  return realMatrix(n * n, n * n, data);
}

export const identityOf = (n: number): Matrix => diagonalMatrix(new Float64Array(n).fill(1));

/** L = iH̄^× + R, so that dΔ/dt = −L·Δ. */
export function liouvillianOf({ energies, terms }: Relaxation): DenseMatrix {
  const n = energies.length;
  const own = combination(
    terms.map(() => 1),
    terms.map(({ plain, filtered }) => multiply(plain, filtered)),
  );
  const crossed = terms.map(({ plain, filtered }) => [plain.map((value) => -value), filtered] as const);
  const liouvillian = superoperator([[own, identityOf(n)], ...crossed]);
  for (let a = 0; a < n; a++)
    for (let b = 0; b < n; b++) liouvillian.data[(a * n + b) * n * n + b * n + a] += energies[a] - energies[b];
  return liouvillian;
}

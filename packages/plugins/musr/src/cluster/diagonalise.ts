/** The lines of G0_ab(t) = Σ_ij ⟨i|σa|j⟩⟨j|σb|i⟩ e^(i(Ei − Ej)t)/D, by diagonalisation. */
import { defineKernel, Hamiltonian, zeemanBasis, type KernelContext, type Vector } from '@spindrift/core';
import { complexMatrix, type DenseMatrix, type SparseMatrix } from '@spindrift/numerics';
import { LineSum } from '../static/lines.js';
import { statesOf, type Cluster } from './cluster.js';
import { VIEWS, type Crystallite, type View } from './view.js';

export interface Batch {
  readonly cluster: Cluster;
  readonly view: View;
  readonly crystallites: readonly Crystallite[];
}

/** Gives H in any field. */
function hamiltonianOf({ spins, couplings }: Cluster): (field: Vector) => DenseMatrix {
  const basis = zeemanBasis(spins);
  const n = basis.dimension;
  const [zeeman, rest] = [true, false].map(
    (wanted) =>
      new Hamiltonian(
        spins,
        couplings.filter(({ form }) => (form === 'zeeman') === wanted),
      ),
  );
  const parts: SparseMatrix[] = [
    zeeman.matrix(basis, [1, 0, 0]),
    zeeman.matrix(basis, [0, 1, 0]),
    zeeman.matrix(basis, [0, 0, 1]),
    rest.matrix(basis),
  ];
  return (field) => {
    const matrix = complexMatrix(n, n);
    const { data } = matrix;
    parts.forEach(({ rowStart, column, real, imaginary }, part) => {
      const factor = part < 3 ? field[part] : 1;
      for (let row = 0; row < n; row++) {
        for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
          data[2 * (row * n + column[k])] += factor * real[k];
          if (imaginary) data[2 * (row * n + column[k]) + 1] += factor * imaginary[k];
        }
      }
    });
    return matrix;
  };
}

/** The rows in which the muon is up (0) or down (1). `stride` rows in a row are alike in that. */
function halfOf({ rows, data }: DenseMatrix, stride: number, side: number): DenseMatrix {
  const half = complexMatrix(rows / 2, rows);
  const run = 2 * rows * stride;
  for (let at = 0; at < half.data.length; at += run)
    half.data.set(data.subarray(2 * at + side * run, 2 * at + (side + 1) * run), at);
  return half;
}

/** Visits each pair of levels with its frequency, and the complex amplitude of each channel in the weighted mean. */
function forEachLine(
  { cluster, view, crystallites }: Batch,
  { linearAlgebra, progress }: KernelContext,
  visit: (frequency: number, amplitudes: Float64Array) => void,
): void {
  const hamiltonian = hamiltonianOf(cluster);
  const [n, stride] = [statesOf(cluster.spins), statesOf(cluster.spins.slice(cluster.muon + 1))];
  const { size, axes: count } = VIEWS[view];
  const terms = Float64Array.from(VIEWS[view].terms.flat());
  const [sigma, amplitudes] = [new Float64Array(2 * count), new Float64Array(2 * size * size)];

  crystallites.forEach(({ field, axes, weight }, done) => {
    const { values, vectors } = linearAlgebra.eigenHermitian(hamiltonian(field));
    // Off the diagonal, σx = B + B†, σy = −i(B − B†) and σz = 2A, with A = V↑†V↑ and B = V↑†V↓.
    const up = halfOf(vectors, stride, 0);
    const [A, B] = [up, halfOf(vectors, stride, 1)].map(
      (half) => linearAlgebra.multiply(up, half, { a: 'adjoint' }).data,
    );
    for (let i = 1; i < n; i++) {
      for (let j = 0; j < i; j++) {
        const ij = 2 * (i * n + j);
        const ji = 2 * (j * n + i);
        let strength = 0;
        for (let a = 0; a < count; a++) {
          const axis = axes[a];
          const re = axis[0] * (B[ij] + B[ji]) + axis[1] * (B[ij + 1] + B[ji + 1]) + 2 * axis[2] * A[ij];
          const im = axis[0] * (B[ij + 1] - B[ji + 1]) + axis[1] * (B[ji] - B[ij]) + 2 * axis[2] * A[ij + 1];
          sigma[2 * a] = re;
          sigma[2 * a + 1] = im;
          strength += re * re + im * im;
        }
        if (strength < 1e-22) continue;
        for (let c = 0; c < amplitudes.length; c++) amplitudes[c] = 0;
        for (let k = 0; k < terms.length; k += 4) {
          const c = 2 * (terms[k] | 0);
          const a = 2 * (terms[k + 1] | 0);
          const b = 2 * (terms[k + 2] | 0);
          const factor = (2 * weight * terms[k + 3]) / n;
          amplitudes[c] += factor * (sigma[a] * sigma[b] + sigma[a + 1] * sigma[b + 1]);
          amplitudes[c + 1] += factor * (sigma[a + 1] * sigma[b] - sigma[a] * sigma[b + 1]);
        }
        visit(values[i] - values[j], amplitudes);
      }
    }
    if (n >= 64) progress((done + 1) / crystallites.length);
  });
}

/** The lines on a grid of frequencies, good up to the time `horizon`. */
export const spectrum = defineKernel({
  cpu(input: Batch & { readonly horizon: number }, context) {
    const sum = new LineSum(VIEWS[input.view].size, input.horizon);
    forEachLine(input, context, (frequency, amplitudes) => sum.add(frequency, amplitudes));
    return sum.pages;
  },
});

/** K = ∫ G0′(t) e^(−pt) dt = Re Σ a iω/(p − iω). */
export const slopeTransform = defineKernel({
  cpu(input: Batch & { readonly p: number }, context): Float64Array {
    const { p, view } = input;
    const sum = new Float64Array(VIEWS[view].size ** 2);
    forEachLine(input, context, (omega, amplitudes) => {
      const factor = omega / (p * p + omega * omega);
      for (let c = 0; c < sum.length; c++) sum[c] -= factor * (amplitudes[2 * c] * omega + amplitudes[2 * c + 1] * p);
    });
    return sum;
  },
});

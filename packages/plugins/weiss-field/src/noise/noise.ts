import type { DenseMatrix, SparseMatrix } from '@spindrift/numerics';

/**
 * Makes the real vectors P and Q from normal deviates, with ⟨P·Pᵀ⟩ − ⟨Q·Qᵀ⟩ = K + shift and ⟨P·Qᵀ⟩ = 0. The noise of a
 * kick is then Z = √(−iτ)·(P + iQ), and takes half the arithmetic of a complex matrix B with B·Bᵀ = −iK.
 */
export interface Noise {
  /** P from the first so many deviates and Q from the next, or one matrix for both. */
  readonly maps: readonly (DenseMatrix | SparseMatrix)[];
  /** If present, the maps give the Fourier coefficients of P + iQ on this grid. */
  readonly grid?: readonly number[];
  /** On the diagonal of K. For spins 1/2 it only adds shift·N/8 to H. */
  readonly shift: number;
  /** The largest ⟨P_j² + Q_j²⟩. */
  readonly power: number;
}

export function deviatesOf({ maps }: Noise): number {
  return maps.reduce((sum, { columns }) => sum + columns, 0);
}

/** For long-range couplings, the c that minimises the noise power Σ|λ + c|. Between neighbours it gains little. */
export function bestShift({ real, rows }: SparseMatrix, eigenvalues: Float64Array): number {
  if (real.length < (rows * (rows - 1)) / 2 || rows < 6) return 0;
  const sorted = eigenvalues.toSorted();
  return 0 - (sorted[(rows - 1) >> 1] + sorted[rows >> 1]) / 2;
}

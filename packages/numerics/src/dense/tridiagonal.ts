// Householder's reduction A = Q·D·T·Dᴴ·Qᴴ, with T real and tridiagonal, D diagonal and unitary, and
// Q = H_(n−1)···H_1 a product of reflections H_i = I − u_i·u_iᴴ.
import { address, withWorkspace, type Workspace } from '../memory.js';
import { blockAt, operated, part, type Block } from './block.js';
import { kernels } from './kernels.js';
import { solveTriangular } from './lu.js';
import type { DenseMatrix } from './matrix.js';
import { setProduct, subtractProduct } from './product.js';

const REFLECTIONS_PER_BLOCK = 32;

export interface Reduction {
  readonly diagonal: Float64Array;
  /** Entry i couples i and i + 1, and is not negative. */
  readonly offDiagonal: Float64Array;
  /** A was divided by this power of two, so that no square overflows or underflows. */
  readonly scale: number;
  /** The address of the n complex entries of D. */
  readonly phases: number;
  /** Row i is u_i, which is zero from entry i on. */
  readonly reflectors: Block;
}

/** Reads the lower triangle alone. */
export function tridiagonalise(matrix: DenseMatrix, workspace: Workspace): Reduction {
  const { largestMagnitude, scaleNumbers, reduceRow } = kernels();
  const n = matrix.rows;
  const a = blockAt(address(workspace.float64(matrix.data)), n, n, matrix.complex);
  const rowAt = (i: number): number => a.address + i * a.rowStride;
  const lowerLength = (i: number): number => (i << a.complex) + 1;

  let largest = 0;
  for (let i = 0; i < n; i++) largest = Math.max(largest, largestMagnitude(rowAt(i), lowerLength(i)));
  const scale = 2 ** Math.min(1023, Math.max(-1022, Math.floor(Math.log2(largest))));
  for (let i = 0; i < n; i++) scaleNumbers(rowAt(i), lowerLength(i), 1 / scale);

  const diagonal = workspace.float64(n);
  const offDiagonal = workspace.float64(n);
  const phases = workspace.reserve(16 * n);
  const w = address(workspace.float64(4 * n));
  const [d, e] = [address(diagonal), address(offDiagonal)];
  for (let i = n - 1; i >= 0; i--) reduceRow(a.address, n, i, a.complex, w, w + 16 * n, d, e, phases);
  return { diagonal, offDiagonal, scale, phases, reflectors: a };
}

/**
 * X ← Q·X. Reflections with the columns of U, applied in turn, subtract U·L⁻¹·Uᴴ·X, where L is the lower triangle
 * of UᴴU with ones on its diagonal (Joffrain et al. 2006).
 */
export function applyReflections(reflectors: Block, x: Block): void {
  const n = x.rows;
  withWorkspace((workspace) => {
    const overlapsAt = workspace.reserve(16 * REFLECTIONS_PER_BLOCK ** 2);
    const weightsAt = workspace.reserve(REFLECTIONS_PER_BLOCK * x.rowStride);
    const size = n < 128 ? REFLECTIONS_PER_BLOCK / 4 : REFLECTIONS_PER_BLOCK;
    for (let first = 1; first < n; first += size) {
      const count = Math.min(size, n - first);
      const length = first + count - 1;
      const u = operated(part(reflectors, first, 0, count, length), 'transpose');
      const adjoint = operated(u, 'adjoint');
      const touched = part(x, 0, 0, length, x.columns);
      const overlaps = blockAt(overlapsAt, count, count, x.complex);
      const weights = blockAt(weightsAt, count, x.columns, x.complex);
      setProduct(overlaps, adjoint, u);
      setProduct(weights, adjoint, touched);
      solveTriangular(overlaps, 'lower', weights);
      subtractProduct(touched, u, weights);
    }
  });
}

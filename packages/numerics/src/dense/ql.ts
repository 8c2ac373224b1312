import type { Block } from './block.js';
import { kernels } from './kernels.js';

/**
 * Replaces the diagonal of a tridiagonal matrix, at address `d`, by its eigenvalues in no order, and destroys the
 * off-diagonal at `e`. If `vectors` is given as the identity, its rows become the eigenvectors.
 */
export function iterateQl(d: number, e: number, n: number, vectors?: Block): void {
  const { isolateEigenvalue } = kernels();
  for (let i = 0; i < n - 1; i++) {
    if (!isolateEigenvalue(d, e, n, i, vectors?.address ?? 0, vectors?.rowStride ?? 0)) {
      throw new Error('eigenproblem: the QL iteration did not converge');
    }
  }
}

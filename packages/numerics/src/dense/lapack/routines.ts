// LAPACK is column-major, so it sees each of our matrices as its transpose.
import type { Operation } from '../linear-algebra.js';
import type { DenseMatrix } from '../matrix.js';
import type { Routines } from '../provider.js';
import { eigenvalueRoutine } from './eigenvalues.js';
import { eigenvectorRoutine } from './eigenvectors.js';
import { integers, letter, transposed, type Binder } from './fortran.js';

const OPERATIONS: Record<Operation, Uint8Array> = { none: letter('N'), transpose: letter('T'), adjoint: letter('C') };
const ONE = Float64Array.of(1, 0);
const ZERO = Float64Array.of(0, 0);
const [M, N, K, LDA, LDB, INFO] = integers(6);

/** The routines of a library with 32-bit integers. */
export function lapackRoutines(bind: Binder): Routines {
  const [dgemm, zgemm] = ['dgemm', 'zgemm'].map((name) => bind(name, 13, 2));
  const [dgesv, zgesv] = ['dgesv', 'zgesv'].map((name) => bind(name, 8, 0));

  /** Cᵀ = Bᵀ·Aᵀ needs no copy. */
  function multiply(c: DenseMatrix, a: DenseMatrix, b: DenseMatrix, onA: Operation, onB: Operation): void {
    M[0] = c.columns;
    N[0] = c.rows;
    K[0] = onA === 'none' ? a.columns : a.rows;
    LDA[0] = a.columns;
    LDB[0] = b.columns;
    const gemm = c.complex ? zgemm : dgemm;
    gemm(OPERATIONS[onB], OPERATIONS[onA], M, N, K, ONE, b.data, LDB, a.data, LDA, ZERO, c.data, M, 1, 1);
  }

  return {
    multiply,

    solve(a, b) {
      // Both are overwritten, so they need a copy anyway.
      const x = transposed(b.data, b.rows, b.columns, b.complex);
      const factors = transposed(a.data, a.rows, a.rows, a.complex);
      N[0] = a.rows;
      K[0] = b.columns;
      (a.complex ? zgesv : dgesv)(N, K, factors, N, new Int32Array(a.rows), x, N, INFO);
      if (INFO[0] !== 0) return undefined;
      return b.columns === 1 ? x : transposed(x, b.columns, b.rows, b.complex);
    },

    eigenHermitian: eigenvectorRoutine(bind, multiply),
    eigenvaluesHermitian: eigenvalueRoutine(bind),
  };
}

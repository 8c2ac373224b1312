// LAPACK is column-major, so it sees each of our matrices as its transpose.
import type { Operation } from './linear-algebra.js';
import type { DenseMatrix } from './matrix.js';
import type { Routines } from './provider.js';

/** A Fortran routine takes pointers, and after them the length of each character argument. */
export type FortranRoutine = (...values: (ArrayBufferView | number)[]) => void;

/** Finds a routine with so many pointer arguments, of which so many are characters. Throws if it is missing. */
export type Binder = (name: string, pointers: number, characters: number) => FortranRoutine;

// Scalars live in buffers that are made once: a new small typed array costs more than a small product.
const letter = (text: string): Uint8Array => Uint8Array.of(text.charCodeAt(0));
const OPERATIONS: Record<Operation, Uint8Array> = { none: letter('N'), transpose: letter('T'), adjoint: letter('C') };
const [UPPER, WITH_VECTORS, VALUES_ONLY] = ['U', 'V', 'N'].map(letter);
const ONE = Float64Array.of(1, 0);
const ZERO = Float64Array.of(0, 0);
const [M, N, K, LDA, LDB, WORK_SIZE, REAL_SIZE, INTEGER_SIZE, INFO] = Array.from(
  { length: 9 },
  () => new Int32Array(1),
);

/** The routines of a library with 32-bit integers. */
export function lapackRoutines(bind: Binder): Routines {
  const [dgemm, zgemm] = ['dgemm', 'zgemm'].map((name) => bind(name, 13, 2));
  const [dgesv, zgesv] = ['dgesv', 'zgesv'].map((name) => bind(name, 8, 0));
  const dsyevd = bind('dsyevd', 11, 2);
  const zheevd = bind('zheevd', 13, 2);

  /** The eigenvalues, and if asked the eigenvectors of Aᵀ = conj(A) as the rows of `data`. */
  function diagonalise(a: DenseMatrix, job: Uint8Array): { values: Float64Array; data: Float64Array } {
    const values = new Float64Array(a.rows);
    const data = a.data.slice();
    N[0] = a.rows;
    const call = (work: Float64Array, reals: Float64Array, integers: Int32Array): void => {
      if (a.complex)
        zheevd(job, UPPER, N, data, N, values, work, WORK_SIZE, reals, REAL_SIZE, integers, INTEGER_SIZE, INFO, 1, 1);
      else dsyevd(job, UPPER, N, data, N, values, work, WORK_SIZE, integers, INTEGER_SIZE, INFO, 1, 1);
      if (INFO[0] !== 0) throw new Error(`eigenproblem: LAPACK failed with status ${INFO[0]}`);
    };
    // The documented least sizes, and room for blocks of reflections: a workspace query leaves that room out.
    const square = job === WITH_VECTORS ? a.rows ** 2 : 0;
    const blocks = a.rows > 32 ? 64 * (a.rows + 66) : 0;
    if (2 * square + 6 * a.rows + blocks >= 2 ** 31)
      throw new RangeError(`eigenproblem: ${a.rows} rows are too many for LAPACK`);
    WORK_SIZE[0] = (a.complex ? square + 2 * a.rows : 2 * square + 6 * a.rows + 1) + blocks;
    REAL_SIZE[0] = a.complex ? 2 * square + 5 * a.rows + 1 : 0;
    INTEGER_SIZE[0] = 5 * a.rows + 3;
    call(
      new Float64Array(WORK_SIZE[0] * (a.complex ? 2 : 1)),
      new Float64Array(REAL_SIZE[0]),
      new Int32Array(INTEGER_SIZE[0]),
    );
    return { values, data };
  }

  return {
    multiply(c, a, b, onA, onB) {
      // Cᵀ = Bᵀ·Aᵀ needs no copy.
      M[0] = c.columns;
      N[0] = c.rows;
      K[0] = onA === 'none' ? a.columns : a.rows;
      LDA[0] = a.columns;
      LDB[0] = b.columns;
      const gemm = c.complex ? zgemm : dgemm;
      gemm(OPERATIONS[onB], OPERATIONS[onA], M, N, K, ONE, b.data, LDB, a.data, LDA, ZERO, c.data, M, 1, 1);
    },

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

    eigenHermitian(a) {
      const { values, data } = diagonalise(a, WITH_VECTORS);
      const n = a.rows;
      return {
        values,
        vectors: { rows: n, columns: n, complex: a.complex, data: transposed(data, n, n, a.complex, -1) },
      };
    },

    eigenvaluesHermitian: (a) => diagonalise(a, VALUES_ONLY).values,
  };
}

/** A transposed copy, with its imaginary parts times `sign`. Strips of eight rows use whole cache lines. */
function transposed(data: Float64Array, rows: number, columns: number, complex: boolean, sign = 1): Float64Array {
  const result = new Float64Array(data.length);
  for (let first = 0; first < rows; first += 8) {
    const end = Math.min(rows, first + 8);
    for (let j = 0; j < columns; j++) {
      for (let i = first; i < end; i++) {
        const from = i * columns + j;
        const to = j * rows + i;
        if (complex) {
          result[2 * to] = data[2 * from];
          result[2 * to + 1] = sign * data[2 * from + 1];
        } else result[to] = data[from];
      }
    }
  }
  return result;
}

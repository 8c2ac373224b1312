// LAPACK is column-major, so it sees each of our matrices as its transpose.
import type { Operation } from './linear-algebra.js';
import { complexMatrix, realMatrix, type DenseMatrix } from './matrix.js';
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

/** Below this, LAPACK's divide and conquer is plain QR iteration. */
const SMALLEST_DIVIDED = 26;

/** The routines of a library with 32-bit integers. */
export function lapackRoutines(bind: Binder): Routines {
  const [dgemm, zgemm] = ['dgemm', 'zgemm'].map((name) => bind(name, 13, 2));
  const [dgesv, zgesv] = ['dgesv', 'zgesv'].map((name) => bind(name, 8, 0));
  const [dsyevd, zheevd] = [bind('dsyevd', 11, 2), bind('zheevd', 13, 2)];
  const [dsyev, zheev] = [bind('dsyev', 9, 2), bind('zheev', 10, 2)];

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

  /** The eigenvalues, and if asked the eigenvectors of Aᵀ = conj(A) as the rows of `data`; none if LAPACK fails. */
  function diagonalise(
    a: DenseMatrix,
    job: Uint8Array,
    method: 'divide' | 'qr',
  ): { values: Float64Array; data: Float64Array } | undefined {
    const n = a.rows;
    // The documented least sizes, and room for blocks of reflections, without which they are applied one by one.
    const square = method === 'divide' ? n * n : 0;
    const blocks = n > 32 ? 64 * (n + 66) : 0;
    if (2 * square + 6 * n + blocks >= 2 ** 31) throw new RangeError(`eigenproblem: ${n} rows are too many for LAPACK`);
    N[0] = n;
    WORK_SIZE[0] = (a.complex ? square + 2 * n : 2 * square + 6 * n + 1) + blocks;
    REAL_SIZE[0] = a.complex ? 2 * square + 5 * n + 1 : 0;
    INTEGER_SIZE[0] = 5 * n + 3;
    const values = new Float64Array(n);
    const data = a.data.slice();
    const work = new Float64Array(WORK_SIZE[0] * (a.complex ? 2 : 1));
    const reals = new Float64Array(REAL_SIZE[0]);
    const common = [job, UPPER, N, data, N, values, work, WORK_SIZE];
    if (method === 'divide') {
      const integers = new Int32Array(INTEGER_SIZE[0]);
      if (a.complex) zheevd(...common, reals, REAL_SIZE, integers, INTEGER_SIZE, INFO, 1, 1);
      else dsyevd(...common, integers, INTEGER_SIZE, INFO, 1, 1);
    } else if (a.complex) zheev(...common, reals, INFO, 1, 1);
    else dsyev(...common, INFO, 1, 1);
    return INFO[0] === 0 ? { values, data } : undefined;
  }

  /** Whether V·Vᴴ·x = x to rounding, for one x without structure. */
  function seemsUnitary(v: DenseMatrix): boolean {
    const [x, y, z] = [0, 1, 2].map(() => (v.complex ? complexMatrix : realMatrix)(v.rows, 1));
    for (let i = 0; i < x.data.length; i++) x.data[i] = 1 + ((i * Math.SQRT2) % 1);
    multiply(y, v, x, 'adjoint', 'none');
    multiply(z, v, y, 'none', 'none');
    return x.data.every((entry, i) => Math.abs(z.data[i] - entry) <= 2 * v.rows * Number.EPSILON);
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

    eigenHermitian(a) {
      const { rows: n, complex } = a;
      // When entries span many decades, divide and conquer now and then gives vectors that overlap by as much as 1e-9.
      let found = diagonalise(a, WITH_VECTORS, 'divide');
      if (!found || (n >= SMALLEST_DIVIDED && !seemsUnitary({ rows: n, columns: n, complex, data: found.data }))) {
        found = diagonalise(a, WITH_VECTORS, 'qr');
      }
      const { values, data } = found ?? notConverged();
      return { values, vectors: { rows: n, columns: n, complex, data: transposed(data, n, n, complex, -1) } };
    },

    eigenvaluesHermitian: (a) => (diagonalise(a, VALUES_ONLY, 'qr') ?? notConverged()).values,
  };
}

function notConverged(): never {
  throw new Error('eigenproblem: the QR iteration of LAPACK did not converge');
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

import { complexMatrix, realMatrix, type DenseMatrix } from '../matrix.js';
import type { Routines } from '../provider.js';
import { integers, letter, paddedCopy, transposed, type Binder } from './fortran.js';

const [UPPER, WITH_VECTORS] = ['U', 'V'].map(letter);
const [N, WORK_SIZE, REAL_SIZE, INTEGER_SIZE, INFO] = integers(5);

/** Below this, LAPACK's divide and conquer is plain QR iteration. */
const SMALLEST_DIVIDED = 26;

/**
 * Divide and conquer, and QR iteration where that fails: when entries span many decades, it now and then gives vectors
 * that overlap by as much as 1e-9.
 */
export function eigenvectorRoutine(bind: Binder, multiply: Routines['multiply']): Routines['eigenHermitian'] {
  const [dsyevd, zheevd] = [bind('dsyevd', 11, 2), bind('zheevd', 13, 2)];
  const [dsyev, zheev] = [bind('dsyev', 9, 2), bind('zheev', 10, 2)];

  /** The eigenvalues, and the eigenvectors of Aᵀ = conj(A) as the rows of `data`; none if LAPACK fails. */
  function diagonalise(
    a: DenseMatrix,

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
    const data = paddedCopy(a);
    const work = new Float64Array(WORK_SIZE[0] * (a.complex ? 2 : 1));
    const reals = new Float64Array(REAL_SIZE[0]);
    const common = [WITH_VECTORS, UPPER, N, data, N, values, work, WORK_SIZE];
    if (method === 'divide') {
      const indices = new Int32Array(INTEGER_SIZE[0]);
      if (a.complex) zheevd(...common, reals, REAL_SIZE, indices, INTEGER_SIZE, INFO, 1, 1);
      else dsyevd(...common, indices, INTEGER_SIZE, INFO, 1, 1);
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

  return (a) => {
    const { rows: n, complex } = a;
    let found = diagonalise(a, 'divide');
    if (!found || (n >= SMALLEST_DIVIDED && !seemsUnitary({ rows: n, columns: n, complex, data: found.data }))) {
      found = diagonalise(a, 'qr');
    }
    if (!found) throw new Error('eigenproblem: the QR iteration of LAPACK did not converge');
    const data = transposed(found.data, n, n, complex, -1);
    return { values: found.values, vectors: { rows: n, columns: n, complex, data } };
  };
}

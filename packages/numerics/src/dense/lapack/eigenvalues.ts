import type { Routines } from '../provider.js';
import { integers, letter, paddedCopy, type Binder } from './fortran.js';

const UPPER = letter('U');
const [N, WORK_SIZE, INFO] = integers(3);

/**
 * The two steps of LAPACK's own driver, with negligible entries set to zero between them: its iteration works on
 * squares, and if those underflow, even the large eigenvalues come out wrong.
 */
export function eigenvalueRoutine(bind: Binder): Routines['eigenvaluesHermitian'] {
  const [dsytrd, zhetrd] = ['dsytrd', 'zhetrd'].map((name) => bind(name, 10, 1));
  const dsterf = bind('dsterf', 4, 0);
  return (a) => {
    const { rows: n, complex } = a;
    N[0] = n;
    WORK_SIZE[0] = n > 32 ? 64 * n : 1;
    const tridiagonal = new Float64Array(2 * n);
    const [diagonal, offDiagonal] = [tridiagonal.subarray(0, n), tridiagonal.subarray(n)];
    const [factors, work] = [new Float64Array(2 * n), new Float64Array(2 * WORK_SIZE[0])];
    (complex ? zhetrd : dsytrd)(UPPER, N, paddedCopy(a), N, diagonal, offDiagonal, factors, work, WORK_SIZE, INFO, 1);
    const negligible = Number.EPSILON ** 2 * tridiagonal.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
    for (let i = 0; i < 2 * n; i++) if (Math.abs(tridiagonal[i]) < negligible) tridiagonal[i] = 0;
    dsterf(N, diagonal, offDiagonal, INFO);
    if (INFO[0] !== 0) throw new Error('eigenproblem: the QR iteration of LAPACK did not converge');
    return diagonal.slice();
  };
}

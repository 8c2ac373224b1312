/** Householder's reduction of a quaternion Hermitian matrix (Bunse-Gerstner, Byers and Mehrmann 1989). */
import { bytes, type Exports } from '../generated/quaternion-rows.js';
import { address, lazyKernels, withWorkspace } from '../memory.js';
import { inner } from '../real.js';
import type { EntryVisitor } from '../sparse/matrix.js';
import { iterateQl } from './ql.js';

const kernels = lazyKernels<Readonly<Exports>>(bytes);

/** Of the first part of entry j of a row; the others follow at steps of 2. */
const placeOf = (j: number): number => 8 * (j >> 1) + (j & 1);
/** Of the entries left of the diagonal, in all rows before row i. */
const lengthBefore = (i: number): number => 8 * Math.floor((i * i) / 4);

/** Sets the u for which I − u·uᴴ maps the mirror image of row i onto its last axis, and returns the row's length. */
function setReflector(u: Float64Array, row: Float64Array, i: number, negligible: number): number {
  const norm = Math.sqrt(inner(row, row));
  u.fill(0);
  if (norm <= negligible) return 0;
  const last = placeOf(i - 1);
  const size = Math.hypot(row[last], row[last + 2], row[last + 4], row[last + 6]);
  const scale = 1 / Math.sqrt(norm * (norm + size));
  for (let at = 0; at < row.length; at++) u[at] = (at & 6 ? -scale : scale) * row[at];
  if (size <= Number.EPSILON * norm) u[last] = scale * norm;
  else for (let at = last; at < last + 8; at += 2) u[at] *= 1 + norm / size;
  return norm;
}

/**
 * The n eigenvalues, ascending, of the Hermitian matrix [A B; −B* A*] of order 2n, which has each twice. `entries`
 * visits those of [A B]; repeated ones add, and those above the diagonals of A and B are not read.
 */
export function kramersEigenvalues(n: number, entries: (visit: EntryVisitor) => void): Float64Array {
  return withWorkspace((workspace) => {
    const { updateRow, multiplyRow } = kernels();
    const [a, diagonal, offDiagonal] = [lengthBefore(n), n, n].map((length) => workspace.float64(length));
    entries((row, column, re, im) => {
      const j = column % n;
      if (column === row) diagonal[row] += re;
      if (j >= row) return;
      const at = lengthBefore(row) + placeOf(j) + (column < n ? 0 : 4);
      a[at] += re;
      a[at + 2] += im;
    });
    const negligible = Number.EPSILON ** 2 * Math.sqrt(inner(a, a));
    const [u, v, w, p] = [0, 1, 2, 3].map(() => workspace.float64(4 * n + 8));
    const [A, D, U, V, W, P] = [a, diagonal, u, v, w, p].map(address);
    for (let i = n - 1; i >= 0; i--) {
      updateRow(A + 8 * lengthBefore(i), i, D, V, W);
      if (i === 0) break;
      offDiagonal[i - 1] = setReflector(u, a.subarray(lengthBefore(i), lengthBefore(i + 1)), i, negligible);
      p.fill(0);
      // The update of the step before goes with this product, so that the matrix passes the cache once.
      for (let r = 0; r < i; r++) {
        updateRow(A + 8 * lengthBefore(r), r, D, V, W);
        multiplyRow(A + 8 * lengthBefore(r), r, D, U, P);
      }
      const weight = inner(u, p) / 2;
      for (let at = 0; at < p.length; at++) w[at] = p[at] - weight * u[at];
      v.set(u);
    }
    iterateQl(D, address(offDiagonal), n);
    return diagonal.slice().sort();
  });
}

/**
 * Wang blocks of the A reduction are tridiagonal, and their levels are well apart. So QL iteration gives the values, and a
 * twisted factorisation each vector (Parlett and Dhillon 1997), in n² steps in place of n³.
 */
import { address, lazyKernels, withWorkspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/tridiagonal.js';

const kernels = lazyKernels<Exports>(bytes);

/** Vectors overlap by the rounding error over the gap, as a share of the whole span. */
const LEAST_GAP = 1e-5;

function isTridiagonal(matrix: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++)
    for (let at = i * n + i + 2, end = (i + 1) * n; at < end; at++) if (matrix[at] !== 0) return false;
  return true;
}

/** Of a real symmetric matrix; vectors take its place, in columns. Nothing comes back where a dense solver must serve. */
export function solveTridiagonal(
  matrix: Float64Array,
  n: number,
  withVectors: boolean,
): { values: Float64Array; vectors?: Float64Array } | undefined {
  if (!isTridiagonal(matrix, n)) return undefined;
  return withWorkspace((workspace) => {
    const numbers = workspace.float64(9 * n + 2);
    const [d, e, found, scratch] = [0, 1, 2, 3].map((part) => address(numbers) + 8 * n * part);
    let size = 0;
    for (let i = 0; i < n; i++) {
      numbers[i] = numbers[2 * n + i] = matrix[i * n + i];
      numbers[n + i] = i < n - 1 ? matrix[i * n + i + 1] : 0;
      size = Math.max(size, Math.abs(numbers[i]) + Math.abs(numbers[n + i]));
    }
    if (!kernels().eigenvalues(found, e, scratch, n, Number.EPSILON * size)) return undefined;
    const values = numbers.slice(2 * n, 3 * n).sort();
    if (!withVectors) return { values };
    for (let i = 1; i < n; i++) if (!(values[i] - values[i - 1] > LEAST_GAP * size)) return undefined;
    numbers.set(values, 2 * n);
    const vectors = workspace.float64(n * n);
    kernels().eigenvectors(address(vectors), d, e, found, scratch, n, Number.EPSILON * size);
    matrix.set(vectors);
    return { values, vectors: matrix };
  });
}

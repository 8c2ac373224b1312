import { realMatrix, type LinearAlgebra } from '@spindrift/numerics';

export interface RealEigensystem {
  readonly values: ArrayLike<number>;
  /** Component i of vector j is at i·n + j. */
  readonly vectors: ArrayLike<number>;
}

/** Below this size a call of the linear algebra costs more than Jacobi's rotations. */
const SMALL = 8;

function jacobi(a: number[], n: number): RealEigensystem {
  const vectors: number[] = [];
  for (let i = 0; i < n * n; i++) vectors.push(i % (n + 1) === 0 ? 1 : 0);
  for (let isDiagonal = false, sweep = 0; !isDiagonal && sweep < 60; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < n; p++)
      for (let q = p + 1; q < n; q++) {
        const element = a[p * n + q];
        const gap = a[q * n + q] - a[p * n + p];
        if (Math.abs(element) <= 1e-17 * Math.abs(gap)) continue;
        isDiagonal = false;
        const t = (2 * element) / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + 4 * element * element));
        const c = 1 / Math.sqrt(1 + t * t);
        const s = t * c;
        a[p * n + p] -= t * element;
        a[q * n + q] += t * element;
        a[p * n + q] = a[q * n + p] = 0;
        for (let i = 0; i < n; i++) {
          const u = vectors[i * n + p];
          const v = vectors[i * n + q];
          vectors[i * n + p] = c * u - s * v;
          vectors[i * n + q] = s * u + c * v;
          if (i === p || i === q) continue;
          const x = a[i * n + p];
          const y = a[i * n + q];
          a[i * n + p] = a[p * n + i] = c * x - s * y;
          a[i * n + q] = a[q * n + i] = s * x + c * y;
        }
      }
  }
  const values: number[] = [];
  for (let i = 0; i < n; i++) values.push(a[i * (n + 1)]);
  return { values, vectors };
}

/** Of a real symmetric matrix, which is overwritten. The eigenvalues come in any order. */
export function eigenReal(matrix: number[], n: number, linearAlgebra: LinearAlgebra): RealEigensystem {
  if (n <= SMALL) return jacobi(matrix, n);
  const { values, vectors } = linearAlgebra.eigenHermitian(realMatrix(n, n, new Float64Array(matrix)));
  return { values, vectors: vectors.data };
}

/** Eigenvalues of CᵀC as squared singular values of C, which keeps the small ones where the columns differ by decades. */
import { inner } from '../arrays.js';

/** Makes a vector orthonormal to others, twice over, and returns its coefficients: theirs, then its own. */
export function orthonormalise(vector: Float64Array, others: readonly Float64Array[]): number[] {
  const coefficients = others.map(() => 0);
  for (let pass = 0; pass < 2; pass++)
    others.forEach((other, k) => {
      const overlap = inner(other, vector);
      coefficients[k] += overlap;
      for (let i = 0; i < vector.length; i++) vector[i] -= overlap * other[i];
    });
  const norm = Math.sqrt(inner(vector, vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= norm;
  return [...coefficients, norm];
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cos * first - sin * b[i];
    b[i] = sin * first + cos * b[i];
  }
}

/** Ascending, with their eigenvectors. One-sided Jacobi rotations (Demmel and Veselić 1992) on the triangle of C = QR. */
export function gramEigensystem(columns: readonly Float64Array[]): { value: number; vector: Float64Array }[] {
  const n = columns.length;
  const triangle = columns.map((column, k) => {
    const entries = new Float64Array(n);
    entries.set(orthonormalise(column, columns.slice(0, k)));
    return entries;
  });
  const vectors = columns.map((_, k) => new Float64Array(n).fill(1, k, k + 1));
  for (let sweep = 0, isDiagonal = false; sweep < 60 && !isDiagonal; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const [a, b] = [triangle[p], triangle[q]];
        const [aa, bb, ab] = [inner(a, a), inner(b, b), inner(a, b)];
        if (!(Math.abs(ab) > 1e-15 * Math.sqrt(aa) * Math.sqrt(bb))) continue;
        isDiagonal = false;
        const cotangent = (bb - aa) / (2 * ab);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
        const cos = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(a, b, cos, cos * tangent);
        rotate(vectors[p], vectors[q], cos, cos * tangent);
      }
    }
  }
  return triangle
    .map((column, k) => ({ value: inner(column, column), vector: vectors[k] }))
    .sort((a, b) => a.value - b.value);
}

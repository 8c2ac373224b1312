import type { DenseMatrix } from './matrix.js';

/** How a factor enters a product. `adjoint` is the conjugate transpose. */
export type Operation = 'none' | 'transpose' | 'adjoint';

export interface Eigensystem {
  /** Ascending. */
  readonly values: Float64Array;
  /** Orthonormal eigenvectors as columns; real for a real matrix. */
  readonly vectors: DenseMatrix;
}

/**
 * Dense linear algebra in double precision. Arguments are never changed and results are ordinary arrays.
 * A result is complex if any argument is.
 */
export interface LinearAlgebra {
  readonly name: 'embedded' | 'lapack';
  /** `into` takes the entries, where a new array for each product would cost as much as the product. It overlaps no factor. */
  multiply(
    a: DenseMatrix,
    b: DenseMatrix,
    operations?: { a?: Operation; b?: Operation; into?: Float64Array },
  ): DenseMatrix;
  /** X with A·X = B, by LU decomposition with partial pivoting. Throws if A is singular. */
  solve(a: DenseMatrix, b: DenseMatrix): DenseMatrix;
  /** Of a Hermitian or real symmetric matrix. */
  eigenHermitian(a: DenseMatrix): Eigensystem;
  /** The eigenvalues alone, ascending. */
  eigenvaluesHermitian(a: DenseMatrix): Float64Array;
}

/** A dense row-major matrix. A complex entry takes two numbers: the real part, then the imaginary part. */
export interface DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly complex: boolean;
  readonly data: Float64Array;
}

export function realMatrix(
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(rows * columns),
): DenseMatrix {
  return { rows, columns, complex: false, data };
}

export function complexMatrix(
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(2 * rows * columns),
): DenseMatrix {
  return { rows, columns, complex: true, data };
}

export function identityMatrix(n: number, complex: boolean): DenseMatrix {
  const identity = complex ? complexMatrix(n, n) : realMatrix(n, n);
  for (let i = 0; i < n; i++) identity.data[(complex ? 2 : 1) * (i * n + i)] = 1;
  return identity;
}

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

export function zeroMatrix(rows: number, columns: number, complex: boolean): DenseMatrix {
  return complex ? complexMatrix(rows, columns) : realMatrix(rows, columns);
}

/** The matrix itself if it is complex, or else a complex copy. */
export function asComplex(a: DenseMatrix): DenseMatrix {
  if (a.complex) return a;
  const result = complexMatrix(a.rows, a.columns);
  for (let i = 0; i < a.data.length; i++) result.data[2 * i] = a.data[i];
  return result;
}

export function identityMatrix(n: number, complex: boolean): DenseMatrix {
  const identity = zeroMatrix(n, n, complex);
  for (let i = 0; i < n; i++) identity.data[(complex ? 2 : 1) * (i * n + i)] = 1;
  return identity;
}

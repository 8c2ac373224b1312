/** Small dense operators on one or a few spins. States run from m = +S down to −S. */
import {
  complex,
  complexMatrix,
  embeddedLinearAlgebra,
  polar,
  raising,
  wignerSmallD,
  type Complex,
  type DenseMatrix,
} from '@spindrift/numerics';
import type { Orientation, Vector } from '../geometry.js';

export function matrixOf(size: number, element: (row: number, column: number) => Complex): DenseMatrix {
  const matrix = complexMatrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const { re, im } = element(i, j);
      matrix.data[2 * (i * size + j)] = re;
      matrix.data[2 * (i * size + j) + 1] = im;
    }
  }
  return matrix;
}

/** v·S */
export function spinComponent(spin: number, [x, y, z]: Vector): DenseMatrix {
  return matrixOf(2 * spin + 1, (i, j) => {
    if (i === j) return complex(z * (spin - i));
    const half = Math.abs(i - j) === 1 ? raising(spin, spin - Math.max(i, j)) / 2 : 0;
    return complex(x * half, (i - j) * y * half);
  });
}

/** exp(−iαS_z) exp(−iβS_y) exp(−iγS_z), which turns v·S into (Rv)·S. */
export function spinRotation(spin: number, [alpha, beta, gamma]: Orientation): DenseMatrix {
  return matrixOf(2 * spin + 1, (i, j) =>
    polar(wignerSmallD(spin, spin - i, spin - j, beta), -(spin - i) * alpha - (spin - j) * gamma),
  );
}

/** U·A·U† */
export function transformed(operator: DenseMatrix, unitary: DenseMatrix): DenseMatrix {
  return embeddedLinearAlgebra.multiply(embeddedLinearAlgebra.multiply(unitary, operator), unitary, { b: 'adjoint' });
}

/** a ⊗ b of complex matrices, with the index of b running fastest. */
export function kronecker(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const product = complexMatrix(a.rows * b.rows, a.columns * b.columns);
  for (let i = 0, at = 0; i < product.rows; i++) {
    for (let j = 0; j < product.columns; j++) {
      const p = 2 * (Math.floor(i / b.rows) * a.columns + Math.floor(j / b.columns));
      const q = 2 * ((i % b.rows) * b.columns + (j % b.columns));
      product.data[at++] = a.data[p] * b.data[q] - a.data[p + 1] * b.data[q + 1];
      product.data[at++] = a.data[p] * b.data[q + 1] + a.data[p + 1] * b.data[q];
    }
  }
  return product;
}

export function sum(matrices: readonly DenseMatrix[]): DenseMatrix {
  const total = complexMatrix(matrices[0].rows, matrices[0].columns);
  for (const { data } of matrices) for (let i = 0; i < data.length; i++) total.data[i] += data[i];
  return total;
}

import type { Operation } from './linear-algebra.js';
import type { DenseMatrix } from './matrix.js';

/** Up to so many real multiplications, copying to kernel memory costs more than it saves. */
export const TINY_PRODUCT = 256;

/** Fills C with the product by its definition. All three are real, or all complex. */
export function tinyProduct(c: DenseMatrix, a: DenseMatrix, b: DenseMatrix, onA: Operation, onB: Operation): void {
  const [x, y, out] = [a.data, b.data, c.data];
  const size = c.complex ? 2 : 1;
  const depth = onA === 'none' ? a.columns : a.rows;
  const aRow = size * (onA === 'none' ? a.columns : 1);
  const aStep = size * (onA === 'none' ? 1 : a.columns);
  const bColumn = size * (onB === 'none' ? 1 : b.columns);
  const bStep = size * (onB === 'none' ? b.columns : 1);
  const aSign = onA === 'adjoint' ? -1 : 1;
  const bSign = onB === 'adjoint' ? -1 : 1;
  for (let i = 0, at = 0; i < c.rows; i++) {
    for (let j = 0; j < c.columns; j++, at += size) {
      let re = 0;
      let im = 0;
      for (let k = 0, p = i * aRow, q = j * bColumn; k < depth; k++, p += aStep, q += bStep) {
        re += x[p] * y[q];
        if (size === 1) continue;
        re -= aSign * bSign * x[p + 1] * y[q + 1];
        im += bSign * x[p] * y[q + 1] + aSign * x[p + 1] * y[q];
      }
      out[at] = re;
      if (size === 2) out[at + 1] = im;
    }
  }
}

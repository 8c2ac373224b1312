import type { LinearOperator } from '../linear-operator.js';
import { address, type Workspace } from '../memory.js';
import { vectorKernels } from '../vector.js';
import type { SparseMatrix } from './matrix.js';

/** A sparse matrix copied into kernel memory, for as long as the workspace lives. */
export function sparseOperator(matrix: SparseMatrix, workspace: Workspace): LinearOperator {
  const rowStart = address(workspace.int32(matrix.rowStart));
  const column = address(workspace.int32(matrix.column));
  const value = workspace.float64(2 * matrix.real.length);
  for (let k = 0; k < matrix.real.length; k++) {
    value[2 * k] = matrix.real[k];
    value[2 * k + 1] = matrix.imaginary?.[k] ?? 0;
  }
  return {
    dimension: matrix.rows,
    apply: (x, y) =>
      vectorKernels().sparseProduct(address(y), rowStart, column, address(value), address(x), matrix.rows),
  };
}

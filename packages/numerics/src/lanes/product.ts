import type { DenseMatrix } from '../dense/matrix.js';
import { address, type Workspace } from '../memory.js';
import { LANES } from '../random/normals.js';
import type { SparseMatrix } from '../sparse/matrix.js';
import { kernels, laneWidth, reals, type Precision, type Reals } from './rows.js';

/** y = A·x for each of the first `lanes` samples. x and y are rows of lanes in a workspace, and do not overlap. */
export type LaneProduct = (x: Reals, y: Reals, lanes?: number) => void;

/** Prepares a real matrix for products with a whole batch of samples. */
export function laneProduct(
  matrix: DenseMatrix | SparseMatrix,
  precision: Precision,
  workspace: Workspace,
): LaneProduct {
  const { rows, columns } = matrix;
  const single = precision === 'single';
  const checked = (array: Reals, length: number): number => {
    if (array.length < length * LANES) throw new RangeError(`expected ${length} rows of lanes`);
    return address(array);
  };
  if ('data' in matrix ? matrix.complex : matrix.imaginary) throw new RangeError('the matrix must be real');
  if ('data' in matrix) {
    const a = address(reals(workspace, precision, matrix.data));
    return (x, y, lanes = LANES) =>
      kernels().dense(single, checked(y, rows), a, rows, columns, checked(x, columns), laneWidth(lanes, precision));
  }
  const [starts, indices] = [matrix.rowStart, matrix.column].map((array) => address(workspace.int32(array)));
  const values = address(reals(workspace, precision, matrix.real));
  return (x, y, lanes = LANES) =>
    kernels().sparse(
      single,
      checked(y, rows),
      starts,
      indices,
      values,
      rows,
      checked(x, columns),
      laneWidth(lanes, precision),
    );
}

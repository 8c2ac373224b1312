import { bytes, type Exports } from '../generated/batch.js';
import { address, isResident, lazyKernels, withWorkspace } from '../memory.js';

const kernels = lazyKernels<Exports>(bytes);

/** Square matrices of one order, one after the other, each laid out as the `data` of a `DenseMatrix`. */
export interface MatrixBatch {
  readonly order: number;
  readonly complex: boolean;
  readonly data: Float64Array;
}

/**
 * The eigensystems of many small Hermitian matrices, two at a time in SIMD lanes. Only lower triangles are read, and
 * norms must lie between 1e-100 and 1e100, or be 0. Above an order of about 100, `LinearAlgebra` is faster.
 * `values` ascend within each matrix. `vectors` is laid out like `data`, with one eigenvector in each **row**; it is
 * empty if not wanted. Kernels can call the same solver from `assembly/lib/pair-eigen`.
 */
export function eigenHermitianBatch(
  { order, complex, data }: MatrixBatch,
  wanted: { readonly vectors: boolean } = { vectors: true },
): { values: Float64Array; vectors: Float64Array } {
  const count = data.length / (order * order * (complex ? 2 : 1));
  if (!Number.isInteger(count) || !Number.isInteger(order) || order < 1)
    throw new RangeError(`${data.length} numbers are no whole matrices of order ${order}`);
  return withWorkspace((workspace) => {
    const matrices = isResident(data) ? data : workspace.float64(data);
    const values = workspace.float64(count * order);
    const vectors = workspace.float64(wanted.vectors ? data.length : 0);
    const scratch = workspace.reserve(16 * order * (4 * order + 6));
    kernels().solve(
      complex,
      order,
      count,
      address(matrices),
      address(values),
      wanted.vectors ? address(vectors) : 0,
      scratch,
    );
    return { values: values.slice(), vectors: vectors.slice() };
  });
}

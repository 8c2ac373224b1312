/** The lowest eigenvalues of a real symmetric operator, by a block method that finds equal ones too (Knyazev 2001). */
import { randomUniforms, realMatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';

type Apply = (x: Float64Array, into: Float64Array) => void;

export interface Eigenproblem {
  readonly dimension: number;
  readonly apply: Apply;
  readonly precondition?: Apply;
  /** On the length of each residual. */
  readonly tolerance: number;
  /** Called in each iteration. */
  readonly tick: () => void;
}

/** Vectors beyond those that are wanted keep a close neighbour from slowing the last one. */
export const SPARE_VECTORS = 3;
const MOST_ITERATIONS = 3000;

// A block of vectors is a matrix with a row for each.
const rowOf = ({ data, columns }: DenseMatrix, row: number): Float64Array =>
  data.subarray(row * columns, (row + 1) * columns);

function stacked(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const both = realMatrix(a.rows + b.rows, a.columns);
  both.data.set(a.data);
  both.data.set(b.data, a.data.length);
  return both;
}

function mapped(block: DenseMatrix, apply: Apply): DenseMatrix {
  const images = realMatrix(block.rows, block.columns);
  for (let row = 0; row < block.rows; row++) apply(rowOf(block, row), rowOf(images, row));
  return images;
}

function tabulated(rows: number, columns: number, entry: (row: number, column: number) => number): DenseMatrix {
  const matrix = realMatrix(rows, columns);
  for (let row = 0, at = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) matrix.data[at++] = entry(row, column);
  return matrix;
}

/** An orthonormal basis of the rows, without the directions that they hardly span. */
function orthonormal(block: DenseMatrix, algebra: LinearAlgebra): DenseMatrix {
  const n = block.rows;
  const { data } = algebra.multiply(block, block, { b: 'transpose' });
  const scales = Array.from({ length: n }, (_, i) => (data[i * (n + 1)] > 0 ? data[i * (n + 1)] ** -0.5 : 0));
  const { values, vectors } = algebra.eigenHermitian(
    tabulated(n, n, (i, j) => data[i * n + j] * scales[i] * scales[j]),
  );
  const first = values.findIndex((value) => value > 1e-11);
  const mixture = tabulated(
    n - first,
    n,
    (k, i) => (scales[i] * vectors.data[i * n + first + k]) / Math.sqrt(values[first + k]),
  );
  return algebra.multiply(mixture, block);
}

export function lowestEigenvalues(
  problem: Eigenproblem,
  count: number,
  algebra: LinearAlgebra,
): { values: Float64Array; vectors: Float64Array[]; residual: number } {
  const { dimension, apply, precondition, tolerance, tick } = problem;
  const size = count + SPARE_VECTORS;
  const wanted = (block: DenseMatrix): Float64Array[] => Array.from({ length: count }, (_, row) => rowOf(block, row));
  if (dimension <= Math.max(200, 6 * size)) {
    const identity = tabulated(dimension, dimension, (i, j) => Number(i === j));
    const { values, vectors } = algebra.eigenHermitian(mapped(identity, apply));
    return {
      values: values.slice(0, count),
      vectors: wanted(tabulated(count, dimension, (k, i) => vectors.data[i * dimension + k])),
      residual: 0,
    };
  }
  const start = tabulated(size, dimension, (i, j) => randomUniforms({ seed: 1, stream: 0 }, j, i)[0] - 0.5);
  let basis = orthonormal(start, algebra);
  let images = mapped(basis, apply);
  for (let iteration = 0; ; iteration++) {
    tick();
    const n = basis.rows;
    const { data } = algebra.multiply(basis, images, { b: 'transpose' });
    const { values, vectors } = algebra.eigenHermitian(
      tabulated(n, n, (i, j) => (data[i * n + j] + data[j * n + i]) / 2),
    );
    const lowest = tabulated(size, n, (k, i) => vectors.data[i * n + k]);
    const [x, ax] = [basis, images].map((block) => algebra.multiply(lowest, block));
    const residuals = realMatrix(size, dimension);
    let residual = 0;
    for (let k = 0; k < size; k++) {
      let square = 0;
      for (let at = k * dimension; at < (k + 1) * dimension; at++)
        square += (residuals.data[at] = ax.data[at] - values[k] * x.data[at]) ** 2;
      if (k < count) residual = Math.max(residual, Math.sqrt(square));
    }
    if (residual <= tolerance || iteration === MOST_ITERATIONS)
      return { values: values.slice(0, count), vectors: wanted(x), residual };

    const moved = tabulated(size, n, (k, i) => (i < size ? 0 : vectors.data[i * n + k]));
    let fresh = stacked(precondition ? mapped(residuals, precondition) : residuals, algebra.multiply(moved, basis));
    for (let pass = 0; pass < 2; pass++) {
      const known = algebra.multiply(algebra.multiply(fresh, x, { b: 'transpose' }), x).data;
      for (let at = 0; at < known.length; at++) fresh.data[at] -= known[at];
      fresh = orthonormal(fresh, algebra);
    }
    basis = stacked(x, fresh);
    images = stacked(ax, mapped(fresh, apply));
  }
}

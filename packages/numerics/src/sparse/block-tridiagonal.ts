import { complex } from '../complex.js';
import type { LinearAlgebra } from '../dense/linear-algebra.js';
import { complexMatrix } from '../dense/matrix.js';
import type { LinearOperator } from '../linear-operator.js';
import { address, withWorkspace, type Workspace } from '../memory.js';
import { addScaled, vectorKernels } from '../vector.js';
import { forEachEntry, SparseBuilder, transposeSparse, type EntryVisitor, type SparseMatrix } from './matrix.js';
import { sparseOperator } from './operator.js';

const MINUS_ONE = complex(-1);

/**
 * The inverse of a matrix whose entries join only equal or adjacent levels; `levelOf` gives each index its level.
 * Block elimination: S₀ = D₀ and S_k = D_k − L_k S_{k−1}⁻¹ U_{k−1}, with the S⁻¹ dense and L and U left sparse.
 * Pivoting stays within a level, so the matrix cut off after any level must be well conditioned.
 */
export function blockTridiagonalInverse(
  levelOf: ArrayLike<number>,
  entries: (visit: EntryVisitor) => void,
  linearAlgebra: LinearAlgebra,
  workspace: Workspace,
): LinearOperator {
  const sizes: number[] = [];
  const place = Int32Array.from(levelOf, (level) => {
    while (sizes.length <= level) sizes.push(0);
    return sizes[level]++;
  });
  const blocks = sizes.map((size) => workspace.float64(2 * size * size));
  const lowerEntries = sizes.map((size, k) => new SparseBuilder(size, sizes[k - 1] ?? 0));
  const upperEntries = sizes.map((size, k) => new SparseBuilder(size, sizes[k + 1] ?? 0));
  entries((row, column, re, im) => {
    const level = levelOf[row];
    const step = levelOf[column] - level;
    if (step === 0) {
      const at = 2 * (place[row] * sizes[level] + place[column]);
      blocks[level][at] += re;
      blocks[level][at + 1] += im;
    } else if (Math.abs(step) > 1) throw new RangeError('the matrix is not block tridiagonal');
    else (step < 0 ? lowerEntries : upperEntries)[level].add(place[row], place[column], re, im);
  });
  const lower = lowerEntries.map((builder) => builder.build());
  const upper = upperEntries.map((builder) => builder.build());

  sizes.forEach((size, k) => {
    if (k > 0) subtractSandwich(blocks[k], lower[k], blocks[k - 1], upper[k - 1]);
    const identity = complexMatrix(size, size);
    for (let i = 0; i < size; i++) identity.data[2 * i * (size + 1)] = 1;
    blocks[k].set(linearAlgebra.solve(complexMatrix(size, size, blocks[k]), identity).data);
  });

  const levels = sizes.map((size, k) => ({
    lower: sparseOperator(lower[k], workspace),
    upper: sparseOperator(upper[k], workspace),
    solution: workspace.float64(2 * size),
    right: workspace.float64(2 * size),
    scratch: workspace.float64(2 * size),
    divide: (x: Float64Array, y: Float64Array) =>
      vectorKernels().denseProduct(address(y), address(blocks[k]), address(x), size, size),
  }));
  return {
    dimension: place.length,
    apply(x, y) {
      for (let i = 0; i < place.length; i++) {
        const { right } = levels[levelOf[i]];
        right[2 * place[i]] = x[2 * i];
        right[2 * place[i] + 1] = x[2 * i + 1];
      }
      levels.forEach(({ lower, right, scratch, solution, divide }, k) => {
        if (k > 0) {
          lower.apply(levels[k - 1].solution, scratch);
          addScaled(right, MINUS_ONE, scratch);
        }
        divide(right, solution);
      });
      for (let k = levels.length - 2; k >= 0; k--) {
        const { upper, right, scratch, solution, divide } = levels[k];
        upper.apply(levels[k + 1].solution, right);
        divide(right, scratch);
        addScaled(solution, MINUS_ONE, scratch);
      }
      for (let i = 0; i < place.length; i++) {
        const { solution } = levels[levelOf[i]];
        y[2 * i] = solution[2 * place[i]];
        y[2 * i + 1] = solution[2 * place[i] + 1];
      }
    },
  };
}

/** block −= left·middle·right, as (rightᵀ·(left·middle)ᵀ)ᵀ so that both products run along rows. */
function subtractSandwich(block: Float64Array, left: SparseMatrix, middle: Float64Array, right: SparseMatrix): void {
  withWorkspace((workspace) => {
    const transposedProduct = (sparse: SparseMatrix, dense: Float64Array, width: number): Float64Array => {
      const product = workspace.float64(2 * sparse.rows * width);
      const [to, from] = [address(product), address(dense)];
      forEachEntry(sparse, (i, j, re, im) =>
        vectorKernels().addScaled(to + 16 * i * width, re, im, from + 16 * j * width, width),
      );
      const transposed = workspace.float64(product.length);
      for (let i = 0; i < sparse.rows; i++) {
        for (let j = 0; j < width; j++) {
          transposed[2 * (j * sparse.rows + i)] = product[2 * (i * width + j)];
          transposed[2 * (j * sparse.rows + i) + 1] = product[2 * (i * width + j) + 1];
        }
      }
      return transposed;
    };
    addScaled(
      block,
      MINUS_ONE,
      transposedProduct(transposeSparse(right), transposedProduct(left, middle, left.columns), left.rows),
    );
  });
}

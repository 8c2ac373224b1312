import {
  randomUniforms,
  realMatrix,
  sparseToDense,
  type DenseMatrix,
  type LinearAlgebra,
  type SparseMatrix,
} from '@spindrift/numerics';
import { bestShift, type Noise } from './noise.js';

function matrixOf(rows: number, columns: number, element: (row: number, column: number) => number): DenseMatrix {
  const data = Float64Array.from({ length: rows * columns }, (_, k) => element(Math.floor(k / columns), k % columns));
  return realMatrix(rows, columns, data);
}

/**
 * The orthogonal factor U of Vᵀ·R, for a fixed R. Eigenvectors V have arbitrary signs and mix where levels meet, but
 * V·√Λ·U does not, so a seed gives the same trajectories in any units, with any eigensolver, and all through a fit.
 */
function gaugeOf(vectors: DenseMatrix, linearAlgebra: LinearAlgebra): DenseMatrix {
  const { rows, columns } = vectors;
  const fixed = matrixOf(rows, columns, (row, column) => randomUniforms({ seed: 0, stream: 0 }, row, column)[0] - 0.5);
  const overlap = linearAlgebra.multiply(vectors, fixed, { a: 'transpose' });
  const gram = linearAlgebra.eigenHermitian(linearAlgebra.multiply(overlap, overlap, { a: 'transpose' }));
  const scaled = matrixOf(columns, columns, (i, k) => gram.vectors.data[i * columns + k] / Math.sqrt(gram.values[k]));
  return linearAlgebra.multiply(linearAlgebra.multiply(overlap, scaled), gram.vectors, { b: 'transpose' });
}

/** With K = V·Λ·Vᵀ, P = V·√Λ·g over the positive eigenvalues, and Q = V·√(−Λ)·g over the negative ones. */
export function siteNoise(coupling: SparseMatrix, linearAlgebra: LinearAlgebra): Noise {
  const { rows } = coupling;
  const { data } = sparseToDense(coupling);
  const { values, vectors } = linearAlgebra.eigenHermitian(matrixOf(rows, rows, (i, j) => data[2 * (i * rows + j)]));
  const shift = bestShift(coupling, values);
  const least = 1e-12 * Math.max(Math.abs(values[0]), Math.abs(values[rows - 1]));
  const powers = new Float64Array(rows);
  const half = (sign: number): DenseMatrix => {
    const modes = Array.from(values.keys()).filter((mode) => sign * (values[mode] + shift) > least);
    const basis = matrixOf(rows, modes.length, (site, column) => vectors.data[site * rows + modes[column]]);
    if (modes.length === 0) return basis;
    const map = matrixOf(rows, modes.length, (site, column) => {
      const element = basis.data[site * modes.length + column] * Math.sqrt(sign * (values[modes[column]] + shift));
      powers[site] += element ** 2;
      return element;
    });
    return linearAlgebra.multiply(map, gaugeOf(basis, linearAlgebra));
  };
  return { maps: [half(1), half(-1)], shift, power: powers.reduce((most, power) => Math.max(most, power)) };
}

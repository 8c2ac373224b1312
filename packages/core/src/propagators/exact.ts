import {
  complex,
  complexMatrix,
  matrixExponential,
  polar,
  times,
  withWorkspace,
  type DenseMatrix,
  type LinearOperator,
} from '@spindrift/numerics';
import { matrixOf } from '../spins/operators.js';
import type { Propagator } from './propagator.js';

/**
 * ψ ← exp(−iAt)ψ by dense algebra: O(n³) once, then O(n²) a step. A Hermitian A is diagonalised, so any step is as
 * cheap; any other is exponentiated again whenever the step changes. Beyond a few hundred states use `krylov`.
 */
export const exactPropagator: Propagator = {
  name: 'exact',
  order: Infinity,
  conserves: ['norm', 'energy'],
  stepper({ operator, hermitian }, { linearAlgebra }) {
    const matrix = densify(operator);
    const column = (state: Float64Array): DenseMatrix => complexMatrix(operator.dimension, 1, state);
    if (!hermitian) {
      let last: { step: number; exponential: DenseMatrix } | undefined;
      return (state, _time, step) => {
        if (last?.step !== step)
          last = { step, exponential: matrixExponential(timesMinusI(matrix, step), linearAlgebra) };
        state.set(linearAlgebra.multiply(last.exponential, column(state)).data);
      };
    }
    const { values, vectors } = linearAlgebra.eigenHermitian(matrix);
    return (state, _time, step) => {
      const { data } = linearAlgebra.multiply(vectors, column(state), { a: 'adjoint' });
      values.forEach((energy, k) => {
        ({ re: data[2 * k], im: data[2 * k + 1] } = times(
          complex(data[2 * k], data[2 * k + 1]),
          polar(1, -energy * step),
        ));
      });
      state.set(linearAlgebra.multiply(vectors, column(data)).data);
    };
  },
};

/** −i·time·A */
export function timesMinusI({ rows, data }: DenseMatrix, time: number): DenseMatrix {
  return matrixOf(rows, (i, j) => complex(time * data[2 * (i * rows + j) + 1], -time * data[2 * (i * rows + j)]));
}

function densify(operator: LinearOperator): DenseMatrix {
  const size = operator.dimension;
  const matrix = complexMatrix(size, size);
  withWorkspace((workspace) => {
    const [unit, image] = [workspace.float64(2 * size), workspace.float64(2 * size)];
    for (let j = 0; j < size; j++) {
      unit[2 * j] = 1;
      operator.apply(unit, image);
      unit[2 * j] = 0;
      for (let i = 0; i < size; i++) {
        matrix.data[2 * (i * size + j)] = image[2 * i];
        matrix.data[2 * (i * size + j) + 1] = image[2 * i + 1];
      }
    }
  });
  return matrix;
}

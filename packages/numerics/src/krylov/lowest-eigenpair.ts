import { complex } from '../complex.js';
import { embeddedLinearAlgebra } from '../dense/embedded.js';
import { realMatrix } from '../dense/matrix.js';
import type { LinearOperator } from '../linear-operator.js';
import { withWorkspace } from '../memory.js';
import { addScaled, dot, norm, scale } from '../vector.js';

const MOST_STEPS = 300;
const MOST_RESTARTS = 20;

export interface Eigenvalue {
  readonly value: number;
  /** ‖Ax − value·x‖, as measured. The vector's error is about this over the gap to the next eigenvalue. */
  readonly residual: number;
}

/**
 * The lowest eigenvalue of a Hermitian operator, by Lanczos. `vector`, of a `Workspace`, is the start and becomes the
 * normalised eigenvector. The recurrence is run twice, so that only three more vectors are held.
 *
 * It aims at a residual of `tolerance`. With the orthonormal eigenvectors found so far as `orthogonalTo`, it finds the
 * next, which is the only way to see a degeneracy.
 */
export function lowestEigenpair(
  operator: LinearOperator,
  vector: Float64Array,
  tolerance: number,
  orthogonalTo: readonly Float64Array[] = [],
): Eigenvalue {
  return withWorkspace((workspace) => {
    const held = [0, 1, 2].map(() => workspace.float64(vector.length));
    const project = (x: Float64Array): void => {
      for (const known of orthogonalTo) {
        const { re, im } = dot(known, x);
        addScaled(x, complex(-re, -im), known);
      }
    };
    /** Gives each Lanczos vector with its α, and the β that follows it. */
    function* recurrence(): Generator<[Float64Array, number, number], never> {
      let [previous, current, next] = held;
      current.set(vector);
      for (let beta = 0; ; [previous, current, next] = [current, next, previous]) {
        operator.apply(current, next);
        if (beta > 0) addScaled(next, complex(-beta), previous);
        const alpha = dot(current, next).re;
        addScaled(next, complex(-alpha), current);
        project(next);
        beta = norm(next);
        yield [current, alpha, beta];
        scale(next, complex(1 / beta), next);
      }
    }

    for (let restart = 0; ; restart++) {
      project(vector);
      scale(vector, complex(1 / norm(vector)), vector);
      const [, value, residual] = recurrence().next().value;
      if (!(residual > tolerance) || restart === MOST_RESTARTS) return { value, residual };
      const weights = ritzWeights(recurrence(), tolerance / 2, operator.dimension - orthogonalTo.length);
      const again = recurrence();
      weights.forEach((weight, k) => (k === 0 ? scale : addScaled)(vector, complex(weight), again.next().value[0]));
    }
  });
}

/** The lowest eigenvector of the tridiagonal matrix, once that is long enough. */
function ritzWeights(
  steps: Iterator<[Float64Array, number, number], never>,
  tolerance: number,
  room: number,
): number[] {
  const [alphas, betas]: number[][] = [[], []];
  for (let size = 1, nextCheck = 8; ; size++) {
    const [, alpha, beta] = steps.next().value;
    alphas.push(alpha);
    betas.push(beta);
    const isLast = beta <= tolerance || size >= Math.min(room, MOST_STEPS);
    if (size < nextCheck && !isLast) continue;
    nextCheck = size + 4 + (size >> 4);
    const matrix = realMatrix(size, size);
    alphas.forEach((diagonal, k) => {
      matrix.data[k * size + k] = diagonal;
      if (k > 0) matrix.data[k * size + k - 1] = matrix.data[(k - 1) * size + k] = betas[k - 1];
    });
    const { data } = embeddedLinearAlgebra.eigenHermitian(matrix).vectors;
    if (isLast || Math.abs(beta * data[(size - 1) * size]) <= tolerance) return alphas.map((_, k) => data[k * size]);
  }
}

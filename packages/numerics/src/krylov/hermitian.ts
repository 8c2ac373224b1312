import { complex } from '../complex.js';
import { embeddedLinearAlgebra } from '../dense/embedded.js';
import type { Eigensystem } from '../dense/linear-algebra.js';
import { realMatrix } from '../dense/matrix.js';
import type { LinearOperator } from '../linear-operator.js';
import { withWorkspace, type Workspace } from '../memory.js';
import { fillNormals, LANES } from '../random/normals.js';
import type { RandomStream } from '../random/threefry.js';
import { addScaled, dot, norm, scale } from '../vector.js';

export interface HermitianOperator extends LinearOperator {
  /** It is real, and so are its vectors: one number an entry, and then a zero if their count is odd. */
  readonly isReal?: boolean;
}

const DRAWS = 32;

/** The numbers in one of its vectors. */
export function vectorLength({ dimension, isReal }: Omit<HermitianOperator, 'apply'>): number {
  return isReal ? dimension + (dimension % 2) : 2 * dimension;
}

/** Fills one of its vectors with normal deviates. */
export function fillRandom(
  { dimension, isReal }: HermitianOperator,
  vector: Float64Array,
  random: RandomStream,
  sample: number,
): void {
  withWorkspace((workspace) => {
    const [count, perDraw] = [isReal ? dimension : 2 * dimension, 4 * LANES];
    const normals = workspace.float32(perDraw * DRAWS);
    for (let at = 0; at < count; at += normals.length) {
      const some = Math.min(normals.length, count - at);
      fillNormals(normals, random, sample * LANES, at / perDraw, Math.ceil(some / perDraw));
      vector.set(normals.subarray(0, some), at);
    }
    vector.fill(0, count);
  });
}

/** Takes from `vector` its components along orthonormal others. */
export function orthogonalise(vector: Float64Array, others: readonly Float64Array[], isReal = false): void {
  for (const other of others) {
    const { re, im } = dot(other, vector);
    addScaled(vector, complex(-re, isReal ? 0 : -im), other);
  }
}

export interface LanczosStep {
  /** Valid until the next step. */
  readonly vector: Float64Array;
  readonly alpha: number;
  /** What couples it to the next vector; zero if the Krylov space ends here. */
  readonly beta: number;
}

/**
 * The plain three-term recurrence from `start`, which need not be normalised, in three vectors. Its Gauss quadrature
 * of spectral functions is accurate although the vectors lose their orthogonality (Druskin and Knizhnerman 1991).
 */
export function* lanczosSteps(
  operator: HermitianOperator,
  start: Float64Array,
  workspace: Workspace,
  orthogonalTo: readonly Float64Array[] = [],
): Generator<LanczosStep, void> {
  let [previous, current, next] = [0, 1, 2].map(() => workspace.float64(start.length));
  scale(current, complex(1 / norm(start)), start);
  for (let beta = 0, size = 0; ; [previous, current, next] = [current, next, previous]) {
    operator.apply(current, next);
    addScaled(next, complex(-beta), previous);
    const alpha = dot(current, next).re;
    addScaled(next, complex(-alpha), current);
    orthogonalise(next, orthogonalTo, operator.isReal);
    beta = norm(next);
    size = Math.max(size, Math.abs(alpha), beta);
    const hasEnded = !(beta > 1e-12 * size);
    yield { vector: current, alpha, beta: hasEnded ? 0 : beta };
    if (hasEnded) return;
    scale(next, complex(1 / beta), next);
  }
}

/** The Ritz values of those steps, and as columns their vectors in the Lanczos basis. */
export function ritzPairs(steps: readonly Omit<LanczosStep, 'vector'>[]): Eigensystem {
  const size = steps.length;
  const matrix = realMatrix(size, size);
  steps.forEach(({ alpha, beta }, k) => {
    matrix.data[k * size + k] = alpha;
    if (k + 1 < size) matrix.data[k * size + k + 1] = matrix.data[(k + 1) * size + k] = beta;
  });
  return embeddedLinearAlgebra.eigenHermitian(matrix);
}

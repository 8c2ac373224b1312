import { complex, negative } from '../complex.js';
import { complexMatrix, type DenseMatrix } from '../dense/matrix.js';
import type { LinearOperator } from '../linear-operator.js';
import type { Workspace } from '../memory.js';
import { addScaled, dot, norm, scale } from '../vector.js';

/** A·V = V·H + residual·v·e_lastᵀ with orthonormal V, for any matrix. Unlike `Lanczos` it keeps every vector. */
export class Arnoldi {
  /** The columns of V, and after them v. */
  readonly vectors: Float64Array[];
  readonly startNorm: number;
  residual = 0;
  /** The Krylov space is invariant, so whatever is computed in it is exact. */
  exhausted: boolean;
  readonly #columns: Float64Array[] = [];
  readonly #operator: LinearOperator;
  readonly #workspace: Workspace;

  constructor(operator: LinearOperator, start: ArrayLike<number>, workspace: Workspace) {
    this.#operator = operator;
    this.#workspace = workspace;
    const first = workspace.float64(start);
    this.startNorm = norm(first);
    this.exhausted = this.startNorm === 0;
    if (!this.exhausted) scale(first, complex(1 / this.startNorm), first);
    this.vectors = [first];
  }

  get steps(): number {
    return this.#columns.length;
  }

  step(): void {
    const { vectors } = this;
    const next = this.#workspace.float64(2 * this.#operator.dimension);
    this.#operator.apply(vectors[vectors.length - 1], next);
    const column = new Float64Array(2 * vectors.length + 2);
    const initial = norm(next);
    // Gram–Schmidt, and once more if the first pass cancelled much. With a laxer test, errors compound.
    for (let pass = 0; pass < 2; pass++) {
      vectors.forEach((vector, i) => {
        const overlap = dot(vector, next);
        addScaled(next, negative(overlap), vector);
        column[2 * i] += overlap.re;
        column[2 * i + 1] += overlap.im;
      });
      this.residual = norm(next);
      if (this.residual > Math.SQRT1_2 * initial) break;
    }
    column[2 * vectors.length] = this.residual;
    this.#columns.push(column);
    this.exhausted = this.residual <= 1e-13 * initial || this.steps === this.#operator.dimension;
    if (this.exhausted) return;
    scale(next, complex(1 / this.residual), next);
    vectors.push(next);
  }

  /** H, which is upper Hessenberg with a real, positive subdiagonal. */
  hessenberg(): DenseMatrix {
    const size = this.steps;
    const matrix = complexMatrix(size, size);
    this.#columns.forEach((column, j) => {
      for (let i = 0; i < Math.min(size, j + 2); i++) {
        matrix.data[2 * (i * size + j)] = column[2 * i];
        matrix.data[2 * (i * size + j) + 1] = column[2 * i + 1];
      }
    });
    return matrix;
  }
}

/** Lanczos with a thick restart (Wu and Simon 2000), from one start vector. */
import { complex } from '../complex.js';
import { blockAt, operated } from '../dense/block.js';
import { embeddedLinearAlgebra } from '../dense/embedded.js';
import { realMatrix, type DenseMatrix } from '../dense/matrix.js';
import { setProduct } from '../dense/product.js';
import { address, withWorkspace, type Workspace } from '../memory.js';
import { addScaled, dot, norm, scale } from '../vector.js';
import { orthogonalise, vectorLength, type HermitianOperator } from './hermitian.js';

const CHUNK = 704;

export interface RitzValues {
  /** Ascending. */
  readonly values: Float64Array;
  readonly residuals: Float64Array;
}

export class ThickRestart {
  /** One after the other in memory, so that a restart is a matrix product. */
  readonly #basis: Float64Array[];
  /** A combination of all earlier vectors, whose overlap with a new one measures the loss of orthogonality. */
  readonly #probe: Float64Array;
  /** V†AV, with `capacity` columns. */
  readonly #projected: Float64Array;
  #size = 0;
  #kept = 0;
  #beta = 0;
  #wasCleaned = false;
  #vectors: DenseMatrix = realMatrix(0, 0);
  #locked: readonly Float64Array[] = [];

  /** It holds up to `capacity` + 2 vectors, and keeps them orthogonal to within `loss`. */
  constructor(
    private readonly operator: HermitianOperator,
    private readonly capacity: number,
    private readonly loss: number,
    workspace: Workspace,
  ) {
    const length = vectorLength(operator);
    const first = workspace.reserve(8 * length * (capacity + 1));
    this.#probe = workspace.float64(length);
    const { buffer } = this.#probe;
    this.#basis = Array.from(
      { length: capacity + 1 },
      (_, k) => new Float64Array(buffer, first + 8 * length * k, length),
    );
    this.#projected = new Float64Array(capacity * capacity);
  }

  get size(): number {
    return this.#size;
  }

  /** Begins anew, among the vectors orthogonal to `locked`. */
  begin(fill: (start: Float64Array) => void, locked: readonly Float64Array[]): void {
    const [start] = this.#basis;
    fill(start);
    orthogonalise(start, [...locked, ...locked], this.operator.isReal);
    scale(start, complex(1 / norm(start)), start);
    this.#locked = locked;
    this.#size = this.#kept = 0;
    this.#probe.fill(0);
    this.#projected.fill(0);
  }

  /** Adds a vector, and gives the norm of what the operator makes of it outside the basis. */
  step(): number {
    const { operator, capacity } = this;
    const j = this.#size++;
    const [current, next] = this.#basis.slice(j, j + 2);
    operator.apply(current, next);
    for (let i = j === this.#kept ? 0 : j - 1; i < j; i++)
      addScaled(next, complex(-this.#projected[j * capacity + i]), this.#basis[i]);
    const alpha = dot(current, next).re;
    addScaled(next, complex(-alpha), current);
    orthogonalise(next, this.#locked, operator.isReal);
    addScaled(this.#probe, complex(Math.sin((j + 1) ** 2)), current);

    let beta = norm(next);
    const overlap = dot(this.#probe, next);
    const isLost = Math.hypot(overlap.re, operator.isReal ? 0 : overlap.im) > this.loss * beta;
    // The recurrence carries the loss of the vector before over, so that cleaning comes in pairs (Simon 1984).
    if (isLost || this.#wasCleaned) {
      const earlier = [...this.#locked, ...this.#basis.slice(0, j + 1)];
      for (let before = Infinity, pass = 0; beta < before / 2 && pass < 3; pass++) {
        orthogonalise(next, earlier, operator.isReal);
        [before, beta] = [beta, norm(next)];
      }
    }
    this.#wasCleaned = isLost && !this.#wasCleaned;
    if (beta > 0) scale(next, complex(1 / beta), next);
    this.#projected[j * capacity + j] = alpha;
    if (j + 1 < capacity) this.#couple(j + 1, j, beta);
    return (this.#beta = beta);
  }

  ritzValues(): RitzValues {
    const size = this.#size;
    const matrix = realMatrix(size, size);
    for (let i = 0; i < size; i++)
      matrix.data.set(this.#projected.subarray(i * this.capacity, i * this.capacity + size), i * size);
    const { values, vectors } = embeddedLinearAlgebra.eigenHermitian(matrix);
    this.#vectors = vectors;
    return { values, residuals: vectors.data.slice(-size).map((last) => Math.abs(this.#beta * last)) };
  }

  /** Shrinks the basis to the lowest Ritz vectors of the last `ritzValues`, and gives those. They are not copies. */
  restart({ values }: RitzValues, kept: number): Float64Array[] {
    const size = this.#size;
    const { data } = this.#vectors;
    const basis = this.#basis;
    withWorkspace((workspace) => {
      const total = basis[0].length;
      const sums = workspace.float64(kept * CHUNK);
      const weights = operated(
        { ...blockAt(address(workspace.float64(data)), size, size, false), columns: kept },
        'transpose',
      );
      for (let at = 0; at < total; at += CHUNK) {
        const length = Math.min(CHUNK, total - at);
        const from = { ...blockAt(address(basis[0]) + 8 * at, size, total, false), columns: length };
        setProduct(blockAt(address(sums), kept, length, false), weights, from);
        for (let k = 0; k < kept; k++) basis[k].set(sums.subarray(k * length, (k + 1) * length), at);
      }
    });
    basis[kept].set(basis[size]);
    this.#projected.fill(0);
    this.#probe.fill(0);
    for (let k = 0; k < kept; k++) {
      this.#projected[k * this.capacity + k] = values[k];
      if (kept < this.capacity) this.#couple(kept, k, this.#beta * data[(size - 1) * size + k]);
      addScaled(this.#probe, complex(Math.sin((k + 1) ** 2)), basis[k]);
    }
    this.#size = this.#kept = kept;
    return basis.slice(0, kept);
  }

  #couple(i: number, j: number, value: number): void {
    this.#projected[i * this.capacity + j] = this.#projected[j * this.capacity + i] = value;
  }
}

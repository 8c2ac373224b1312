import { addScaled, complex, dot, type Workspace } from '@spindrift/numerics';

/**
 * Real vectors in kernel memory, for the iterations that combine many long ones. Each is padded to an even length, so
 * that the SIMD kernels of complex vectors serve.
 */
export class Subspace {
  readonly #workspace: Workspace;
  readonly #length: number;
  readonly #spare: Float64Array[] = [];

  constructor(workspace: Workspace, length: number) {
    this.#workspace = workspace;
    this.#length = length;
  }

  /** A padded copy, or zeros. */
  take(values?: Float64Array): Float64Array {
    const vector = this.#spare.pop() ?? this.#workspace.float64(this.#length + (this.#length % 2));
    if (values) vector.set(values);
    else vector.fill(0);
    return vector;
  }

  /** Lets `take` use them again. */
  release(vectors: readonly Float64Array[]): void {
    this.#spare.push(...vectors);
  }

  /** An ordinary array. */
  copyOf(vector: Float64Array): Float64Array {
    return vector.slice(0, this.#length);
  }

  /** Σ weights_k·vectors_k */
  combine(weights: ArrayLike<number>, vectors: readonly Float64Array[]): Float64Array {
    const sum = this.take();
    vectors.forEach((vector, k) => addScaled(sum, complex(weights[k]), vector));
    return sum;
  }
}

/** Of two vectors of a `Subspace`. */
export const product = (a: Float64Array, b: Float64Array): number => dot(a, b).re;

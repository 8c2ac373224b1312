import { complex, negative, reciprocal, squareRoot, type Complex } from '../complex.js';
import type { LinearOperator } from '../linear-operator.js';
import type { Workspace } from '../memory.js';
import { addScaled, bilinearDot, norm, scale } from '../vector.js';
import type { LanczosState } from './lanczos.js';

/**
 * Lanczos on K⁻¹Z for complex symmetric K and Z, which is self-adjoint in the form xᵀKy. One solve a step gives
 *
 *     bᵀ(K⁻¹Z + z)⁻¹K⁻¹b = weight/(α₀ + z − β₀/(α₁ + z − …)).
 */
export class PencilLanczos {
  readonly alpha: Complex[] = [];
  readonly beta: Complex[] = [];
  /** bᵀK⁻¹b */
  readonly weight: Complex;
  state: LanczosState = 'running';
  readonly #inverse: LinearOperator;
  readonly #slope: LinearOperator;
  /** The Lanczos vector v, and K·v for the previous, this and the next one. */
  readonly #vector: Float64Array;
  #images: readonly [Float64Array, Float64Array, Float64Array];
  #back = complex(0);

  constructor(inverse: LinearOperator, slope: LinearOperator, start: ArrayLike<number>, workspace: Workspace) {
    this.#inverse = inverse;
    this.#slope = slope;
    this.#vector = workspace.float64(start.length);
    this.#images = [workspace.float64(start.length), workspace.float64(start.length), workspace.float64(start)];
    this.weight = this.#advance();
    this.#back = complex(0);
  }

  step(): void {
    const [previous, current, next] = this.#images;
    this.#slope.apply(this.#vector, next);
    const size = norm(next);
    addScaled(next, negative(this.#back), previous);
    const alpha = bilinearDot(this.#vector, next);
    addScaled(next, negative(alpha), current);
    this.alpha.push(alpha);
    if (norm(next) <= 1e-12 * size) this.state = 'exhausted';
    this.beta.push(this.state === 'running' ? this.#advance() : complex(0));
  }

  /** Solves for the next vector, and scales it to vᵀKv = 1. Returns what that was before. */
  #advance(): Complex {
    const [previous, current, next] = this.#images;
    this.#inverse.apply(next, this.#vector);
    const square = bilinearDot(next, this.#vector);
    if (!(Math.hypot(square.re, square.im) > 1e-12 * norm(next) * norm(this.#vector))) this.state = 'breakdown';
    this.#back = squareRoot(square);
    scale(next, reciprocal(this.#back), next);
    scale(this.#vector, reciprocal(this.#back), this.#vector);
    this.#images = [current, next, previous];
    return square;
  }
}

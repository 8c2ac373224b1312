import { complex, conjugate, negative, reciprocal, squareRoot, type Complex } from '../complex.js';
import type { LinearOperator } from '../linear-operator.js';
import type { Workspace } from '../memory.js';
import { addScaled, bilinearDot, dot, norm, scale } from '../vector.js';

/** `exhausted`: the Krylov space is invariant, so the result is exact. `breakdown`: the recurrence cannot go on. */
export type LanczosState = 'running' | 'exhausted' | 'breakdown';

/** One three-term recurrence. */
interface Side {
  readonly operator: LinearOperator;
  previous: Float64Array;
  current: Float64Array;
  next: Float64Array;
  /** The multiple of `previous` to remove from the next product. */
  back: Complex;
}

/**
 * Lanczos tridiagonalisation of a non-Hermitian A, without reorthogonalisation:
 *
 *     ⟨b|(A + z)⁻¹|b⟩ = 1/(α₀ + z − β₀/(α₁ + z − …))      for ‖b‖ = 1.
 *
 * With the adjoint it is the two-sided process, for any matrix, at two products a step. Without it, A must be complex
 * symmetric and b real, and a step is one product. After a breakdown use `Arnoldi`.
 */
export class Lanczos {
  readonly alpha: Complex[] = [];
  /** The products of the two off-diagonal entries. */
  readonly beta: Complex[] = [];
  state: LanczosState = 'running';
  readonly #right: Side;
  readonly #left?: Side;
  #size = 0;

  /** ⟨left|start⟩. With a `left` vector other than the start, the fraction times this is ⟨left|(A + z)⁻¹|start⟩. */
  readonly weight: Complex;

  constructor(
    operator: LinearOperator,
    adjoint: LinearOperator | undefined,
    start: ArrayLike<number>,
    workspace: Workspace,
    left = start,
  ) {
    const side = (action: LinearOperator, first: ArrayLike<number>): Side => {
      const [previous, next] = [workspace.float64(start.length), workspace.float64(start.length)];
      return { operator: action, previous, current: workspace.float64(first), next, back: complex(0) };
    };
    const { current } = (this.#right = side(operator, start));
    this.#left = adjoint && side(adjoint, left);
    const bra = this.#left?.current;
    this.weight = dot(bra ?? current, current);
    const root = squareRoot(this.weight);
    scale(current, reciprocal(root), current);
    if (bra) scale(bra, reciprocal(conjugate(root)), bra);
  }

  step(): void {
    const right = this.#right;
    const left = this.#left;
    multiply(right);
    const alpha = left ? dot(left.current, right.next) : bilinearDot(right.current, right.next);
    addScaled(right.next, negative(alpha), right.current);
    if (left) {
      multiply(left);
      addScaled(left.next, negative(conjugate(alpha)), left.current);
    }
    const beta = left ? dot(left.next, right.next) : bilinearDot(right.next, right.next);
    const betaSize = Math.hypot(beta.re, beta.im);
    const rightNorm = norm(right.next);
    const leftNorm = left ? norm(left.next) : rightNorm;
    if (!Number.isFinite(betaSize)) {
      this.state = 'breakdown';
      return;
    }
    this.alpha.push(alpha);
    this.beta.push(beta);
    this.#size = Math.max(this.#size, Math.hypot(alpha.re, alpha.im), Math.sqrt(betaSize));

    if (Math.min(rightNorm, leftNorm) <= 1e-12 * this.#size) this.state = 'exhausted';
    else if (betaSize <= 1e-12 * rightNorm * leftNorm) this.state = 'breakdown';
    else {
      const root = squareRoot(beta);
      advance(right, root);
      if (left) advance(left, conjugate(root));
    }
  }
}

function multiply({ operator, previous, current, next, back }: Side): void {
  operator.apply(current, next);
  addScaled(next, negative(back), previous);
}

function advance(side: Side, offDiagonal: Complex): void {
  const { previous, current, next } = side;
  scale(next, reciprocal(offDiagonal), next);
  side.previous = current;
  side.current = next;
  side.next = previous;
  side.back = offDiagonal;
}

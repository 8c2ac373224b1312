/** One Krylov run at a node x₀ gives F(x₀; x) = ⟨b|[K(x₀) + i·slope·(x − x₀)]⁻¹|b⟩ for every x. */
import { addProduct, addScaled, complex, KroneckerOperator, Lanczos, norm } from '@spindrift/numerics';
import type { KroneckerSum, LinearOperator, Workspace } from '@spindrift/numerics';
import { dimensionOf, isReal, type Liouvillian, type Subspace } from '../liouvillian.js';
import type { Model } from '../model.js';
import { fractionOf, projectionOf, scaled, type Approximant } from './approximant.js';

const [I, MINUS_I, MINUS_ONE] = [complex(0, 1), complex(0, -1), complex(-1)];

/** y = K·x, or with `adjoint` y = K†·x. */
type Action = (x: Float64Array, y: Float64Array, adjoint: boolean) => void;
type Compile = (sum: KroneckerSum) => Action;

/**
 * K_PP − K_PQ·K_QQ⁻¹·K_QP (Löwdin 1962). The coherences Q are far from resonance, so K_QQ is dominated by its diagonal,
 * and `order` Jacobi steps invert it. Lanczos then sees only the width of the spectrum, and needs far fewer steps.
 */
function eliminating(
  direct: Action,
  liouvillian: Liouvillian,
  [near, far]: readonly Subspace[],
  order: number,
  compile: Compile,
  workspace: Workspace,
): Action {
  const [outwards, inwards] = [compile(liouvillian.generator(near, far)), compile(liouvillian.generator(far, near))];
  const within = order > 0 ? compile(liouvillian.generator(far, far)) : undefined;
  const inverse = workspace.float64(liouvillian.inverseDiagonal(far));
  const [source, solution, product] = [0, 1, 2].map(() => workspace.float64(inverse.length));
  const correction = workspace.float64(2 * dimensionOf(near));
  return (x, y, adjoint) => {
    outwards(x, source, adjoint);
    solution.fill(0);
    addProduct(solution, inverse, adjoint, source);
    for (let step = 0; step < order; step++) {
      within?.(solution, product, adjoint);
      addProduct(solution, inverse, adjoint, source, product);
    }
    inwards(solution, correction, adjoint);
    direct(x, y, adjoint);
    addScaled(y, MINUS_ONE, correction);
  };
}

export interface DirectSettings {
  readonly order: number;
  readonly arnoldi: boolean;
}

/** Its shifts are i·slope·(x − x₀). */
export function directResponse(
  { method, sweep, detection }: Model,
  liouvillian: Liouvillian,
  { order, arnoldi }: DirectSettings,
  workspace: Workspace,
): { approximant: Approximant; dimension: number } {
  const partitioned = method === 'partitioned';
  const near = liouvillian.subspace(0, partitioned ? 0 : Infinity);
  // A path out and back with so many steps between goes no deeper.
  const far = partitioned ? liouvillian.subspace(1, 1 + Math.floor(order / 2)) : [];
  const dimension = dimensionOf(near);
  const sums: KroneckerSum[] = [];
  const compile: Compile = (sum) => {
    sums.push(sum);
    const operator = new KroneckerOperator(sum, workspace);
    return (x, y, adjoint) => operator.apply(x, y, adjoint ? MINUS_I : I);
  };
  let action = compile(liouvillian.generator(near, near));
  if (far.length > 0) action = eliminating(action, liouvillian, [near, far], order, compile, workspace);
  let start = workspace.float64(liouvillian.start(near));

  if (partitioned && sweep.field[1] !== 0) {
    // With Z = dH^×/dB = γ(1 + E) and W = 1 − E/2, ⟨Wb|(WKW + iγδ)⁻¹|Wb⟩ = ⟨b|(K + iγδ·W⁻²)⁻¹|b⟩. That follows the
    // field to second order in E, so one node usually serves.
    sums.push(liouvillian.zeeman(near, 3 * detection.slope));
    const metric = new KroneckerOperator(sums[sums.length - 1], workspace);
    const factor = complex(-0.5 / detection.slope);
    const [plain, before, after] = [action, workspace.float64(2 * dimension), workspace.float64(2 * dimension)];
    action = (x, y, adjoint) => {
      metric.apply(x, before, factor);
      plain(before, after, adjoint);
      metric.apply(after, y, factor);
    };
    const bare = start;
    metric.apply(bare, (start = workspace.float64(2 * dimension)), factor);
  }

  const operator = (adjoint: boolean): LinearOperator => ({ dimension, apply: (x, y) => action(x, y, adjoint) });
  const lanczos = (): Lanczos =>
    new Lanczos(operator(false), isReal(sums, start) ? undefined : operator(true), start, workspace);
  return {
    approximant: arnoldi
      ? projectionOf(operator(false), start, start, workspace)
      : scaled(fractionOf(lanczos(), workspace), complex(norm(start) ** 2)),
    dimension: dimension + dimensionOf(far),
  };
}

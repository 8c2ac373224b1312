/** One Krylov run at a node x₀ gives F(x₀; x) = ⟨b|[K(x₀) + i·slope·(x − x₀)]⁻¹|b⟩ for every x. */
import { addProduct, addScaled, complex, KroneckerOperator, Lanczos, PencilLanczos } from '@spindrift/numerics';
import type { KroneckerSum, LinearOperator, Workspace } from '@spindrift/numerics';
import { dimensionOf, type Liouvillian, type Subspace } from '../liouvillian.js';
import { SECULAR, type Model } from '../model.js';
import { fractionOf, projectionOf, type Approximant, type Solution } from './approximant.js';

const [I, MINUS_I, MINUS_ONE] = [complex(0, 1), complex(0, -1), complex(-1)];

/** y = K·x, or with `adjoint` y = K†·x. */
type Action = (x: Float64Array, y: Float64Array, adjoint: boolean) => void;
type Compile = (sources: Subspace, targets: Subspace) => Action;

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
  const [outwards, inwards] = [compile(near, far), compile(far, near)];
  const within = order > 0 ? compile(far, far) : undefined;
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
): Solution {
  const partitioned = method === 'partitioned';
  const near = liouvillian.subspace(0, partitioned ? 0 : Infinity);
  // A path out and back with so many steps between goes no deeper.
  const far = partitioned && order !== SECULAR ? liouvillian.subspace(1, 1 + Math.floor(order / 2)) : [];
  const dimension = dimensionOf(near);
  const sums: KroneckerSum[] = [];
  const compile: Compile = (sources, targets) => {
    const sum = liouvillian.generator(sources, targets);
    sums.push(sum);
    const operator = new KroneckerOperator(sum, workspace);
    const reversed = liouvillian.isReversible
      ? operator
      : new KroneckerOperator(liouvillian.generator(sources, targets, true), workspace);
    return (x, y, adjoint) => (adjoint ? reversed.apply(x, y, MINUS_I) : operator.apply(x, y, I));
  };
  let action = compile(near, near);
  if (far.length > 0) action = eliminating(action, liouvillian, [near, far], order, compile, workspace);
  const start = workspace.float64(liouvillian.start(near));
  const operatorOf = (each: Action, adjoint: boolean): LinearOperator => ({
    dimension,
    apply: (x, y) => each(x, y, adjoint),
  });
  const done = (approximant: Approximant): Solution => ({ approximant, dimension: dimension + dimensionOf(far) });

  let right = start;
  if (partitioned && order !== SECULAR && sweep.field[1] !== 0) {
    // With dH^×/dB = γ(1 + E) and W = 1 − E, ⟨b|(WK + iγδ)⁻¹W|b⟩ = ⟨b|(K + iγδ·W⁻¹)⁻¹|b⟩. That follows the field to
    // first order in E, so one node usually serves.
    sums.push(liouvillian.zeeman(near, 2 * detection.slope));
    const [compiled, factor] = [new KroneckerOperator(sums[sums.length - 1], workspace), complex(-1 / detection.slope)];
    const metric: LinearOperator = { dimension, apply: (x, y) => compiled.apply(x, y, factor) };
    if (!arnoldi && liouvillian.isSymmetric(sums, start))
      return done(fractionOf(new PencilLanczos(metric, operatorOf(action, false), start, workspace), workspace));
    const [plain, between] = [action, workspace.float64(2 * dimension)];
    action = (x, y, adjoint) => {
      if (adjoint) metric.apply(x, between);
      plain(adjoint ? between : x, adjoint ? y : between, adjoint);
      if (!adjoint) metric.apply(between, y);
    };
    metric.apply(start, (right = workspace.float64(2 * dimension)));
  }
  if (arnoldi) return done(projectionOf(operatorOf(action, false), start, right, workspace));
  const adjoint = liouvillian.isSymmetric(sums, start) ? undefined : operatorOf(action, true);
  return done(fractionOf(new Lanczos(operatorOf(action, false), adjoint, right, workspace, start), workspace));
}

import { addScaled, Arnoldi, complex, matrixExponential, withWorkspace, type LinearAlgebra } from '@spindrift/numerics';
import { timesMinusI } from './exact.js';
import type { Propagator } from './propagator.js';

const MOST_VECTORS = 30;

/**
 * ψ ← ‖ψ‖·V·exp(−iHt)·e₀ in the Krylov space of ψ (Saad 1992), for any A, from products alone. It holds up to 30
 * vectors, and splits a step that they cannot cover. The cost grows with ‖A‖t: for many long steps of a small
 * system use `exact`.
 */
export const krylovPropagator: Propagator = {
  name: 'krylov',
  order: Infinity,
  conserves: ['norm', 'energy'],
  stepper:
    ({ operator }, { tolerance, linearAlgebra }) =>
    (state, _time, step) => {
      const errorRate = Math.max(tolerance, Number.EPSILON) / Math.abs(step);
      for (let left = step, part = step; left !== 0; left -= part) {
        part = Math.abs(2 * part) < Math.abs(left) ? 2 * part : left;
        withWorkspace((workspace) => {
          const arnoldi = new Arnoldi(operator, state, workspace);
          if (arnoldi.startNorm === 0) return;
          let weights: Float64Array | undefined;
          while (!weights) {
            if (arnoldi.steps >= MOST_VECTORS) part *= 0.7;
            else for (let i = 0; i < 6 && !arnoldi.exhausted; i++) arnoldi.step();
            weights = weightsWithin(errorRate, arnoldi, part, linearAlgebra);
          }
          const next = workspace.float64(state.length);
          for (let k = 0; k < arnoldi.steps; k++)
            addScaled(next, complex(weights[2 * k], weights[2 * k + 1]), arnoldi.vectors[k]);
          state.set(next);
        });
      }
    },
};

/** The state after `time` in the Krylov basis, or nothing if it leaks out of that space faster than `errorRate`. */
function weightsWithin(
  errorRate: number,
  arnoldi: Arnoldi,
  time: number,
  linearAlgebra: LinearAlgebra,
): Float64Array | undefined {
  const size = arnoldi.steps;
  const hessenberg = arnoldi.hessenberg();
  const firstColumn = (at: number): Float64Array => {
    const { data } = matrixExponential(timesMinusI(hessenberg, at), linearAlgebra);
    return Float64Array.from({ length: 2 * size }, (_, i) => data[2 * size * (i >> 1) + (i & 1)]);
  };
  // Below 1e-15 the last weight is rounding noise.
  const leaks = (weights: Float64Array): boolean =>
    Math.hypot(weights[2 * size - 2], weights[2 * size - 1]) > Math.max(1e-15, errorRate / arnoldi.residual);
  const weights = firstColumn(time);
  // Damping can empty the last state by the end of a step during which it leaked, so look earlier too.
  if (!arnoldi.exhausted && (leaks(weights) || [0.3, 0.03, 0.003].some((share) => leaks(firstColumn(share * time)))))
    return undefined;
  return weights.map((weight) => weight * arnoldi.startNorm);
}

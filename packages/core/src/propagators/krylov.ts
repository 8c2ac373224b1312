import {
  addScaled,
  Arnoldi,
  complex,
  matrixExponential,
  scale,
  withWorkspace,
  type DenseMatrix,
  type LinearAlgebra,
} from '@spindrift/numerics';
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
      if (!Number.isFinite(step)) throw new RangeError(`a time step must be finite, not ${step}`);
      const errorRate = Math.max(tolerance, Number.EPSILON) / Math.abs(step);
      for (let left = step; left !== 0;) {
        left -= withWorkspace((workspace) => {
          const arnoldi = new Arnoldi(operator, state, workspace);
          if (arnoldi.startNorm === 0) return left;
          let reached: Reach;
          do {
            for (let i = 0; i < 6 && !arnoldi.exhausted; i++) arnoldi.step();
            reached = reach(arnoldi, left, errorRate, linearAlgebra);
          } while (reached.time !== left && arnoldi.steps < MOST_VECTORS);
          const { time, evolution } = reached;
          const next = workspace.float64(state.length);
          for (let k = 0, at = 0; k < arnoldi.steps; k++, at += 2 * arnoldi.steps)
            addScaled(next, complex(evolution.data[at], evolution.data[at + 1]), arnoldi.vectors[k]);
          scale(next, complex(arnoldi.startNorm), next);
          state.set(next);
          return time;
        });
      }
    },
};

interface Reach {
  readonly time: number;
  /** exp(−iH·time) */
  readonly evolution: DenseMatrix;
}

/**
 * The longest of `time`, `time`/2, … over which the state leaves the Krylov space more slowly than `errorRate`.
 * Every doubling is checked, because damping can empty the last vector again by the end of a step during which it leaked.
 */
function reach(arnoldi: Arnoldi, time: number, errorRate: number, linearAlgebra: LinearAlgebra): Reach {
  const hessenberg = arnoldi.hessenberg();
  const last = 2 * arnoldi.steps * (arnoldi.steps - 1);
  // Below 1e-15 the last weight is rounding noise.
  const leaks = ({ data }: DenseMatrix): boolean =>
    !arnoldi.exhausted && Math.hypot(data[last], data[last + 1]) > Math.max(1e-15, errorRate / arnoldi.residual);
  const size = Math.sqrt(hessenberg.data.reduce((sum, value) => sum + value * value, arnoldi.residual ** 2));
  let covered = time / 2 ** Math.max(0, Math.ceil(Math.log2(size * Math.abs(time))));
  let evolution = matrixExponential(timesMinusI(hessenberg, covered), linearAlgebra);
  // With ‖Ht‖ ≤ 1 a full space holds the state to rounding, so some time is always gained.
  if (arnoldi.steps < MOST_VECTORS && leaks(evolution)) return { time: 0, evolution };
  for (; covered !== time; covered *= 2) {
    const doubled = linearAlgebra.multiply(evolution, evolution);
    if (leaks(doubled)) break;
    evolution = doubled;
  }
  return { time: covered, evolution };
}

import { Arnoldi, ContinuedFraction, dot, hessenbergResolvent } from '@spindrift/numerics';
import type { Lanczos, LinearOperator, PencilLanczos, Workspace } from '@spindrift/numerics';

/** A rational approximation to a resolvent's matrix element, which improves step by step. */
export interface Approximant {
  /** `exhausted` is exact; after a `breakdown` it cannot go on. */
  state(): 'running' | 'exhausted' | 'breakdown';
  step(): void;
  /** Gives a function that returns the present values at these shifts. Both are (re, im) pairs. */
  at(shifts: Float64Array): () => Float64Array;
}

export interface Solution {
  readonly approximant: Approximant;
  /** The number of states that it stands on. */
  readonly dimension: number;
}

/** A three-term recurrence, as a continued fraction. */
export function fractionOf(process: Lanczos | PencilLanczos, workspace: Workspace): Approximant {
  const { re, im } = process.weight;
  return {
    state: () => process.state,
    step: () => process.step(),
    at: (shifts) => {
      const fraction = new ContinuedFraction(shifts, workspace);
      return () => {
        const values = fraction.evaluate(process.alpha, process.beta);
        for (let at = 0; at < values.length; at += 2) {
          const first = values[at];
          values[at] = re * first - im * values[at + 1];
          values[at + 1] = re * values[at + 1] + im * first;
        }
        return values;
      };
    },
  };
}

/** ⟨left|(A + z)⁻¹|right⟩ by Arnoldi's method. */
export function projectionOf(
  operator: LinearOperator,
  left: Float64Array,
  right: Float64Array,
  workspace: Workspace,
): Approximant {
  const arnoldi = new Arnoldi(operator, right, workspace);
  const bra = workspace.float64(left);
  const overlaps: number[] = [];
  return {
    state: () => (arnoldi.exhausted ? 'exhausted' : 'running'),
    step: () => {
      const { re, im } = dot(bra, arnoldi.vectors[arnoldi.steps]);
      overlaps.push(arnoldi.startNorm * re, arnoldi.startNorm * im);
      arnoldi.step();
    },
    at: (shifts) => () => hessenbergResolvent(arnoldi.hessenberg(), overlaps, shifts),
  };
}

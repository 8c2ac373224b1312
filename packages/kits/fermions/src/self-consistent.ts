/** Self-consistent fields, by damping and then Pulay's (1980) extrapolation (DIIS). */
import {
  addMultiple,
  multiple,
  realMatrix,
  realMatrixOf,
  withWorkspace,
  type LinearAlgebra,
} from '@spindrift/numerics';
import { product, Subspace } from './subspace.js';

const HISTORY = 8;
const DAMPING = 0.3;

/** One try from the start. */
export interface Attempt {
  /** The first iterations, which are only damped. */
  readonly damped: number;
  /** All iterations. */
  readonly most: number;
}

/** What one pass makes of a Fock matrix or a density. */
export interface Cycle<State> {
  readonly next: Float64Array;
  /** Vanishes at the solution: a commutator, or the change of the density. */
  readonly residual: Float64Array;
  readonly isConverged: boolean;
  readonly state: State;
}

/** The weights, of sum 1, that make the combined residual least. */
function pulayWeights(overlaps: readonly (readonly number[])[], la: LinearAlgebra): Float64Array {
  const n = overlaps.length;
  const scales = Float64Array.from(overlaps, (row, i) => row[i] ** -0.5);
  const matrix = realMatrixOf(n, n, (i, j) => overlaps[i][j] * scales[i] * scales[j] + (i === j ? 1e-12 : 0));
  const weights = la.solve(matrix, realMatrix(n, 1, scales)).data.map((x, i) => x * scales[i]);
  return multiple(1 / weights.reduce((sum, x) => sum + x), weights);
}

/** The state of the first cycle that has converged; none if every attempt fails. */
export function selfConsistent<State, Try extends Attempt>(
  start: Float64Array,
  cycle: (input: Float64Array, attempt: Try) => Cycle<State>,
  attempts: readonly Try[],
  la: LinearAlgebra,
): State | undefined {
  const iterate = (attempt: Try, inputs: Subspace, residualsOf: (length: number) => Subspace): State | undefined => {
    let input = start;
    let [errors, overlaps]: [Subspace | undefined, number[][]] = [undefined, []];
    const [nexts, residuals]: Float64Array[][] = [[], []];
    for (let iteration = 0; iteration < attempt.most; iteration++) {
      const latest = cycle(input, attempt);
      if (latest.isConverged) return latest.state;
      const dropped = iteration <= attempt.damped ? nexts.length : Math.max(0, nexts.length + 1 - HISTORY);
      errors ??= residualsOf(latest.residual.length);
      inputs.release(nexts.splice(0, dropped));
      errors.release(residuals.splice(0, dropped));
      nexts.push(inputs.take(latest.next));
      residuals.push(errors.take(latest.residual));
      const row = residuals.map((residual) => product(residual, residuals[residuals.length - 1]));
      if (!row.every(Number.isFinite)) break;
      overlaps = [...overlaps.slice(dropped).map((old, i) => [...old.slice(dropped), row[i]]), row];
      if (iteration < attempt.damped) input = addMultiple(multiple(1 - DAMPING, input), DAMPING, latest.next);
      else if (overlaps.some((own, i) => own[i] === 0)) input = latest.next;
      else {
        const sum = inputs.combine(pulayWeights(overlaps, la), nexts);
        input = inputs.copyOf(sum);
        inputs.release([sum]);
      }
    }
    return undefined;
  };
  for (const attempt of attempts) {
    const state = withWorkspace((workspace) =>
      iterate(attempt, new Subspace(workspace, start.length), (length) => new Subspace(workspace, length)),
    );
    if (state !== undefined) return state;
  }
  return undefined;
}

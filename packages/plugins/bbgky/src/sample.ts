/** Runs the trajectories of one scheme, and makes the variables of the times before any of them diverged. */
import { sampleEnsemble, type Ensemble, type TaskContext } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { quenchDataset } from '@spindrift/quench';
import { workOf } from './estimate.js';
import { firstOrder } from './first-order/kernel.js';
import { EXTRA, type Plan } from './plan.js';
import { pointsOf, type Scheme } from './points.js';
import { sampleCount, type Problem } from './problem.js';
import { secondOrder } from './second-order/kernel.js';

export interface Outcome {
  /** How many output times there are in the variables. */
  readonly kept: number;
  readonly variables: ReturnType<typeof quenchDataset>;
  readonly warnings: readonly string[];
}

/** A few tenths of a second. */
const UNIT_OPERATIONS = 3e9;
/** Of the energy of a trajectory, over Σ|b_i|/2. */
const LARGEST_DRIFT = 1e-3;

function outcomeOf({ quench, options }: Problem, { moments, outputs }: Plan, ensemble: Ensemble): Outcome {
  const means = ensemble.mean();
  const extra = (output: number, place: number): number => means[output * moments.width + moments.extra + place];
  let [kept, drift] = [0, 0];
  for (; kept < outputs && extra(kept, EXTRA.diverged) === 0; kept++) drift = Math.max(drift, extra(kept, EXTRA.drift));
  const warnings: string[] = [];
  const scale = extra(0, EXTRA.scale);
  if (scale > 0 && drift > LARGEST_DRIFT * scale) {
    const percent = Number(((100 * drift) / scale).toPrecision(2));
    const key = options.timeStep === undefined ? 'tolerance' : 'timeStep';
    warnings.push(`the energy of a trajectory drifts by ${percent} % of its scale; lower options.${key}`);
  }
  const variables = quenchDataset(quench, moments, options.exhaustive ? means : ensemble, {
    kept,
    zeroErrors: options.exhaustive,
    warn: (message) => warnings.push(message),
  });
  return { kept, variables, warnings };
}

export async function sampleScheme(
  problem: Problem,
  plan: Plan,
  scheme: Scheme,
  context: Pick<TaskContext, 'reduce' | 'warn'>,
  onPartial: (outcome: Outcome, fraction: number) => void,
): Promise<Outcome> {
  const { directions, options } = problem;
  const points = pointsOf(directions, scheme, options.exhaustive ? undefined : options.seed);
  const [kernel, batch] = options.correlationOrder === 1 ? [firstOrder, LANES] : [secondOrder, 4];
  const { summary } = await sampleEnsemble(context, {
    kernel,
    input: (block) => ({ plan, points, block }),
    samples: sampleCount(problem, scheme),
    largestBlock: batch * Math.ceil(UNIT_OPERATIONS / (batch * workOf(problem).operations)),
    summarise: (ensemble) => outcomeOf(problem, plan, ensemble),
    onPartial,
  });
  return summary;
}

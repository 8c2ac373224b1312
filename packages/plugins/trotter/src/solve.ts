/** Cuts a problem into units, and gathers what they measure. */
import { SHARED_DIMENSION } from '@spindrift/clusters';
import { GROUPS, Ensemble, type Dataset, type TaskContext } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import { inResultTime } from '@spindrift/quench';
import { initialAmplitudes } from './initial.js';
import { evolve, evolveOnCpu } from './kernels.js';
import type { Amplitudes } from './machine.js';
import { MOST_KEPT } from './memory.js';
import { isSplitting, type Plan } from './plan.js';
import type { Problem } from './problem.js';
import { legsFor, needsOf } from './protocols/index.js';
import { spaceOf } from './space.js';
import type { Outcome, Steps, Unit } from './unit.js';

export interface Solution {
  /** The rows of all output times: an ensemble if there are several samples. */
  readonly source: Float64Array | Ensemble;
  readonly method: string;
  readonly steps: Steps;
  readonly state?: Amplitudes;
  /** The unit that gave the state. */
  readonly unit: Unit;
}

/** What a fit keeps the same from run to run. */
type Frozen = Pick<Solution, 'method' | 'steps'>;

export const STEP_OUTPUTS = {
  timeStepUsed: {
    dims: [],
    unit: 'us',
    description: 'The longest step, bare in natural units; missing if no product formula ran',
    mayBeMissing: true,
  },
  errorEstimate: {
    dims: [],
    unit: '1',
    description: 'Of ‖ψ − ψ_exact‖ at the last time; missing at a fixed timeStep above 2²⁰ amplitudes',
    mayBeMissing: true,
  },
} as const;

/** One for each group of the jackknife, unless that would make them longer than this. */
const LARGEST_BLOCK = 256;
/** Runs back are dealt to at most so many units, since each repeats the run forward. */
const [MOST_TURNS, TIMES_A_TURN] = [8, 8];
const LARGEST_FIXED_ERROR = 1e-2;
const PARTIAL_MILLISECONDS = 500;

type Context = Pick<TaskContext, 'map' | 'reduce' | 'readFile' | 'warn'>;

async function solve(
  { plan, experiment, suitsGpu }: Problem,
  context: Context,
  given?: Frozen,
  onPartial?: (ensemble: Ensemble) => void,
): Promise<Solution> {
  const { quench, samples = 1 } = plan;
  // A fit may change the cheapest method, or move the corner of a drive past an output.
  const isAlike =
    given?.method === plan.method && given.steps.schedules[0].length === legsFor(quench, experiment).length;
  const frozen = isAlike ? given : undefined;
  const kernel = suitsGpu ? evolve : evolveOnCpu;
  const { dimension } = spaceOf(quench.model.spins);
  const blocks = Math.min(samples, GROUPS * Math.ceil(samples / GROUPS / LARGEST_BLOCK));
  const sharesTimes = samples === 1 && dimension < SHARED_DIMENSION && needsOf(quench, experiment).backward > 0;
  const turns = sharesTimes ? Math.min(MOST_TURNS, Math.ceil(quench.times.length / TIMES_A_TURN)) : 1;
  const firstOf = (block: number): number => Math.floor((block * samples) / blocks);
  const unit: Unit = {
    plan,
    experiment,
    amplitudes: await initialAmplitudes(plan, context),
    first: 0,
    count: firstOf(1),
    turn: 0,
    turns,
    schedules: frozen?.steps.schedules,
    keepsState: experiment.kind === 'quench' && !quench.isMixed && dimension <= MOST_KEPT,
  };

  // The first block settles the steps of all. Its units come to the same ones.
  const [head, ...others] = await context.map(
    kernel,
    range(turns).map((turn) => ({ ...unit, turn })),
  );
  for (const { sums } of others) sums.forEach((value, k) => (head.sums[k] += value));
  const steps = frozen?.steps ?? head.steps;
  warnOfSteps(plan, steps, context);
  const solution = { method: plan.method, steps, state: head.state, unit };
  if (plan.samples === 1) context.warn('one sample gives no error bars; set options.samples to 2 or more');
  if (samples === 1) return { ...solution, source: head.sums };

  const ensemble = new Ensemble();
  ensemble.add(head.sums, unit.count);
  const units = range(1, blocks).map((block) => ({
    ...unit,
    first: firstOf(block),
    count: firstOf(block + 1) - firstOf(block),
    schedules: steps.schedules,
  }));
  let nextPartial = performance.now() + PARTIAL_MILLISECONDS;
  const fold = (_: void, { sums }: Outcome, index: number): void => {
    ensemble.add(sums, units[index].count);
    if (performance.now() < nextPartial) return;
    onPartial?.(ensemble);
    nextPartial = performance.now() + PARTIAL_MILLISECONDS;
  };
  await context.reduce(kernel, units, fold, undefined);
  return { ...solution, source: ensemble };
}

function warnOfSteps({ timeStep, tolerance, precision, order }: Plan, { error }: Steps, { warn }: Context): void {
  const reached = `the error of the state is about ${error.toExponential(1)}`;
  if (timeStep !== undefined && error > LARGEST_FIXED_ERROR)
    warn(`at this timeStep ${reached}; shorten the step, or leave it out, unless that error is what you study`);
  if (timeStep !== undefined || !(error > tolerance)) return;
  const remedy =
    precision === 'single' ? 'use double precision' : order && order < 4 ? 'leave out options.order' : 'ask for less';
  warn(`${reached}, above the tolerance of ${tolerance}; ${remedy}`);
}

/** The worst of each, for a mixture. */
export function stepOutputs(solutions: readonly Solution[]): Dataset<typeof STEP_OUTPUTS> {
  const longest = Math.max(0, ...solutions.map(({ method, steps }) => (isSplitting(method) ? steps.longest : 0)));
  return {
    timeStepUsed: inResultTime(solutions[0].unit.plan.quench, [longest || NaN]),
    errorEstimate: Math.max(...solutions.map(({ steps }) => steps.error)),
  };
}

/** Solves the problems of a job, with the steps that a fit has frozen. */
export async function solveAll(
  problems: readonly Problem[],
  context: Context & Pick<TaskContext, 'freeze' | 'frozen'>,
  onPartial?: (ensemble: Ensemble) => void,
): Promise<Solution[]> {
  const frozen = context.frozen as Frozen[] | undefined;
  const solutions = await Promise.all(problems.map((problem, k) => solve(problem, context, frozen?.[k], onPartial)));
  context.freeze(solutions.map(({ method, steps }): Frozen => ({ method, steps })));
  return solutions;
}

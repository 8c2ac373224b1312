import { defineTask, JobError, type Job } from '@spindrift/core';
import { inResultTime, optionsOfOthers, prepareQuench, QUENCH_OUTPUTS, timeText } from '@spindrift/quench';
import { estimate } from '../estimate.js';
import { planOf } from '../plan.js';
import { SCHEMES } from '../points.js';
import { problemOf, type Problem } from '../problem.js';
import { sampleScheme, type Outcome } from '../sample.js';
import { comparisonSchema } from '../schema.js';

const MOST_SITES = 20;

const OUTPUTS = {
  time: QUENCH_OUTPUTS.time,
  scheme: { dims: ['scheme'], unit: '1', description: 's11, s01, all' },
  exactSqueezing: { dims: ['time'], unit: '1', description: 'ξ² from trotter', mayBeMissing: true },
  squeezing: {
    dims: ['scheme', 'time'],
    unit: '1',
    description: 'ξ² of each scheme; missing after a divergence',
    mayBeMissing: true,
  },
  agreementTime: {
    dims: ['scheme'],
    unit: 'us',
    description: 'The last output time up to which ξ² has stayed within the threshold',
  },
} as const;

function exactJob({ system, experiment }: Job, { options, quench }: Problem): Job {
  const { initial, time } = experiment as Record<string, unknown>;
  return {
    solver: 'trotter',
    task: 'quench',
    system,
    experiment: { initial, time, observables: ['squeezing'] },
    options: quench.isMixed ? { seed: options.seed } : {},
  };
}

/** Sampled values of the times before a divergence, and then missing ones. */
function padded(values: ArrayLike<number> | undefined, length: number): number[] {
  return Array.from({ length }, (_, index) => values?.[index] ?? NaN);
}

function squeezingOf({ variables: { squeezing } }: Outcome): { values?: ArrayLike<number>; error?: ArrayLike<number> } {
  return typeof squeezing === 'object' && 'values' in squeezing && 'error' in squeezing ? squeezing : {};
}

export const compareSampling = defineTask({
  summary: 'How long each sampling scheme follows the exact squeezing of a small copy of a model',
  naturalUnits: true,
  ignoredOptions: optionsOfOthers('bbgky'),
  input: comparisonSchema,
  outputs: OUTPUTS,
  plots: [
    { kind: 'lines', x: 'time', y: ['exactSqueezing', 'squeezing'], yLabel: 'ξ²' },
    { kind: 'bars', y: ['agreementTime'] },
  ],
  example: {
    system: {
      lattice: { shape: 'chain', size: [6] },
      terms: [{ kind: 'exchange', J: '-1 -1 0 MHz', power: 3 }],
    },
    experiment: { initial: { direction: [1, 0, 0] }, time: { from: '0 us', to: '0.3 us', points: 7 } },
    options: { samples: 1024 },
  },
  async prepare({ experiment: { initial, time, threshold }, ...input }, context) {
    const { quench } = await prepareQuench(
      { ...input, experiment: { initial, time, observables: ['squeezing'] } },
      'bbgky',
      context,
    ).catch((error: unknown) => {
      const isOurs = error instanceof JobError && error.path[1] === 'observables';
      throw isOurs ? new JobError(['experiment', 'initial'], error.reason) : error;
    });
    const { spins, lattice } = quench.model;
    if (spins.length > MOST_SITES) {
      throw new JobError(
        lattice ? ['system', 'lattice'] : ['system', 'spins'],
        `the exact solution takes at most ${MOST_SITES} spins, but this has ${spins.length}; compare on a smaller copy`,
      );
    }
    return { ...problemOf(quench, SCHEMES, input.options, context), threshold };
  },
  estimate: (problem) => estimate(problem),
  async run(problem, context) {
    const { quench, threshold } = problem;
    const { length } = quench.times;
    const exact = await context.run(exactJob(context.job, problem));
    exact.warnings.forEach((message) => context.warn(`trotter: ${message}`));
    const { values, error } = exact.variables.squeezing;

    const plan = planOf(problem);
    const curves: { values: number[]; error: number[] }[] = [];
    for (const [index, scheme] of SCHEMES.entries()) {
      const outcome = await sampleScheme(problem, plan, scheme, context, (_, fraction) =>
        context.progress((index + fraction) / SCHEMES.length),
      );
      if (outcome.kept < length)
        context.warn(`${scheme}: trajectories diverged before ${timeText(quench, outcome.kept)}`);
      outcome.warnings.forEach((message) => context.warn(`${scheme}: ${message}`));
      const sampled = squeezingOf(outcome);
      curves.push({ values: padded(sampled.values, length), error: padded(sampled.error, length) });
    }
    const agreementTimes = curves.map((curve) => {
      // A value that is missing or not positive disagrees too.
      const off = curve.values.findIndex(
        (value, k) => !(Math.abs(10 * Math.log10(value / values[k])) <= threshold && value > 0),
      );
      return off === 0 ? 0 : quench.times[(off < 0 ? length : off) - 1];
    });
    return {
      time: inResultTime(quench, quench.times),
      scheme: { values: [0, 1, 2], labels: [...SCHEMES] },
      exactSqueezing: { values, error },
      squeezing: { values: curves.flatMap((curve) => curve.values), error: curves.flatMap((curve) => curve.error) },
      agreementTime: inResultTime(quench, agreementTimes),
    };
  },
});

import { defineTask, type Dataset } from '@spindrift/core';
import {
  inResultTime,
  optionsOfOthers,
  prepareQuench,
  QUENCH_OUTPUTS,
  QUENCH_PLOTS,
  timeText,
} from '@spindrift/quench';
import { estimate } from '../estimate.js';
import { planOf } from '../plan.js';
import { problemOf, type Problem } from '../problem.js';
import { sampleScheme, type Outcome } from '../sample.js';
import { quenchSchema } from '../schema.js';

const OUTPUTS = {
  ...QUENCH_OUTPUTS,
  validUntil: {
    dims: [],
    unit: 'us',
    description: 'The last output time before a trajectory diverged, or else the last',
  },
} as const;

function datasetOf({ quench }: Problem, { kept, variables }: Outcome): Dataset<typeof OUTPUTS> {
  return { ...variables, validUntil: inResultTime(quench, [quench.times[kept - 1]]) };
}

function remedyOf({ options }: Problem): string {
  const others = options.correlationOrder === 2 ? ['another options.sampling', 'correlationOrder: 1'] : [];
  const remedies = [...(options.timeStep === undefined ? [] : ['a smaller options.timeStep']), ...others];
  return remedies.length > 0 ? `; try ${remedies.join(', or ')}` : '';
}

export const quench = defineTask({
  summary: 'A product state of up to 10,000 spins 1/2 evolves under H, approximately and with error bars',
  naturalUnits: true,
  ignoredOptions: optionsOfOthers('bbgky'),
  input: quenchSchema,
  outputs: OUTPUTS,
  plots: QUENCH_PLOTS,
  example: {
    system: {
      lattice: { shape: 'square', size: [4, 4] },
      terms: [{ kind: 'exchange', J: '0 0 -1 kHz', power: 1 }],
    },
    experiment: {
      initial: { direction: [1, 0, 0] },
      time: { from: '0 us', to: '150 us', points: 11 },
      observables: ['magnetization', 'squeezing'],
    },
    options: { samples: 1024 },
  },
  async prepare(input, context) {
    const { quench } = await prepareQuench(input, 'bbgky', context);
    return problemOf(quench, [input.options.sampling], input.options, context);
  },
  estimate,
  async run(problem, context) {
    const { quench, schemes } = problem;
    const outcome = await sampleScheme(problem, planOf(problem), schemes[0], context, (partial, fraction) => {
      if (partial.kept > 0) context.partial(datasetOf(problem, partial));
      context.progress(fraction);
    });
    const { kept, warnings } = outcome;
    if (kept < quench.times.length) {
      const news = `trajectories diverged before ${timeText(quench, kept)}`;
      if (kept === 0) throw new Error(`${news}, the first output time${remedyOf(problem)}`);
      context.warn(`${news}, so the time axis is cut there${remedyOf(problem)}`);
    }
    warnings.forEach((message) => context.warn(message));
    return datasetOf(problem, outcome);
  },
});

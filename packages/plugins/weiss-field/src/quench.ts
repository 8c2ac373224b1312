import { defineTask, sampleEnsemble } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { momentsOf, optionsOfOthers, QUENCH_PLOTS } from '@spindrift/quench';
import { blocks } from './blocks.js';
import { estimate, workOf } from './estimate.js';
import { formsOf } from './forms.js';
import { kicksOf } from './kicks.js';
import { findField } from './pilot.js';
import { prepare } from './problem.js';
import { OUTPUTS, resultOf } from './result.js';
import { quenchSchema } from './schema.js';
import { automaticStep, stepsOf } from './time-step.js';
import { singleCount } from './unit.js';

/** About a tenth of a second. */
const UNIT_OPERATIONS = 2e9;

export const quench = defineTask({
  summary: 'A product state of spins 1/2 evolves under H, exactly within the error bars, until the norm breaks down',
  naturalUnits: true,
  ignoredOptions: optionsOfOthers('weiss-field'),
  input: quenchSchema,
  outputs: OUTPUTS,
  plots: [...QUENCH_PLOTS, { kind: 'lines', x: 'time', y: ['norm'] }],
  example: {
    system: {
      lattice: { shape: 'chain', size: [25], periodic: true },
      terms: [
        { kind: 'exchange', J: '0 0 -1 MHz' },
        { kind: 'field', h: '-0.4 0 0 MHz' },
      ],
    },
    experiment: { initial: 'down', time: { from: '0 us', to: '0.2 us', points: 11 } },
    options: { samples: 10_000 },
  },
  prepare,
  estimate,
  async run(problem, context) {
    const { quench, parts, directions, options, precision } = problem;
    const timeStep = options.timeStep ?? (context.frozen as number | undefined) ?? automaticStep(problem);
    context.freeze(timeStep);
    context.chose(['options', 'timeStep'], quench.units === 'natural' ? timeStep : `${timeStep} s`);
    const steps = stepsOf(problem, timeStep);
    const longest = options.timeStep ? 5 * automaticStep(problem) : Infinity;
    if (steps.some(({ from, to }) => to - from > longest))
      context.warn('options.timeStep is over five times the automatic step, and its error is not in the error bars');
    const shared = {
      directions,
      fields: parts.map(({ modulation, constant, fields }) => ({ modulation, constant, fields })),
      kicks: kicksOf(problem, context.linearAlgebra),
      steps,
      precision,
      seed: options.seed,
    };
    const plan = { ...shared, weissField: await findField(problem, shared, context) };
    const moments = momentsOf(quench, singleCount(plan));
    const unit = { plan, moments, forms: formsOf(problem, moments), times: quench.times, members: options.block };
    const { kicking, pairing } = workOf(problem);

    const { summary } = await sampleEnsemble(context, {
      kernel: blocks,
      input: (block) => ({ ...unit, blocks: block }),
      samples: problem.blocks,
      largestBlock: LANES * Math.min(32, Math.ceil(UNIT_OPERATIONS / (LANES * options.block * (kicking + pairing)))),
      summarise: (ensemble) => resultOf({ problem, moments, field: plan.weissField }, ensemble),
      onPartial({ dataset }, fraction) {
        if (dataset) context.partial(dataset);
        context.progress(fraction);
      },
    });
    if (!summary.dataset) throw new Error(`${summary.warnings[0]}; ask for earlier times`);
    summary.warnings.forEach((message) => context.warn(message));
    return summary.dataset;
  },
});

import { defineTask, JobError } from '@spindrift/core';
import { experimentKeys, momentsOf, QUENCH_OUTPUTS, QUENCH_PLOTS, systemKeys, termsSchema } from '@spindrift/quench';
import { z } from 'zod';
import { problemOf } from '../problem.js';
import { optionsSchema } from '../schema.js';
import { solveAll, STEP_OUTPUTS, stepOutputs } from '../solve.js';
import { ISING_CHAIN, TIMES } from './examples.js';
import { prepareExact } from './prepare.js';
import { checkObserved, observed } from './quench.js';

export const echo = defineTask({
  summary: 'The Loschmidt echo: forward under H, and back under H and a perturbation',
  naturalUnits: true,
  input(words) {
    const keys = experimentKeys(words);
    return z
      .strictObject({
        system: z.strictObject(systemKeys(words)),
        experiment: z.strictObject({
          ...keys,
          time: keys.time.describe('Of one leg, not of the round trip; ascending'),
          perturbation: termsSchema(words).prefault([]).describe('Terms that are added to H on the way back'),
          observables: keys.observables.unwrap().default([]).describe('In the state that has come back'),
        }),
        options: optionsSchema(words).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units }));
  },
  outputs: {
    ...QUENCH_OUTPUTS,
    echo: { dims: ['time'], unit: '1', description: '|⟨ψ(0)|φ(t)⟩|², of a pure state', optional: true },
    ...STEP_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'time', y: ['echo'] }, ...QUENCH_PLOTS],
  example: {
    system: ISING_CHAIN,
    experiment: { initial: 'neel', time: TIMES, perturbation: [{ kind: 'exchange', J: [0.2, -0.2, 0] }] },
  },

  async prepare(input, context) {
    const { quench, perturbation } = await prepareExact(input, context, input.experiment.perturbation);
    if (quench.dissipation)
      throw new JobError(
        ['system', 'dissipation'],
        'cannot be reversed in time; the tasks quench and correlation take it',
      );
    if (quench.isMixed && quench.observables.length === 0)
      throw new JobError(
        ['experiment', 'observables'],
        'a state with "?" has no echo of its own; ask for [local], whose siteSz is the polarisation echo',
      );
    return problemOf(quench, { kind: 'echo', perturbation }, input.options, context);
  },
  estimate: ({ estimate }) => estimate,
  async run(problem, context) {
    const { quench } = problem.plan;
    const [solution] = await solveAll([problem], context, (ensemble) => context.partial(observed(quench, ensemble)));
    checkObserved(solution, context.warn);
    const { source } = solution;
    const { width, extra } = momentsOf(quench, 1);
    const isPure = !quench.isMixed && source instanceof Float64Array;
    return {
      ...observed(quench, source, context.warn),
      ...(isPure && { echo: quench.times.map((_, k) => source[k * width + extra]) }),
      ...stepOutputs([solution]),
    };
  },
});

import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { estimateOf } from '../cost.js';
import { experimentKeys, modesKey, seedKey, systemSchema, type Words } from '../schema.js';
import { relax } from '../units.js';
import { EXAMPLE, problemOf, STANDING, startOf } from './problem.js';
import {
  ATTACHMENTS,
  attachStates,
  checkStates,
  curvatureOf,
  STATE_OUTPUTS,
  stateVariables,
  TEXTURE,
} from './report.js';

export const evaluate = defineTask({
  summary: 'The energy, torques, topological charge and curvatures of a state as it is given',
  naturalUnits: true,
  input: (words: Words) =>
    z
      .strictObject({
        system: systemSchema(words),
        experiment: z.strictObject(experimentKeys(words)).prefault({}),
        options: z.strictObject({ modes: modesKey(), seed: seedKey() }).prefault({}),
      })
      .transform((input) => ({ ...input, units: words.units })),
  outputs: STATE_OUTPUTS,
  attachments: ATTACHMENTS,
  plots: [TEXTURE],
  example: EXAMPLE,

  prepare: (input, context) => problemOf(input, input.experiment.field, context),
  estimate: ({ model, modes }) => estimateOf(model, { working: 5, kept: 10, evaluations: 5, modes }),
  async run(problem, context) {
    const { modes, scales } = problem;
    const sample = startOf(problem);
    const [state] = await context.map(relax, [{ ...sample, settings: STANDING }]);
    checkStates([state], 'state', scales, context);
    attachStates(sample.model.lattice, [state.spins], () => 'State', context);
    const curvature = modes > 0 ? (await curvatureOf(sample, modes, scales, context)).values : undefined;
    return stateVariables([{ ...state, curvature }], problem);
  },
});

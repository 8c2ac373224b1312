import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { total } from '../arrays.js';
import type { TransientDrive } from '../drive.js';
import { estimateTimeProblem, pick, poseTimeProblem, respond } from '../respond.js';
import { PARTICLE_OUTPUTS, particleOutputs } from '../sample.js';
import { timeOptions, withUnits, type Words } from '../schema.js';
import { scaled, Z } from '../vectors.js';
import { COORDINATES, MAGNETITE, measured } from './outputs.js';

export const stepResponse = defineTask({
  summary: 'The magnetization after a step of the field, as in relaxometry',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        initialField: words.scalar('field').prefault(0),
        magnetizingTime: words
          .scalar('time', 'non-negative')
          .optional()
          .describe('How long initialField acts on an isotropic sample; by default until equilibrium'),
        field: words.scalar('field').prefault(0).describe('From t = 0 on'),
        time: words.axis('time', 'non-negative'),
      }),
      options: z.strictObject(timeOptions(words)).prefault({}),
    }),
  outputs: {
    time: COORDINATES.time,
    magnetization: { dims: ['time'], unit: '1', description: '⟨P₁⟩ along the field' },
    order2: { dims: ['time'], unit: '1', description: '⟨P₂⟩ along the field' },
    ...PARTICLE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'time', y: ['magnetization', 'order2'], yLabel: 'Order parameter' }],
  example: {
    system: MAGNETITE,
    experiment: { initialField: '5 mT', time: { from: '100 ns', to: '1 ms', points: 41, spacing: 'log' } },
  },

  prepare(input, context) {
    const { initialField, magnetizingTime, field, time } = input.experiment;
    const drive: TransientDrive = {
      kind: 'transient',
      start: magnetizingTime === undefined ? 'equilibrium' : 'isotropic',
      knots: Float64Array.of(-(magnetizingTime ?? 0), 0, 0),
      fields: [initialField, initialField, field].map((size) => scaled(Z, size)),
      times: time,
    };
    return poseTimeProblem(input, { count: 1, drive: () => drive, hardest: drive, outputs: 4 * time.length }, context);
  },

  estimate: (problem) => estimateTimeProblem(problem),

  async run(problem, context) {
    const {
      sample,
      hardest: { times },
    } = problem;
    const summaries = await respond(problem, context, total);
    return {
      time: measured(sample, { values: times }),
      magnetization: pick(summaries, 2, times.length, 4),
      order2: pick(summaries, 3, times.length, 4),
      ...particleOutputs(sample),
    };
  },
});

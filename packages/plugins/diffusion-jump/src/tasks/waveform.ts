import { below, defineTask, JobError, type PrepareContext, type Vector } from '@spindrift/core';
import { waveformOf } from '@spindrift/formats';
import { z } from 'zod';
import { total } from '../arrays.js';
import type { TransientDrive } from '../drive.js';
import { estimateTimeProblem, pick, poseTimeProblem, respond } from '../respond.js';
import { PARTICLE_OUTPUTS, particleOutputs } from '../sample.js';
import { timeOptions, withUnits, type Words } from '../schema.js';
import { scaled, Z } from '../vectors.js';
import { AXIS, COORDINATES, MAGNETITE, measured } from './outputs.js';

type Rows = Pick<TransientDrive, 'knots' | 'fields'>;

/** A vector, or one value along z. */
function fieldSchema(words: Words) {
  return z.union([words.vector('field'), words.scalar('field').transform((size) => scaled(Z, size))]);
}

function rowsOfPoints(points: readonly { time: number; field: Vector }[]): Rows {
  const back = points.findIndex(({ time }, k) => k > 0 && time < points[k - 1].time);
  if (back >= 0) throw new JobError(['experiment', 'points', back, 'time'], 'decreases; repeat a time for a jump');
  return { knots: Float64Array.from(points, ({ time }) => time), fields: points.map(({ field }) => field) };
}

async function rowsOfFile(file: string, isNatural: boolean, context: PrepareContext): Promise<Rows> {
  const table = await context.readData(file);
  try {
    const { time, field, current } = waveformOf(table, isNatural);
    if (!field || current) throw new JobError([], 'has a current; give only time and B, or Bx, By and Bz');
    return { knots: time, fields: field };
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${file}: ${error.reason}`) : error;
  }
}

export const waveform = defineTask({
  summary: 'The magnetization in any field that is linear between given points',
  naturalUnits: true,
  input: (words: Words) =>
    withUnits(words, {
      experiment: z.strictObject({
        file: z.string().optional().describe('A table of time and B, or Bx, By and Bz'),
        points: z
          .array(z.strictObject({ time: words.scalar('time'), field: fieldSchema(words) }))
          .min(1)
          .optional()
          .describe('In place of file. A repeated time is a jump, and one value of the field lies along z'),
        time: words.axis('time'),
      }),
      options: z.strictObject(timeOptions(words)).prefault({}),
    }),
  outputs: {
    time: COORDINATES.time,
    axis: COORDINATES.axis,
    magnetization: { dims: ['time', 'axis'], unit: '1', description: 'The mean moment over its saturation value' },
    ...PARTICLE_OUTPUTS,
  },
  plots: [{ kind: 'lines', x: 'time', y: ['magnetization'] }],
  example: {
    system: MAGNETITE,
    experiment: {
      points: [
        { time: '0 us', field: '0 0 3 mT' },
        { time: '10 us', field: '3 0 0 mT' },
      ],
      time: { from: '0 us', to: '60 us', points: 31 },
    },
  },

  async prepare(input, context) {
    const { file, points, time } = input.experiment;
    if (file !== undefined && points)
      throw new JobError(['experiment', 'points'], 'cannot stand beside file; give one of them');
    if (file === undefined && !points) throw new JobError(['experiment', 'file'], 'is missing; give it or points');
    const rows = points
      ? rowsOfPoints(points)
      : await below(['experiment', 'file'], () => rowsOfFile(file ?? '', input.system.isNatural, context));
    const drive: TransientDrive = { kind: 'transient', start: 'equilibrium', ...rows, times: time };
    return poseTimeProblem(input, { count: 1, drive: () => drive, hardest: drive, outputs: 4 * time.length }, context);
  },

  estimate: (problem) => estimateTimeProblem(problem),

  async run(problem, context) {
    const {
      sample,
      hardest: { times },
    } = problem;
    const summaries = await respond(problem, context, (responses) => total(responses).filter((_, k) => k % 4 < 3));
    return {
      time: measured(sample, { values: times }),
      axis: AXIS,
      magnetization: pick(summaries, 0, 3 * times.length),
      ...particleOutputs(sample),
    };
  },
});

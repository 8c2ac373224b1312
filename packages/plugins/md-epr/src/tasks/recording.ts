/** What the tasks on a file alone share. They take the keys of cw-spectrum too, so that changing the task is enough. */
import { JobError, type Estimate, type Vocabulary } from '@spindrift/core';
import { fieldSweepSchema, type TrajectoryKeys } from '@spindrift/epr';
import { z } from 'zod';
import { moleculeKeys, optionsSchema } from '../schema.js';

export const MOTION = ['system', 'motion'];

export function recordingSchema(words: Vocabulary) {
  return z.strictObject({
    system: z.strictObject(moleculeKeys(words)),
    experiment: fieldSweepSchema(words).partial().optional().describe('Has no effect on this task'),
    options: optionsSchema(words).prefault({}),
  });
}

export function trajectoryOf({ system: { motion } }: z.output<ReturnType<typeof recordingSchema>>): TrajectoryKeys {
  if (!motion) throw new JobError(MOTION, 'is missing; give {model: trajectory, file: …}');
  if (motion.model !== 'trajectory')
    throw new JobError([...MOTION, 'model'], 'must be trajectory, since this task describes a file');
  return motion;
}

/** Files are streamed, and only the label's frames are kept. */
export const estimateReading = (): Estimate => ({ bytes: 3e7, operations: 1e7, advice: 'use fewer frames' });

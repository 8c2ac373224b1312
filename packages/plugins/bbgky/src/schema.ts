import { experimentKeys, optionKeys, systemKeys, type Words } from '@spindrift/quench';
import { z } from 'zod';
import { SCHEMES } from './points.js';

function sharedOptions(words: Words) {
  return {
    correlationOrder: z
      .literal([1, 2])
      .default(2)
      .describe('1: classical spins (dTWA). 2: with connected two-spin correlations'),
    samples: z.int().min(64).max(1e9).default(4096).describe('Trajectories'),
    exhaustive: z.boolean().default(false).describe('Sums over every phase-space point, with no sampling error'),
    tolerance: z
      .number()
      .min(1e-13)
      .max(0.01)
      .optional()
      .describe('The local error of the integrator: 1e-4, or 1e-8 if exhaustive'),
    ...optionKeys(words),
  };
}

export function quenchSchema(words: Words) {
  const sampling = z.enum(SCHEMES).default('s11').describe('The phase-space points that a spin starts from');
  return z
    .strictObject({
      system: z.strictObject(systemKeys(words)),
      experiment: z.strictObject(experimentKeys(words)),
      options: z.strictObject({ sampling, ...sharedOptions(words) }).prefault({}),
    })
    .transform((input) => ({ ...input, units: words.units }));
}

export function comparisonSchema(words: Words) {
  const { initial, time } = experimentKeys(words);
  const threshold = z.number().positive().default(1).describe('In dB: a scheme agrees while its ξ² is this near');
  return z
    .strictObject({
      system: z.strictObject(systemKeys(words)),
      experiment: z.strictObject({ initial, time, threshold }),
      options: z.strictObject(sharedOptions(words)).prefault({}),
    })
    .transform((input) => ({ ...input, units: words.units }));
}

export type Options = z.output<ReturnType<typeof comparisonSchema>>['options'];

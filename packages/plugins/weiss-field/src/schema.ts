import { experimentKeys, optionKeys, systemKeys, type Words } from '@spindrift/quench';
import { z } from 'zod';

export function quenchSchema(words: Words) {
  const options = z.strictObject({
    weissField: z
      .union([
        z.enum(['none', 'best-static', 'self-consistent', 'local']),
        z.array(z.number()).length(3),
        z.strictObject({ file: z.string().describe('An earlier result of this solver') }),
      ])
      .default('self-consistent')
      .describe('The mean field m that is taken out of the noise; it changes only the variance'),
    noise: z.enum(['site', 'bond']).default('site').describe('bond needs no matrix, but is noisier'),
    samples: z.int().min(1).max(1e9).default(100_000).describe('Trajectories, rounded up to whole blocks'),
    block: z.int().min(2).max(4096).default(8).describe('Trajectories that are all paired with each other'),
    iterations: z.int().min(0).max(100).default(4).describe('Of the self-consistent field'),
    fieldSamples: z.int().min(2).max(1e7).default(1000).describe('Trajectories in each run that finds the field'),
    breakdown: z.number().positive().default(0.01).describe('The threshold on |norm − 1|'),
    ...optionKeys(words),
  });
  return z
    .strictObject({
      system: z.strictObject(systemKeys(words)),
      experiment: z.strictObject(experimentKeys(words)),
      options: options.prefault({}),
    })
    .transform((input) => ({ ...input, units: words.units }));
}

export type Options = z.output<ReturnType<typeof quenchSchema>>['options'];

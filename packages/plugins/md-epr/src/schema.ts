import { componentsSchema, samplingKeys, type Vocabulary } from '@spindrift/core';
import { anyMotionSchema, linewidthSchema, SPECTRUM_OPTIONS } from '@spindrift/epr';
import { z } from 'zod';

export function moleculeKeys(words: Vocabulary) {
  return {
    spins: words.spins().optional(),
    terms: words.terms().optional(),
    motion: anyMotionSchema(words).optional(),
  };
}

export function systemSchema(words: Vocabulary) {
  const keys = moleculeKeys(words);
  const components = componentsSchema({ ...keys, linewidth: linewidthSchema(words, 'field') });
  return z.strictObject({ ...keys, components });
}

export type ComponentKeys = Omit<
  NonNullable<z.output<ReturnType<typeof systemSchema>>['components']>[number],
  'weight'
>;

export function optionsSchema(words: Vocabulary) {
  const time = (): ReturnType<typeof words.scalar<'time'>> => words.scalar('time', 'positive');
  return z.strictObject({
    ...samplingKeys(),
    highField: z.boolean().default(false).describe('Drops the second-order shifts'),
    fieldSweep: z
      .enum(['exact', 'linear'])
      .default('exact')
      .describe('linear propagates at the centre of the axis only'),
    timeStep: time().optional().describe('Of the spins; for a file, a whole number of frames, which are averaged'),
    duration: time().optional().describe('Of each signal; if left out, until it has fallen below 1e-4'),
    lag: time().optional().describe('From one window of a file to the next, in whole steps; about 2 ns if left out'),
    reduce: z.enum(['none', 'markov']).default('none').describe('markov replaces a file by jumps among its rotamers'),
    markovLag: time().optional().describe('Of the Markov model, in whole frames; about 0.5 ns if left out'),
    precision: z
      .enum(['double', 'single'])
      .optional()
      .describe('double if left out, except on WebGPU; single is faster, and enough'),
  });
}

export type Options = z.output<ReturnType<typeof optionsSchema>>;

const OWN_OPTIONS: Record<keyof Options, true> = {
  ...{ samples: true, seed: true, highField: true, fieldSweep: true, timeStep: true },
  ...{ duration: true, lag: true, reduce: true, markovLag: true, precision: true },
};
export const FOREIGN_OPTIONS = SPECTRUM_OPTIONS.filter((option) => !(option in OWN_OPTIONS));

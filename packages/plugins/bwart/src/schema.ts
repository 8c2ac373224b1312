import { samplingKeys, type Vocabulary } from '@spindrift/core';
import { anyMotionSchema, frequencySweepSchema, SPECTRUM_OPTIONS } from '@spindrift/epr';
import { z } from 'zod';

export function moleculeKeys(words: Vocabulary) {
  return {
    spins: words.spins().optional(),
    terms: words.terms().optional(),
    motion: anyMotionSchema(words).optional(),
  };
}

export type MoleculeKeys = z.output<z.ZodObject<ReturnType<typeof moleculeKeys>>>;

/** The keys of an experiment at one field. */
export function fixedFieldKeys(words: Vocabulary) {
  const { field, director, temperature } = frequencySweepSchema(words).shape;
  return { field, director, temperature: temperature.describe('Only checks the high-temperature limit') };
}

export function optionsSchema(words: Vocabulary) {
  return z.strictObject({
    method: z.enum(['trajectory', 'redfield']).default('trajectory').describe('relaxation-rates is always redfield'),
    ...samplingKeys(),
    timeStep: words.scalar('time', 'positive').optional().describe('Of a path; for a file, a whole number of frames'),
    fieldSweep: z.enum(['exact', 'linear']).default('exact').describe('linear works at the centre of the axis only'),
    highField: z.boolean().default(false).describe('Must be false: nothing is truncated'),
    maxLag: words.scalar('time', 'positive').optional().describe('Where correlation functions from a file are cut off'),
    precision: z.enum(['double', 'single']).optional().describe('Of paths; double if left out'),
  });
}

export type Options = z.output<ReturnType<typeof optionsSchema>>;

const OWN_OPTIONS: Record<keyof Options, true> = {
  ...{ method: true, samples: true, seed: true, timeStep: true },
  ...{ fieldSweep: true, highField: true, maxLag: true, precision: true },
};
export const FOREIGN_OPTIONS = SPECTRUM_OPTIONS.filter((option) => !(option in OWN_OPTIONS));

import { componentsSchema, gridSchema, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';

const HOP_RATE = 'ν, the rate of strong collisions';

function staticSchema(words: Vocabulary) {
  const width = words.scalar('rate', 'non-negative').prefault('0 1/us');
  return z
    .discriminatedUnion('model', [
      z.strictObject({
        model: z.literal('kubo-toyabe'),
        delta: width.describe('The Gaussian width Δ, as γμ × field'),
        lambda: width.describe('The Lorentzian half-width Λ, as γμ × field'),
      }),
      z.strictObject({
        model: z.literal('f-mu-f'),
        distance: words.scalar('length', 'positive').describe('From the muon to each fluorine'),
      }),
      z.strictObject({
        model: z.literal('tabulated'),
        time: words.axis('time', 'non-negative').optional().describe('From 0 to at least the last time'),
        values: z.array(z.number()).readonly().optional().describe('G0 at those times'),
        file: z.string().optional().describe('In place of both: two columns, the time in µs and the value'),
      }),
    ])
    .describe('The polarisation of a muon that does not hop, in place of spins and terms');
}

export function siteKeys(words: Vocabulary) {
  return {
    static: staticSchema(words).optional(),
    spins: words.spins().optional(),
    terms: words.terms().optional(),
    hopRate: words.scalar('rate', 'non-negative').optional().describe(HOP_RATE),
  };
}

export function factorKeys(words: Vocabulary) {
  return {
    relaxation: z
      .strictObject({ rate: words.scalar('rate', 'non-negative'), exponent: z.number().positive().default(1) })
      .optional()
      .describe('The factor exp(−(rate·t)^exponent)'),
    precession: z
      .strictObject({ field: words.scalar('field'), phase: words.scalar('angle').prefault('0 deg') })
      .optional()
      .describe('The factor cos(γμ·field·t + phase)'),
  };
}

/** `more` are the keys that the task adds to those of a site. */
export function systemSchema<More extends z.ZodRawShape>(words: Vocabulary, more: More) {
  const keys = siteKeys(words);
  const weight = z.number().default(1).describe('Its amplitude, which may be zero or negative');
  return z.strictObject({
    ...keys,
    hopRate: keys.hopRate.unwrap().prefault('0 1/us').describe(HOP_RATE),
    ...more,
    components: componentsSchema({ ...keys, ...more, weight }),
  });
}

export function timeAxis(words: Vocabulary) {
  return words.axis('time', 'non-negative').describe('Since the muon stopped, evenly spaced or not');
}

export function fieldAxis(words: Vocabulary) {
  return words.axis('field', 'non-negative').prefault('0 mT').describe('The magnitude of the applied field');
}

export function mountingKeys(words: Vocabulary) {
  return {
    geometry: z
      .enum(['longitudinal', 'transverse'])
      .default('longitudinal')
      .describe('The initial spin is along the field, or across it'),
    crystal: z
      .strictObject({
        field: words.vector('number').describe('The direction of the field'),
        polarization: words.vector('number').optional().describe('The direction of the initial spin, when transverse'),
      })
      .optional()
      .describe('Directions in the molecular frame; a powder if left out'),
  };
}

export function optionsSchema(words: Vocabulary) {
  return z
    .strictObject({
      method: z
        .enum(['continuous', 'discrete'])
        .default('continuous')
        .describe('Hops at any time, or only at multiples of timeStep'),
      timeStep: words.scalar('time', 'positive').optional().describe('τ of the discrete method'),
      tolerance: z
        .number()
        .min(1e-10)
        .max(0.1)
        .default(1e-6)
        .describe('Absolute error of the hopping step; powder averages converge to 100 times this'),
      staticMethod: z
        .enum(['auto', 'exact', 'sampled'])
        .default('auto')
        .describe('For spins: diagonalise, or propagate random states; auto samples above 2048 states'),
      samples: z.int().min(2).max(1_000_000).default(16).describe('Random states'),
      seed: z.int().min(0).default(1).describe('The same seed gives the same numbers on any number of workers'),
      grid: gridSchema.optional().describe('Fixes the directions of a powder, in the molecular frame'),
    })
    .prefault({});
}

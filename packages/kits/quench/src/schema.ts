import type { PlaceableTerm, Vocabulary } from '@spindrift/core';
import { hamiltonianFileKeys } from '@spindrift/formats';
import { z } from 'zod';

/** Quantities are text, or bare numbers in natural units. */
export type Words = Vocabulary<string | number>;

export const OBSERVABLES = [
  'magnetization',
  'local',
  'correlation',
  'covariance',
  'squeezing',
  'energy',
  'loschmidt',
  'entanglement',
] as const;
export type Observable = (typeof OBSERVABLES)[number];

function termKeys(words: Words) {
  return {
    modulation: z
      .strictObject({
        period: words.scalar('time', 'positive').optional().describe('The term times cos(2π (t − delay)/period)'),
        delay: words.scalar('time').optional().describe('0 if left out'),
        times: words.axis('time').optional().describe('The corners of a piecewise-linear factor'),
        values: z.array(z.number()).optional().describe('The factor at those times, constant beyond the ends'),
      })
      .optional()
      .describe('A factor that changes in time: {period, delay} or {times, values}'),
    secular: z.boolean().optional().describe('Truncated for a strong field along z'),
  };
}

export type QuenchTerm = PlaceableTerm<z.output<z.ZodObject<ReturnType<typeof termKeys>>>>;

export function termsSchema(words: Words) {
  const keys = termKeys(words);
  return words.placedTerms<typeof keys>((kind) => (kind === 'dipolar' ? keys : { modulation: keys.modulation }));
}

/** The keys of `system`. */
export function systemKeys(words: Words) {
  const rate = (meaning: string) => words.scalar('rate', 'non-negative').prefault(0).describe(meaning);
  return {
    spins: words.spins().optional(),
    lattice: words.lattice().optional(),
    ...hamiltonianFileKeys,
    terms: termsSchema(words).prefault([]).describe('Terms of H; an applied field is a field term'),
    dissipation: z
      .strictObject({
        down: rate('The jump operator √down·S⁻'),
        up: rate('The jump operator √up·S⁺'),
        dephasing: rate('The jump operator √(2·dephasing)·S_z'),
      })
      .optional()
      .describe('Rates, the same on every site'),
  };
}

export function initialSchema(words: Words) {
  const keys = z.strictObject({
    direction: words.vector('number').optional().describe('Every spin along this vector'),
    directions: z.array(words.vector('number')).min(1).optional().describe('One for each site, repeated cyclically'),
    pattern: z.string().min(1).optional().describe('The same by letters: u d = ±z, + - = ±x, r l = ±y, ? = mixed'),
    groundOf: termsSchema(words).optional().describe('The ground state of these terms (trotter)'),
    file: z.string().optional().describe('A state vector as .npy (trotter)'),
    order: z.enum(['little', 'big']).optional().describe('With file: big if site 0 is the highest digit'),
  });
  return z.union([z.enum(['up', 'down', 'neel', 'domain-wall']), keys]).describe('The state at t = 0');
}

/** The keys of `experiment`. */
export function experimentKeys(words: Words) {
  const site = z.int().nonnegative();
  return {
    initial: initialSchema(words),
    time: words.axis('time', 'non-negative').describe('Ascending; the evolution starts at t = 0'),
    observables: z.array(z.enum(OBSERVABLES)).default(['magnetization']),
    pairs: z
      .array(z.array(site).length(2))
      .min(1)
      .optional()
      .describe('For correlation; site 0 with every other if left out'),
    subsystem: z.array(site).min(1).optional().describe('For entanglement; the first half of the sites if left out'),
  };
}

/** The options of all three solvers, but for `samples`, whose default is each solver's own. */
export function optionKeys(words: Words) {
  return {
    seed: z.int().min(0).default(1).describe('The same seed gives the same numbers on any number of workers'),
    timeStep: words.scalar('time', 'positive').optional().describe('A fixed step; automatic if left out'),
    precision: z.enum(['double', 'single']).optional().describe('double if left out, except on the webgpu backend'),
  };
}

export type SystemInput = z.output<z.ZodObject<ReturnType<typeof systemKeys>>>;
export type ExperimentInput = z.output<z.ZodObject<ReturnType<typeof experimentKeys>>>;

import type { Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { METHODS } from './minimise/walker.js';

/** Quantities are text, or bare numbers in natural units. */
export type Words = Vocabulary<string | number>;

const MOMENT = { name: 'a magnetic moment', usual: ['uB'], scales: { 'J/T': 1 } };

export function systemSchema(words: Words) {
  const [moment, copies] = [words.scalar(MOMENT, 'positive'), z.int().min(0).max(1000)];
  const images = z
    .union([copies, z.array(copies).min(1).max(3)])
    .optional()
    .describe('Copies of the sample on each side of a periodic direction; 4 if left out');
  return z.strictObject({
    units: z.enum(['laboratory', 'natural']).optional().describe('With natural, every quantity is a bare number'),
    file: z.string().optional().describe('A Spirit .cfg, in place of lattice and terms'),
    lattice: words
      .lattice()
      .extend({
        moment: z
          .union([moment, z.array(moment).min(1)])
          .optional()
          .describe('One, or one for each basis site; 1 uB if left out'),
      })
      .optional()
      .describe('Of unit vectors'),
    terms: words
      .placedTerms<{ images: typeof images }>((kind) => (kind === 'dipolar' ? { images } : {}))
      .optional()
      .describe('exchange, dzyaloshinskii-moriya, anisotropy, field and dipolar'),
    itinerant: z
      .strictObject({
        level: words.scalar('energy').describe('E0, from the Fermi level'),
        repulsion: words.scalar('energy', 'positive').describe('U'),
        width: words.scalar('energy', 'positive').describe('Γ'),
        hopping: z.array(words.scalar('energy')).max(100).describe('V of each shell'),
      })
      .optional()
      .describe('The non-collinear Alexander-Anderson model'),
  });
}

export const discKeys = () => ({
  radius: z.number().positive().describe('In lattice constants'),
  center: z
    .array(z.number())
    .length(2)
    .optional()
    .describe('[x, y] in lattice constants; the mean position if left out'),
});

function stateSchema(words: Words) {
  const direction = words.vector('number').refine((vector) => vector.some(Boolean), 'cannot be the zero vector');
  return z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('uniform'), direction: direction.prefault([0, 0, 1]) }),
    z.strictObject({
      kind: z.literal('skyrmion'),
      ...discKeys(),
      helicity: words.scalar('angle').optional().describe('0 for Néel, the default, and 90 deg for Bloch'),
      vorticity: z.int().default(1),
    }),
    z.strictObject({
      kind: z.literal('spiral'),
      wavevector: z.array(z.number()).min(1).max(3).describe('In reciprocal lattice units'),
      axis: direction.prefault([0, 0, 1]).describe('The spins turn about it'),
    }),
    z.strictObject({ kind: z.literal('random') }),
    z.strictObject({
      kind: z.literal('file').optional(),
      file: z.string().describe('OVF'),
      segment: z.int().min(0).default(0),
    }),
  ]);
}

export function statesSchema(words: Words) {
  const state = stateSchema(words);
  return z.union([state, z.array(state)]).describe('A state, or a list that is applied in order on +z');
}

export function experimentKeys(words: Words) {
  return {
    initial: statesSchema(words).prefault([]),
    field: words.vector('field').optional().describe('B, which adds −μ B·e. It replaces that of system.file'),
    pinned: z.array(z.int().min(0)).default([]).describe('Sites that keep their initial direction'),
  };
}

export const modesKey = () => z.int().min(0).max(1000).optional().describe('So many of the lowest curvatures');
export const seedKey = () => z.int().min(0).default(1).describe('Of random states and samples');

export function searchKeys(words: Words, tolerance: string) {
  return {
    tolerance: words.scalar('energy', 'positive').optional().describe(tolerance),
    memory: z.int().min(1).max(200).default(10).describe('The pairs that L-BFGS keeps'),
    maxRotation: words
      .scalar('angle', 'positive')
      .refine((angle) => angle <= Math.PI, 'cannot exceed 180 deg')
      .prefault(words.units === 'natural' ? 0.3 : '0.3 rad')
      .describe('The most that a spin turns in a step'),
    maxIterations: z.int().min(0).default(1e6),
    maxEvaluations: z.int().min(1).default(1e6).describe('Of energy and gradient'),
    preconditioner: z
      .literal(['auto', true, false])
      .default('auto')
      .describe('Of L-BFGS: the inverse of the exchange, by FFT'),
    seed: seedKey(),
  };
}

export function minimiserKeys(words: Words) {
  return {
    method: z.enum(METHODS).default('lbfgs'),
    ...searchKeys(words, 'On the largest torque; 1e-5 meV if left out'),
    damping: z.number().positive().default(0.1).describe('α of the Landau-Lifshitz methods'),
    timeStep: words.scalar('time', 'positive').optional().describe('Of those; a stable one if left out'),
  };
}

export type SystemKeys = z.output<ReturnType<typeof systemSchema>>;
export type StateKeys = z.output<ReturnType<typeof stateSchema>>;
export type MinimiserKeys = z.output<z.ZodObject<ReturnType<typeof minimiserKeys>>>;

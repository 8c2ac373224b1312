import { componentsSchema, type Vocabulary } from '@spindrift/core';
import { linewidthSchema, motionModels, type SweptKind } from '@spindrift/epr';
import { z } from 'zod';

/** The models and keys of the trajectory solvers would otherwise be just unknown. */
function foreign({ input }: { input?: unknown }): string | undefined {
  const { model, tumbling } = Object(input) as { model?: unknown; tumbling?: unknown };
  if (model === 'trajectory') return 'the trajectory model belongs to the solver md-epr';
  return model === 'brownian' && tumbling !== undefined
    ? 'tumbling on top of Brownian motion belongs to the solver md-epr'
    : undefined;
}

export function brownianSchema(words: Vocabulary) {
  const { shape } = motionModels(words).brownian.omit({ tumbling: true });
  return z.strictObject(shape, { error: foreign }).describe('Rotational diffusion in a potential');
}

function motionSchema(words: Vocabulary) {
  return z
    .discriminatedUnion('model', [brownianSchema(words), motionModels(words).jump], { error: foreign })
    .describe('How the molecule turns');
}

export function moleculeKeys(words: Vocabulary) {
  return {
    spins: words.spins().optional(),
    terms: words.terms().optional(),
    motion: motionSchema(words).optional(),
    spinExchange: words.scalar('rate', 'non-negative').optional().describe('Heisenberg exchange between like radicals'),
  };
}

export function systemSchema(words: Vocabulary, kind: SweptKind) {
  const keys = moleculeKeys(words);
  return z.strictObject({
    ...keys,
    components: componentsSchema({ ...keys, linewidth: linewidthSchema(words, kind) }),
  });
}

export type SystemKeys = z.output<ReturnType<typeof systemSchema>>;
export type ComponentKeys = Omit<NonNullable<SystemKeys['components']>[number], 'weight'>;

export function optionsSchema() {
  const limit = z.int().min(0).max(400);
  return z.strictObject({
    tolerance: z.number().min(1e-7).max(0.5).default(1e-3).describe('The largest error, as a fraction of the peak'),
    highField: z.boolean().default(false).describe('Drops second-order shifts and non-secular relaxation'),
    fieldSweep: z
      .enum(['exact', 'linear'])
      .default('exact')
      .describe('linear converts a frequency sweep, as chili does'),
    basis: z
      .union([z.literal('auto'), z.strictObject({ evenL: limit, oddL: limit, M: limit, K: limit })])
      .default('auto')
      .describe('auto, or the largest even L, odd L, |M| and |K|'),
  });
}

export type Options = z.output<ReturnType<typeof optionsSchema>>;

import type { Vocabulary } from '@spindrift/core';
import { z } from 'zod';

/** The one source of validation, types and `spindrift describe`. Quantities come out in SI units. */
export function jobSchema(words: Vocabulary) {
  return z.strictObject({
    system: z.strictObject({ spins: words.spins(), terms: words.terms().optional() }),
    experiment: z.strictObject({
      field: words.axis('field').describe('Along the molecular z axis'),
      temperature: words.scalar('temperature', 'positive').prefault('2 K').describe('Of the sample'),
    }),
    options: z.strictObject({}).prefault({}),
  });
}

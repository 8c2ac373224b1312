import { z } from 'zod';
import { spinsSchema } from '../spins/spin.js';
import type { AnyTermInput } from '../terms/index.js';
import type { ParsedTerm, TermKind } from '../terms/term.js';
import type { UnitSystem } from '../units/quantity.js';
import { quantities, type Quantities } from './quantities.js';

/** What a task builds its schema from. It depends on the job's unit system and on the engine's kinds of term. */
export interface Vocabulary<Written = string> extends Quantities<Written> {
  spins(): ReturnType<typeof spinsSchema<Written>>;
  terms(): z.ZodType<ParsedTerm[], readonly AnyTermInput[]>;
}

export function vocabulary<Written>(units: UnitSystem, termKinds: readonly TermKind[]): Vocabulary<Written> {
  const words = quantities<Written>(units);
  return {
    ...words,
    spins: () => spinsSchema(words),
    terms: () => {
      const [first, ...rest] = termKinds.map(({ kind, summary, keys }) =>
        z.strictObject({ kind: z.literal(kind), ...keys(quantities(units)) }).describe(summary),
      );
      const term = z.discriminatedUnion('kind', [first, ...rest]).transform((keys): ParsedTerm => ({
        keys,
        definition: termKinds.find(({ kind }) => kind === keys.kind) as TermKind,
      }));
      return z.array(term).describe('Terms of the spin Hamiltonian; the Zeeman term is always there') as z.ZodType<
        ParsedTerm[],
        readonly AnyTermInput[]
      >;
    },
  };
}

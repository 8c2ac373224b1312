import { z } from 'zod';
import { latticeSchema } from '../lattice/lattice.js';
import type { PlaceableTerm } from '../lattice/place-term.js';
import { PAIR_KEYS, SITE_KEYS } from '../lattice/selection.js';
import { spinsSchema } from '../spins/spin.js';
import type { AnyTermInput, TermInput } from '../terms/index.js';
import type { ParsedTerm, TermKind } from '../terms/term.js';
import type { UnitSystem } from '../units/quantity.js';
import { quantities, type Quantities } from './quantities.js';

type PlacedTermInput<Term = AnyTermInput> = Term extends unknown
  ? 'between' extends keyof Term
    ? Omit<Term, 'between'> & z.input<z.ZodObject<typeof PAIR_KEYS>>
    : Term & z.input<z.ZodObject<typeof SITE_KEYS>>
  : never;

/** What a task builds its schema from. It depends on the job's unit system and on the engine's kinds of term. */
export interface Vocabulary<Written = string> extends Quantities<Written> {
  spins(): ReturnType<typeof spinsSchema<Written>>;
  lattice(): ReturnType<typeof latticeSchema<Written>>;
  /** The engine's kinds of term, and `own` ones that only this task takes. */
  terms<const Own extends readonly TermKind[] = []>(
    ...own: Own
  ): z.ZodType<ParsedTerm[], readonly (AnyTermInput | TermInput<Own[number]>)[]>;
  /** Terms for `placeTerm`: with the keys that choose pairs and sites, and those that `added` gives for their kind. */
  placedTerms<Added extends z.ZodRawShape>(
    added: (kind: string) => Partial<Added>,
  ): z.ZodType<
    PlaceableTerm<z.output<z.ZodObject<Added>>>[],
    readonly (PlacedTermInput & z.input<z.ZodObject<Added>>)[]
  >;
}

export function vocabulary<Written>(units: UnitSystem, termKinds: readonly TermKind[]): Vocabulary<Written> {
  const words = quantities<Written>(units);

  function termList<Output, Input>(
    more: (kind: string, isPairTerm: boolean) => object,
    definitions = termKinds,
  ): z.ZodType<Output, Input> {
    const kinds = definitions.map((definition) => {
      const { kind, summary } = definition;
      const own = definition.keys(quantities(units));
      const isPairTerm = 'between' in own && !definition.isManyBody;
      const schema = z.strictObject({ kind: z.literal(kind), ...own, ...more(kind, isPairTerm) }).describe(summary);
      return { definition, isPairTerm, schema };
    });
    const [first, ...rest] = kinds.map(({ schema }) => schema);
    const term = z.discriminatedUnion('kind', [first, ...rest]).transform((keys) => {
      const { definition, isPairTerm } = kinds[definitions.findIndex(({ kind }) => kind === keys.kind)];
      return { keys, definition, isPairTerm };
    });
    return z.array(term) as z.ZodType as z.ZodType<Output, Input>;
  }

  return {
    ...words,
    spins: () => spinsSchema(words),
    lattice: () => latticeSchema(words),
    terms: <Own extends readonly TermKind[]>(...own: Own) =>
      termList<ParsedTerm[], readonly (AnyTermInput | TermInput<Own[number]>)[]>(
        () => ({}),
        [...termKinds, ...own],
      ).describe('Terms of the spin Hamiltonian; the Zeeman term is always there'),
    placedTerms: (added) =>
      termList((kind, isPairTerm) => ({ ...(isPairTerm ? PAIR_KEYS : SITE_KEYS), ...added(kind) })),
  };
}

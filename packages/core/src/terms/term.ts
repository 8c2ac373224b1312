import { z } from 'zod';
import type { CouplingForm } from '../hamiltonian/coupling.js';
import { quoted } from '../job/error.js';
import type { Quantities } from '../job/quantities.js';
import type { Site } from '../spins/spin.js';
import type { UnitSystem } from '../units/quantity.js';

/** A spin's name, or its place in the list. */
export type SpinReference = string | number;

export interface SiteLookup {
  readonly units: UnitSystem;
  readonly sites: readonly Site[];
  /** The sites of the key `site`: every copy of that spin, or all sites if it is left out. */
  select(site: SpinReference | undefined): number[];
  /** The pairs of the key `between`: every copy of the first spin with every copy of the second. */
  pairs(between: readonly SpinReference[]): (readonly [number, number])[];
}

/** A kind of term. Since it compiles to couplings, every solver that can treat those accepts it. */
export interface TermKind<Kind extends string = string, Keys extends z.ZodRawShape = z.ZodRawShape> {
  readonly kind: Kind;
  /** Its energy, as a formula. */
  readonly summary: string;
  /** It depends on the distance, so on a lattice it covers every pair by default, and needs `lattice.constant`. */
  readonly isLongRange?: boolean;
  /** Its `between` names three sites or more, so on a lattice it is not repeated over pairs. */
  readonly isManyBody?: boolean;
  /** On a lattice, a term with the key `between` acts on pairs, and any other on sites. */
  keys(this: void, words: Quantities<string | number>): Keys;
  /** A `JobError` thrown here takes a path below the term. */
  couplings(term: z.output<z.ZodObject<Keys>>, system: SiteLookup): CouplingForm[];
}

export interface ParsedTerm {
  readonly definition: TermKind;
  readonly keys: Record<string, unknown>;
}

export function defineTerm<const Kind extends string, Keys extends z.ZodRawShape>(
  term: TermKind<Kind, Keys>,
): TermKind<Kind, Keys> {
  return term;
}

export const spinReference = z.union([z.string(), z.int().nonnegative()], {
  error: "expected a spin's name, or its place in the list",
});

/** The schemas of the keys `site` and `between`. */
export const termKeys = {
  site: spinReference.optional().describe('The spin; every spin if left out'),
  between: z
    .array(spinReference, { error: ({ input }) => `expected two spins, as in [e, N], but got ${quoted(input)}` })
    .length(2)
    .readonly()
    .describe('The two spins'),
};

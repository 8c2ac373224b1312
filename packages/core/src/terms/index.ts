import type { z } from 'zod';
import { anisotropy } from './anisotropy.js';
import { dipolar } from './dipolar.js';
import { dzyaloshinskiiMoriya } from './dzyaloshinskii-moriya.js';
import { exchange } from './exchange.js';
import { field } from './field.js';
import { hyperfine } from './hyperfine.js';
import { quadrupole } from './quadrupole.js';
import { scalar } from './scalar.js';
import { stevens } from './stevens.js';
import type { TermKind } from './term.js';
import { zeroField } from './zero-field.js';

export const BUILT_IN_TERMS = [
  hyperfine,
  exchange,
  scalar,
  dzyaloshinskiiMoriya,
  dipolar,
  zeroField,
  quadrupole,
  stevens,
  field,
  anisotropy,
];

/** A term of some kind, as a job writes it. */
export type TermInput<Term> =
  Term extends TermKind<infer Kind, infer Keys> ? { kind: Kind } & z.input<z.ZodObject<Keys>> : never;

/** A package that adds a kind of term declares its `TermInput` here, so that typed jobs may use it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- other packages fill it
export interface AddedTerms {}

// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- likewise
export type AnyTermInput = TermInput<(typeof BUILT_IN_TERMS)[number]> | AddedTerms[keyof AddedTerms];

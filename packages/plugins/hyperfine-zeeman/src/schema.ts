import type { QuantityKind, Vocabulary } from '@spindrift/core';
import { termKeys } from '@spindrift/core';
import { z } from 'zod';
import { COUPLING, DIPOLE, LENGTH, MASS, PER_LENGTH, POLARIZABILITY, SHIELDING } from './units.js';

export const HIGHEST_J = 60;
const power = z.int().min(0).max(40);
const J = z.int().min(0).max(HIGHEST_J);

export const levelName = z.strictObject({
  J,
  index: z.int().min(0).max(1000).describe('Among the levels of this J that the Pauli principle allows, from 0'),
});
export type LevelName = z.output<typeof levelName>;

/** In cm⁻¹, of r₁₂, r₁₃ and r₂₃ in bohr. */
export type SurfaceFunction = (r12: number, r13: number, r23: number) => number;

export function surfaceSchema(words: Vocabulary) {
  const common = {
    about: z.string().optional(),
    unit: z.string().describe('Of the coefficients'),
    cap: words.scalar('energy', 'positive').prefault('200000 cm-1').describe('A ceiling'),
  };
  const pair = (kind: QuantityKind) =>
    words.axis(kind, 'positive').refine(({ length }) => length <= 2, 'takes one value or two');
  return z.discriminatedUnion('form', [
    z.strictObject({
      form: z.literal('x3-polynomial'),
      re: words.scalar(LENGTH, 'positive'),
      beta: z.number().positive(),
      degenerate: z.enum(['morse', 'linear']),
      terms: z
        .array(z.tuple([power, power, power, z.number()]))
        .min(1)
        .max(2000)
        .describe('[n, p, k, c]: c·Saⁿ·Seᵖ·cos kφ'),
      ...common,
    }),
    z.strictObject({
      form: z.literal('valence-polynomial'),
      re: pair(LENGTH),
      a: pair(PER_LENGTH),
      thetaE: words.scalar('angle', 'positive'),
      terms: z
        .array(z.tuple([power, power, power, z.number()]))
        .min(1)
        .max(2000)
        .describe('[i, j, k, c]: c·y₁₂ⁱ·y₁₃ʲ·(cos θ − cos θe)ᵏ'),
      ...common,
    }),
  ]);
}
export type SurfaceKeys = z.output<ReturnType<typeof surfaceSchema>>;

function rotorSchema(words: Vocabulary) {
  return z.discriminatedUnion('model', [
    z.strictObject({
      model: z.literal('rigid'),
      constants: words.vector('energy').describe('Bx, By and Bz, along the axes of the positions'),
      energies: z
        .array(levelName.extend({ energy: words.scalar('energy') }))
        .optional()
        .describe('Replace those of some levels'),
    }),
    z.strictObject({
      model: z.literal('triatomic'),
      surface: z
        .union([
          z.strictObject({ file: z.string() }),
          surfaceSchema(words),
          z.custom<SurfaceFunction>((given) => typeof given === 'function'),
        ])
        .describe('The potential, or {file} with it'),
      masses: words.principalValues(MASS, 'positive').optional().describe('Those of the bare nuclei if left out'),
    }),
    z.strictObject({
      model: z.literal('elements'),
      file: z.string().describe('Reduced matrix elements, with the couplings'),
    }),
  ]);
}

/** What makes a tensor or a vector depend on the shape of a triatomic. */
function shapeKeys(words: Vocabulary, component: RegExp) {
  return {
    expansion: z
      .strictObject({
        r12: words.scalar(LENGTH, 'positive'),
        r13: words.scalar(LENGTH, 'positive'),
        theta: words.scalar('angle', 'positive'),
        unit: z.union([z.string(), z.literal(1)]).optional(),
        terms: z.array(z.tuple([z.string().regex(component), power, power, power, z.number()])).max(2000),
      })
      .optional()
      .describe('Terms [component, i, j, k, c] in powers of the displacements, in bohr and degrees'),
    points: z
      .strictObject({ file: z.string(), unit: z.string().optional(), degree: z.int().min(0).max(8).optional() })
      .optional()
      .describe('Rows of r12, r13 in bohr, θ in degrees and the components, to which a polynomial is fitted'),
  };
}

function termSchema(words: Vocabulary) {
  const { site, between } = termKeys;
  const shape = { frame: words.frame(), ...shapeKeys(words, /^[xyz]{2}$/) };
  const tensor = <Kind extends QuantityKind | 'number'>(kind: Kind) => ({
    tensor: words.tensor(kind).optional(),
    ...shape,
  });
  return z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('dipolar'), between: between.optional().describe('Every pair if left out') }),
    z.strictObject({ kind: z.literal('scalar'), between, J: words.tensor(COUPLING).optional(), ...shape }),
    z.strictObject({
      kind: z.literal('spin-rotation'),
      site,
      ...tensor(COUPLING),
      nuclearScale: z.number().optional().describe('So many times the tensor of the bare nuclei'),
      convention: z.enum(['paper', 'spcat']).default('paper').describe('paper: −I·M·J; spcat: +I·M·J'),
    }),
    z.strictObject({
      kind: z.literal('quadrupole'),
      site,
      coupling: words.scalar(COUPLING).optional().describe('e²qQ'),
      eta: z.number().optional().describe('The asymmetry η, beside coupling'),
      ...tensor(COUPLING),
    }),
    z.strictObject({ kind: z.literal('rotational-zeeman'), ...tensor('number') }),
    z.strictObject({ kind: z.literal('shielding'), site, ...tensor(SHIELDING) }),
    z.strictObject({ kind: z.literal('polarizability'), ...tensor(POLARIZABILITY) }),
    z.strictObject({
      kind: z.literal('electric-dipole'),
      vector: words.vector(DIPOLE).optional(),
      frame: words.frame(),
      ...shapeKeys(words, /^[xyz]$/),
    }),
  ]);
}
export type Term = z.output<ReturnType<typeof termSchema>>;

export function systemSchema(words: Vocabulary) {
  return z.strictObject({
    spins: words.spins().describe('Every nucleus singly, those of spin 0 too'),
    rotor: rotorSchema(words),
    terms: z.array(termSchema(words)).max(1000).default([]),
  });
}
export type System = z.output<ReturnType<typeof systemSchema>>;

export const tolerance = (words: Vocabulary) =>
  z
    .union([
      z
        .number()
        .positive()
        .transform((own) => own * COUPLING.scales['cm-1']),
      words.scalar(COUPLING, 'positive'),
    ])
    .prefault('0.001 cm-1')
    .describe("Of a triatomic's level energies; a plain number is in cm-1");

export const mixingOptions = (words: Vocabulary) =>
  z
    .strictObject({
      jMax: z
        .int()
        .min(0)
        .max(HIGHEST_J + 2)
        .optional()
        .describe('Of the levels that may mix in; 2 above the largest named if left out'),
      maxEnergy: words
        .scalar('energy', 'positive')
        .optional()
        .describe('The same for a triatomic; 500 cm-1 above the highest named if left out'),
      tolerance: tolerance(words),
    })
    .prefault({});
export type MixingOptions = z.output<ReturnType<typeof mixingOptions>>;

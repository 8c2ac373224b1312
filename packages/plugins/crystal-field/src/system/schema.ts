import { componentsSchema, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';

const MOLECULAR_FIELD = {
  name: 'a molecular-field constant in cgs units',
  usual: ['mol/cm3'],
  scales: { 'mol/cm3': 1 },
};

function termSchema(words: Vocabulary) {
  const energy = words.scalar('energy');
  const table = (what: string) => z.record(z.string(), energy).describe(`${what} by "k,q", as in {"2,0": "300 cm-1"}`);
  const byRank = z.array(z.number()).min(2).max(3);
  const term = <const Kind extends string, Keys extends z.ZodRawShape>(kind: Kind, summary: string, keys: Keys) =>
    z
      .strictObject({
        kind: z.literal(kind),
        ...keys,
        frame: words.frame(),
        quaternion: z.array(z.number()).length(4).optional().describe('[w, x, y, z], in place of frame'),
      })
      .describe(summary);
  const ligand = z.strictObject({
    sigma: energy.optional(),
    pi: energy.optional().describe('Sets both piX and piY'),
    piX: energy.optional(),
    piY: energy.optional(),
    angles: words.vector('angle').optional().describe('φ, θ and χ'),
    position: words.vector('length').optional().describe('In place of angles'),
    chi: words.scalar('angle').optional().describe('χ, beside position'),
  });
  const charge = z.strictObject({
    charge: words.scalar('number').describe('With its sign: −2 for oxide'),
    position: words.vector('length'),
    displacement: words.scalar('length').optional().describe('Towards the metal'),
  });
  return z.discriminatedUnion('kind', [
    term('wybourne', 'Real pairs of Wybourne parameters', { B: table('B(k,q)') }),
    term('wybourne-complex', 'Σ Bᵏ_q Cᵏ_q, given for q ≥ 0', {
      real: table('Re Bᵏ_q').optional(),
      imag: table('Im Bᵏ_q').optional(),
    }),
    term('stevens-a', 'Extended Stevens operators, without θₖ', { A: table('Aₖ^q⟨rᵏ⟩') }),
    term('stevens', 'Extended Stevens operators in the ground multiplet (f) or ground term (d)', {
      B: table('Bₖ^q').optional(),
      file: z.string().optional().describe('A list of 27 values, or the output of SIMPRE'),
    }),
    term('matrix', 'The one-electron matrix', {
      V: z.array(words.axis('energy')).describe('Rows, in the real orbitals 0, c1, s1, c2, s2, c3, s3'),
    }),
    term('aom', 'The angular overlap model', { ligands: z.array(ligand).min(1).max(1000) }),
    term('point-charges', 'The electrostatic field of point charges', {
      charges: z
        .union([z.array(charge), z.record(z.string(), words.scalar('number'))])
        .optional()
        .describe('A list; or, for a CIF file, the charge of each label or element'),
      file: z.string().optional().describe('A CIF file, or the charges of NJA-CFS'),
      spherical: z.boolean().optional().describe('The list in the file has r, θ and φ, in radians'),
      site: z.string().optional().describe("The ion's label in a CIF file"),
      cutoff: words.scalar('length', 'positive').optional().describe('The reach of the sum over a CIF file'),
      radial: byRank.optional().describe("⟨rᵏ⟩ in bohrᵏ; by default the ion's"),
      shielding: z.union([z.boolean(), byRank]).default(false).describe("true for the ion's σₖ, or a list of them"),
    }),
    term('orca-ailft', "ORCA's ab initio ligand field, with its configuration, Fᵏ and ζ", {
      file: z.string(),
      method: z.enum(['casscf', 'nevpt2']).optional().describe('By default the last in the file'),
    }),
  ]);
}

function siteKeys(words: Vocabulary) {
  const energy = words.scalar('energy').optional();
  return {
    ion: z.string().optional().describe('Dy3+, Co2+, …: brings the configuration and the free-ion parameters'),
    configuration: z
      .string()
      .regex(/^(d[1-9]|f([1-9]|1[0-3]))$/, 'expected d1 to d9, or f1 to f13')
      .optional()
      .describe('d1 to d9 or f1 to f13, in place of ion'),
    freeIon: z
      .strictObject({
        F2: energy,
        F4: energy,
        F6: energy,
        B: energy,
        C: energy,
        E1: energy,
        E2: energy,
        E3: energy,
        zeta: energy,
      })
      .optional()
      .describe("The superscript Fᵏ or Racah's parameters, and ζ; each replaces that of the ion or the file"),
    orbitalReduction: z.number().min(0).max(2).optional().describe('κ, which scales L in the moment, and ζ'),
    terms: z.array(termSchema(words)).optional().describe('One-electron fields, which are summed'),
    molecularField: words.scalar(MOLECULAR_FIELD).optional().describe('λ, for the susceptibility (1 − λχ)⁻¹χ'),
  };
}

export function siteSchema(words: Vocabulary) {
  const keys = siteKeys(words);
  return z.strictObject({ ...keys, orbitalReduction: keys.orbitalReduction.default(1) });
}

export function mixtureSchema(words: Vocabulary) {
  return siteSchema(words).extend({ components: componentsSchema(siteKeys(words)) });
}

export const optionsSchema = z.strictObject({
  basis: z.enum(['full', 'ground-term', 'ground-multiplet']).default('full'),
  states: z.int().positive().optional().describe('Only so many of the lowest states'),
});

export function directionSchema(words: Vocabulary) {
  return words.vector('number').refine((vector) => Math.hypot(...vector) > 0, 'cannot be the zero vector');
}

export function staticFieldSchema(words: Vocabulary) {
  return words.vector('field').prefault('0 0 0 T').describe('A vector in the frame of the crystal field');
}

export type SiteKeys = z.output<z.ZodObject<ReturnType<typeof siteKeys>>>;
export type MixtureKeys = z.output<ReturnType<typeof mixtureSchema>>;
export type Term = z.output<ReturnType<typeof termSchema>>;
export type TermOf<Kind> = Extract<Term, { kind: Kind }>;
export type Options = z.output<typeof optionsSchema>;

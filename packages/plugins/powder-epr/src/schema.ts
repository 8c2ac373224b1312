import { componentsSchema, gridSchema, quoted, spinReference, type Vocabulary } from '@spindrift/core';
import { fieldSweepSchema, frequencySweepSchema, SPECTRUM_OPTIONS } from '@spindrift/epr';
import { ionKeys } from '@spindrift/ions';
import { z } from 'zod';
import { MHZ, MT } from './units.js';

function linewidthSchema(words: Vocabulary) {
  const width = z
    .union(
      [
        words.scalar('field', 'non-negative').transform((value) => ({ value: value / MT, isField: true })),
        words.scalar('frequency', 'non-negative').transform((value) => ({ value: value / MHZ, isField: false })),
      ],
      { error: ({ input }) => `expected a width in mT or MHz, which cannot be negative, but got ${quoted(input)}` },
    )
    .optional()
    .describe('FWHM');
  return z
    .strictObject({
      gaussian: width,
      lorentzian: width,
      pseudoVoigt: width,
      lorentzianShare: z.number().min(0).max(1).optional(),
    })
    .optional()
    .describe('In field units a convolution; in frequency units the shape of each line');
}

function strainSchema(words: Vocabulary) {
  return z.discriminatedUnion('kind', [
    z.strictObject({
      kind: z.literal('unresolved'),
      fwhm: words.principalValues('hyperfine', 'non-negative'),
      frame: words.frame(),
    }),
    z.strictObject({
      kind: z.literal('g-ellipsoid'),
      site: spinReference.optional(),
      fwhm: words.principalValues('number', 'non-negative'),
    }),
    z.strictObject({
      kind: z.literal('parameter'),
      path: z.string().describe('A number of a spin or a term, as in system.terms.0.D'),
      fwhm: z.union([z.string(), z.number()]).describe('In a unit of that number'),
      explicit: z.boolean().default(false).describe('Averages whole spectra, in place of the first order'),
    }),
    z.strictObject({ kind: z.literal('mosaic'), fwhm: words.scalar('angle', 'non-negative') }),
  ]);
}

export function moleculeKeys(words: Vocabulary) {
  const index = z.int().nonnegative();
  return {
    ...ionKeys(words),
    strains: z.array(strainSchema(words)).max(100).optional().describe('Gaussian distributions, as FWHM'),
    strainCorrelations: z
      .array(z.strictObject({ between: z.array(index).length(2), r: z.number().min(-1).max(1) }))
      .optional()
      .describe('Of parameter strains, by their places in strains'),
    populations: z
      .strictObject({
        basis: z.enum(['zero-field', 'xyz', 'eigen', 'coupled']),
        values: z.array(z.number().nonnegative()),
      })
      .optional()
      .describe('A spin-polarised state, in place of the temperature'),
    motion: z.record(z.string(), z.unknown()).optional().describe('Ignored: the spectrum is the rigid limit'),
  };
}

export function systemSchema(words: Vocabulary) {
  const keys = moleculeKeys(words);
  return z.strictObject({ ...keys, components: componentsSchema({ ...keys, linewidth: linewidthSchema(words) }) });
}

export function sampleKeys(words: Vocabulary) {
  return {
    temperature: words.scalar('temperature', 'positive').optional().describe('Gives Boltzmann populations'),
    mode: z.enum(['perpendicular', 'parallel', 'unpolarized', 'circular+', 'circular-']).default('perpendicular'),
    sample: z.enum(['powder', 'crystal', 'solution']).default('powder'),
    ordering: z.number().min(-100).max(100).default(0).describe('λ of the weight exp(λ·P₂(cos θ))'),
    photoselection: z
      .strictObject({ moment: words.vector('number'), polarization: words.vector('number') })
      .optional()
      .describe('The moment in the molecule, and the polarisation in the laboratory: x microwaves, z field'),
    orientations: z.array(words.vector('angle')).min(1).optional().describe("The laboratory's frames in the crystal"),
    rotation: z
      .strictObject({ axis: words.vector('number'), angle: words.axis('angle') })
      .optional()
      .describe('Turns the crystal about a laboratory vector'),
    molecularFrame: words.frame().describe("The molecule's frame in the crystal"),
    crystalSymmetry: z.union([z.string(), z.int()]).default('Ci').describe('A point group, or a space-group number'),
  };
}

export function fieldExperiment(words: Vocabulary) {
  const { shape } = fieldSweepSchema(words).omit({ director: true });
  return z.strictObject({ ...shape, linewidth: linewidthSchema(words), ...sampleKeys(words) });
}

export function frequencyExperiment(words: Vocabulary) {
  const { shape } = frequencySweepSchema(words).omit({ director: true, observe: true });
  return z.strictObject({ ...shape, linewidth: linewidthSchema(words), ...sampleKeys(words) });
}

export const isotopeCutoff = z.number().min(0).max(1).default(1e-4).describe('Drops rarer isotopologues');
export const seed = z.int().nonnegative().default(0).describe('Of a monte-carlo grid');
export const method = z.string().default('auto').describe('auto, exact, hybrid or perturbation');
export const subspace = z
  .int()
  .min(2)
  .max(4096)
  .optional()
  .describe("Keeps only so many of the lowest products of the sites' zero-field states");

export const optionsSchema = z.strictObject({
  tolerance: z.number().min(1e-6).max(0.5).default(0.003).describe('The largest error, as a fraction of the peak'),
  grid: gridSchema.optional().describe('Fixes the directions of a powder'),
  seed,
  method,
  subspace,
  isotopeCutoff,
  separate: z.enum(['transitions', 'sites', 'orientations']).optional().describe('Adds partSpectrum'),
});

export const IGNORED_OPTIONS = SPECTRUM_OPTIONS.filter((key) => !(key in optionsSchema.shape));

export type SystemKeys = z.output<ReturnType<typeof systemSchema>>;
export type MoleculeKeys = z.output<z.ZodObject<ReturnType<typeof moleculeKeys>>>;
export type SampleKeys = z.output<z.ZodObject<ReturnType<typeof sampleKeys>>>;
export type LinewidthKeys = z.output<ReturnType<typeof linewidthSchema>>;
export type Options = z.output<typeof optionsSchema>;

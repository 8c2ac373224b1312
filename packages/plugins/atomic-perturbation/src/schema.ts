import { constants, type Vocabulary } from '@spindrift/core';
import { z } from 'zod';

export const systemSchema = z.strictObject({
  nucleus: z.string().optional().describe('An isotope, such as 7Li; it brings the charge, g and mass'),
  nuclearCharge: z.number().max(1e4).optional().describe('Z, any real number from 3 on'),
});

export const nothing = z.strictObject({}).prefault({});

export const order = (usual: number) =>
  z.int().min(0).max(30).default(usual).describe('The highest order in correlation');

export function optionKeys(words: Vocabulary<string>) {
  return {
    potential: z
      .union([z.enum(['core-hartree-fock', 'exchangeless', 'screened', 'bare']), z.strictObject({ file: z.string() })])
      .default('core-hartree-fock')
      .describe('The V of h0, or {file} with r in bohr and V in hartree'),
    fraction: z.number().min(0).max(10).optional().describe('The scale of exchangeless; 2/3 if left out'),
    screening: z.number().min(-1e4).optional().describe('The σ of screened, V = σ/r'),
    maxL: z
      .int()
      .min(0)
      .max(20)
      .optional()
      .describe('The highest l of one electron: 10, or 4 where the three-electron function is needed'),
    extrapolate: z.boolean().default(true).describe('Add the partial waves beyond maxL'),
    grid: z
      .strictObject({
        elements: z.int().min(2).max(60).optional(),
        degree: z.int().min(2).max(20).optional(),
        radius: z
          .union([
            z.number().positive().max(1e4),
            words.scalar('length').transform((metres) => metres / constants.bohrRadius),
          ])
          .optional()
          .describe('A length; a plain number is in bohr'),
      })
      .optional()
      .describe('The finite elements; chosen from Z and the potential if left out'),
  };
}

export type System = z.output<typeof systemSchema>;
export type Options = z.output<z.ZodObject<ReturnType<typeof optionKeys>>>;

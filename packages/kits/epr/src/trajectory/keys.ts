import type { Vocabulary } from '@spindrift/core';
import { z } from 'zod';

export function trajectoryKeys(words: Vocabulary) {
  const label = z.strictObject({
    residue: z.union([z.string(), z.int()]).optional().describe('Its name or number'),
    segment: z.string().optional().describe('Or the chain'),
    atoms: z.array(z.int().min(1)).length(4).optional().describe('N, O, C1 and C2, numbered from 1 in file order'),
  });
  return {
    file: z
      .union([z.string(), z.array(z.string()).min(1)])
      .describe('DCD, XTC, TRR or a table; or a list of independent runs'),
    topology: z.string().optional().describe('PSF, GRO or PDB, for coordinates'),
    label: label.optional().describe('Which nitroxide, if there are several'),
    align: z.boolean().default(true).describe("Removes the macromolecule's own rotation from coordinates"),
    frameInterval: words.scalar('time', 'positive').optional().describe("Replaces the file's times"),
    timeScale: z.number().positive().default(1).describe('Multiplies all times; about 2.5 for TIP3P water'),
  };
}

export type TrajectoryKeys = z.output<z.ZodObject<ReturnType<typeof trajectoryKeys>>>;

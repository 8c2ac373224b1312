import type { Vocabulary } from '@spindrift/core';
import { hamiltonianFileKeys } from '@spindrift/formats';
import { z } from 'zod';

/** Quantities are text, or bare numbers in natural units. */
export type Words = Vocabulary<string | number>;

export const siteNumber = z.int().nonnegative();

export function systemKeys(words: Words) {
  const generators = z.strictObject({
    generators: z.array(z.array(siteNumber)).describe('Permutations p, which move the spin on site i to site p[i]'),
  });
  return {
    spins: words.spins().optional(),
    lattice: words.lattice().optional(),
    ...hamiltonianFileKeys,
    terms: words
      .placedTerms(() => ({}))
      .optional()
      .describe('Terms of H'),
    symmetry: z
      .union([z.enum(['none', 'auto']), generators])
      .optional()
      .describe('none, auto (a search) or {generators}; if left out, that of the polyhedron, lattice or file'),
  };
}

export type SystemInput = z.output<z.ZodObject<ReturnType<typeof systemKeys>>>;

const sector = z.strictObject({
  spin: z.number().nonnegative().multipleOf(0.5).optional().describe('The total spin; one member of each multiplet'),
  m: z.number().multipleOf(0.5).optional().describe('The total S_z'),
  irrep: z.union([z.string(), z.int().nonnegative()]).optional().describe('By name or index; one of its components'),
  momentum: z
    .union([z.int(), z.array(z.int()).min(1).max(3)])
    .optional()
    .describe('n, with U(a_d) ψ = exp(−2πi n_d/L_d) ψ'),
  spinFlip: z.literal([1, -1]).optional().describe('The parity under m → −m on every site, for m = 0'),
});

export type SectorInput = z.output<typeof sector>;

export const sectorsSchema = z.array(sector).min(1).max(10_000).optional();

export const seedSchema = z.int().min(0).default(1).describe('Of the random start vectors');

export const RING = {
  spins: [1, 2, 3, 4].map(() => ({ type: 'electron', spin: 1.5 })),
  terms: [
    {
      kind: 'exchange' as const,
      J: '10 cm-1',
      pairs: [
        [0, 1],
        [1, 2],
        [2, 3],
        [3, 0],
      ],
    },
  ],
};

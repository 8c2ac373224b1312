import type { Quantities } from '@spindrift/core';
import { geometryKeys } from '@spindrift/molecules';
import { z } from 'zod';
import { BASIS_NAMES } from './gaussians/library.js';
import { SPIN_BASES } from './spin/bases.js';

export const electrons = z.int().min(1).describe('N; all other electrons are paired in the core');
export const multiplicity = z.int().min(1).optional().describe('2S + 1; by default 1 or 2, or that of the FCIDUMP');
export const spinBasis = z.enum(SPIN_BASES).default('kotani').describe('The spin functions in which results are given');
export const spinFunction = z
  .strictObject({ basis: z.enum(SPIN_BASES), coefficients: z.array(z.number()).min(1) })
  .optional();

const guess = z.union([
  z.array(z.union([z.string(), z.int(), z.record(z.string(), z.number())])),
  z.strictObject({ file: z.string(), orbitals: z.array(z.int().min(1)).optional() }),
]);

export function systemSchema(words: Quantities) {
  return z.strictObject({
    ...geometryKeys(words),
    charge: z.int().default(0),
    multiplicity,
    basis: z
      .union([
        z.string().toLowerCase().pipe(z.enum(BASIS_NAMES)),
        z.strictObject({ file: z.string(), spherical: z.boolean().optional() }),
      ])
      .optional()
      .describe('sto-3g, 6-31g, cc-pvdz, or {file} from the Basis Set Exchange'),
    fcidump: z.string().optional().describe('In place of geometry and basis'),
    active: z.strictObject({
      electrons,
      orbitals: z.int().min(1).optional().describe('By default N; only vbscf may have another number'),
      guess: guess
        .optional()
        .describe('For each orbital a label such as "C1 2pz", or a map of them; or {file, orbitals}'),
    }),
  });
}

export type System = z.output<ReturnType<typeof systemSchema>>;

export const structures = (otherwise: 'covalent' | 'all') =>
  z
    .union([z.enum(['covalent', 'all']), z.array(z.union([z.string(), z.int().min(1)])).min(1)])
    .default(otherwise)
    .describe('covalent, all, or a list such as ["1-2 3-4", "1: 3-4"]');

/** Of the tasks with one orbital for each electron. */
export const couplingKeys = {
  structures: structures('covalent'),
  spinFunction: spinFunction.describe('Holds the spin coupling fixed at this function'),
};

export const optionKeys = {
  spinBasis,
  core: z.enum(['optimized', 'frozen']).default('optimized'),
  tolerance: z.number().min(1e-10).max(1).default(1e-7).describe('On the largest element of the gradient'),
  maxIterations: z.int().min(0).max(100_000).default(200),
  starts: z.int().min(1).max(50).default(4).describe('The automatic guesses that are tried'),
  followInstability: z.boolean().default(true).describe('Whether a saddle point is left downhill'),
  orthogonal: z
    .union([z.literal('strong'), z.array(z.union([z.array(z.int()).length(2), z.string().regex(/^\d+-\d+$/)]))])
    .optional()
    .describe('Pairs of orbitals, counted from 1, that stay orthogonal; or strong'),
};

export interface Input {
  readonly system: System;
  readonly experiment: {
    readonly structures: z.output<ReturnType<typeof structures>>;
    readonly spinFunction?: z.output<typeof spinFunction>;
    readonly corePairs?: Readonly<Record<string, number>>;
  };
  readonly options: z.output<z.ZodObject<typeof optionKeys>> & {
    readonly criterion?: 'overlap' | 'energy';
    readonly localize?: 'none' | 'atoms';
    readonly breathing?: boolean;
  };
}

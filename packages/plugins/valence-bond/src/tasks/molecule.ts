/** The three tasks at one geometry. */
import { defineTask } from '@spindrift/core';
import { z } from 'zod';
import { estimateOf } from '../problem.js';
import { couplingKeys, optionKeys, structures, systemSchema } from '../schema.js';
import { ATTACHMENTS, COORDINATES, optional, OVERLAP, SPIN, WAVEFUNCTION } from './outputs.js';
import { atOneGeometry, HYDROGEN, runOnce } from './run.js';

const shared = {
  attachments: ATTACHMENTS,
  plots: [{ kind: 'bars', y: ['structureWeight'] }],
  example: { system: HYDROGEN },
} as const;

export const spinCoupled = defineTask({
  summary: 'The fully optimised spin-coupled wavefunction: orbitals, spin coupling and weights',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject(couplingKeys).prefault({}),
      options: z.strictObject(optionKeys).prefault({}),
    }),
  outputs: { ...COORDINATES, ...WAVEFUNCTION, orbitalOverlap: OVERLAP, ...SPIN },
  ...shared,
  prepare: (input, context) => atOneGeometry(input, 'spin-coupled', context),
  estimate: (problem) => estimateOf(problem),
  run: (problem, context) => runOnce(problem, context),
});

export const vbscf = defineTask({
  summary: 'Covalent and ionic structures with optimised orbitals: delocalised, strictly atomic or breathing',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z
        .strictObject({
          structures: structures('all'),
          corePairs: z
            .record(z.string(), z.int().min(0))
            .optional()
            .describe('The core orbitals that are confined to each atom'),
        })
        .prefault({}),
      options: z
        .strictObject({
          ...optionKeys,
          localize: z
            .enum(['none', 'atoms'])
            .default('none')
            .describe('atoms keeps each orbital on the atoms of its guess'),
          breathing: z.boolean().default(false).describe('Whether each structure has orbitals of its own (BOVB)'),
        })
        .prefault({}),
    }),
  outputs: { ...COORDINATES, ...WAVEFUNCTION, orbitalOverlap: optional(OVERLAP) },
  ...shared,
  example: { system: HYDROGEN, options: { localize: 'atoms' } },
  prepare: (input, context) => atOneGeometry(input, 'vbscf', context),
  estimate: (problem) => estimateOf(problem),
  run: (problem, context) => runOnce(problem, context),
});

export const casvb = defineTask({
  summary: 'CASSCF, and the spin-coupled function that represents it best',
  input: (words) =>
    z.strictObject({
      system: systemSchema(words),
      experiment: z.strictObject(couplingKeys).prefault({}),
      options: z
        .strictObject({ ...optionKeys, criterion: z.enum(['overlap', 'energy']).default('overlap') })
        .prefault({}),
    }),
  outputs: {
    ...COORDINATES,
    ...WAVEFUNCTION,
    orbitalOverlap: OVERLAP,
    ...SPIN,
    casEnergy: { dims: [], unit: 'hartree', description: 'Of CASSCF' },
    casOverlap: { dims: [], unit: '1', description: '|⟨Ψcas|Ψ⟩|' },
  },
  ...shared,
  prepare: (input, context) => atOneGeometry(input, 'casvb', context),
  estimate: (problem) => estimateOf(problem),
  run: (problem, context) => runOnce(problem, context),
});

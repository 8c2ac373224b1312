/** Variables and examples that several tasks share. */
import { labelled } from '@spindrift/core';
import type { Solution } from '../thermal/solve.js';

export const FIELD = { field: { dims: ['field'], unit: 'T', description: 'The applied field' } } as const;

export const THERMAL = {
  ...FIELD,
  temperature: { dims: ['temperature'], unit: 'K', description: 'The temperature' },
} as const;

export const CONVERGENCE = {
  convergence: {
    dims: [],
    unit: '1',
    description: 'The relative change of the powder average on its last refinement',
    optional: true,
  },
} as const;

export const convergenceOf = ({ error }: Solution): { convergence?: number } =>
  Number.isNaN(error) ? {} : { convergence: error };

export const AXIS = labelled(['x', 'y', 'z']);

export const NICKEL_DIMER = {
  spins: ['a', 'b'].map((name) => ({ name, type: 'electron', spin: 1, g: 2.2 })),
  terms: [
    { kind: 'exchange' as const, between: ['a', 'b'], J: '3 cm-1', convention: '-2J' as const },
    { kind: 'zero-field' as const, D: '-4.5 cm-1' },
  ],
};

export const DYSPROSIUM = {
  spins: [{ ion: 'Dy(J)' }],
  terms: [{ kind: 'crystal-field' as const, B: { '2,0': '320 cm-1', '2,2': '-85 cm-1', '4,0': '-60 cm-1' } }],
};

export const WARMING = { from: '2 K', to: '300 K', points: 60, spacing: 'log' as const };

import { below, defineTask, labelled } from '@spindrift/core';
import { z } from 'zod';
import { openShellsOf, verdictOn } from '../row-sums.js';
import {
  configuration,
  INTEGRAL,
  integralNames,
  matrix,
  nothing,
  ORBITAL,
  repeated,
  ROW_SUM,
  shellsAt,
  SMALL,
  term,
} from '../schema.js';
import { coefficientsOf, termsOf } from '../terms.js';

const scalar = (description: string) => ({ dims: [], unit: '1', description }) as const;
const filled = (value: number): number[][] => [0, 1, 2].map(() => [value, value, value]);

export const check = defineTask({
  summary: 'Whether given coefficients a and b belong to a term, and keep the atom spherical',
  input: () =>
    z.strictObject({
      system: z.strictObject({ configuration, term, a: matrix.describe('By rows'), b: matrix.describe('By rows') }),
      experiment: nothing,
      options: z
        .strictObject({ tolerance: z.number().positive().default(1e-6).describe('Of the three residuals'), repeated })
        .prefault({}),
    }),
  outputs: {
    integral: INTEGRAL,
    orbital: ORBITAL,
    rowSum: ROW_SUM,
    coefficient: { ...INTEGRAL, description: 'The energy expression that a and b give' },
    energyResidual: scalar("Its largest deviation from the term's"),
    degeneracyResidual: scalar('The largest spread of a row sum within a shell'),
    balanceResidual: scalar('The largest difference between the shares of two shells in an integral'),
    valid: scalar('1 if all three are below the tolerance'),
  },
  plots: [{ kind: 'bars', y: ['energyResidual', 'degeneracyResidual', 'balanceResidual'] }],
  example: { system: { configuration: '2p2', term: '3P', a: filled(0.75), b: filled(1.5) } },

  prepare({ system, options }, { warn }) {
    const { open: shells } = shellsAt(['system', 'configuration'], system.configuration, true);
    const energy = below(['system', 'term'], () =>
      coefficientsOf(termsOf(shells), { ...options, term: system.term }, warn),
    );
    const open = openShellsOf(shells);
    return { open, verdict: verdictOn(open, system, energy), tolerance: options.tolerance };
  },
  estimate: () => SMALL,
  run: ({ open, verdict: { rowSums, coefficients, ...residuals }, tolerance }) =>
    Promise.resolve({
      integral: labelled(integralNames(open.shells)),
      orbital: labelled(open.orbitals.map(({ name }) => name)),
      rowSum: rowSums.flat(),
      coefficient: coefficients,
      ...residuals,
      valid: Number(Object.values(residuals).every((residual) => residual < tolerance)),
    }),
});

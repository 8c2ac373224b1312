import { optionKeys, type Words } from '@spindrift/quench';
import { z } from 'zod';

export function optionsSchema(words: Words) {
  return z.strictObject({
    tolerance: z
      .number()
      .positive()
      .max(1)
      .optional()
      .describe('Aimed at for ‖ψ − ψ_exact‖ without a timeStep: 1e-7, or 1e-4 in sampled runs and single precision'),
    order: z
      .literal([1, 2, 4])
      .optional()
      .describe('Exactly the formula of Lie, Strang or Suzuki; if left out, a better one of order 4'),
    method: z
      .string()
      .default('auto')
      .describe('auto, the splitting xyz or bonds, or a propagator such as chebyshev or krylov'),
    samples: z.int().min(1).max(1e9).optional().describe('Of a mixed state: 16, or 500 with dissipation'),
    ...optionKeys(words),
  });
}

export type Options = z.output<ReturnType<typeof optionsSchema>>;

import { defineTask } from '@spindrift/core';
import { brownianMotion, fieldSweepSchema } from '@spindrift/epr';
import { z } from 'zod';
import { MOST_BYTES } from '../estimate.js';
import { orderOfMotion } from '../orientation/order.js';
import { brownianSchema, moleculeKeys, optionsSchema } from '../schema.js';
import { functionCount, limitsOf, roughSupport } from '../search/limits.js';

export const orderParameters = defineTask({
  summary: 'The order parameters and the effective correlation time of a motion',
  // It takes the keys of cw-spectrum too, so that changing the task is enough.
  input: (words) =>
    z.strictObject({
      system: z.strictObject({ ...moleculeKeys(words), motion: brownianSchema(words).optional() }),
      experiment: fieldSweepSchema(words).partial().optional().describe('Has no effect on this task'),
      options: optionsSchema().prefault({}),
    }),
  outputs: {
    s20: { dims: [], unit: '1', description: '⟨D²₀₀⟩' },
    s22: { dims: [], unit: '1', description: '⟨D²₀₂ + D²₀,₋₂⟩' },
    correlationTime: { dims: [], unit: 'ns', description: '∫C(t)dt/C(0), for the autocorrelation C of D²₀₀ − s20' },
  },
  plots: [{ kind: 'bars', y: ['s20', 's22'], yLabel: 'Order parameter' }],
  example: {
    system: { motion: { model: 'brownian', correlationTime: '3 ns', potential: [{ L: 2, M: 0, K: 0, lambda: 2 }] } },
  },

  prepare: ({ system, options }) => ({
    motion: brownianMotion(system.motion, ['system', 'motion']),
    tolerance: options.tolerance,
  }),
  estimate({ motion }) {
    const { L, M, K } = roughSupport(motion);
    const functions = functionCount(limitsOf({ L: Math.ceil(2 * L) + 6, M: 2 * M, K: 2 * K + 2 }), false);
    return {
      bytes: 1e6 + 4000 * functions,
      operations: 1e5 * functions,
      mostBytes: MOST_BYTES,
      advice: 'use a shallower potential',
    };
  },
  async run(problem, context) {
    const [{ s20, s22, correlationTime, change }] = await context.map(orderOfMotion, [problem]);
    if (change > problem.tolerance)
      context.warn(
        `correlationTime is not converged: the last larger basis changed it by ${change.toPrecision(2)} of itself`,
      );
    return { s20, s22, correlationTime: 1e9 * correlationTime };
  },
});

import { GRID_KINDS, gridFault } from '@spindrift/numerics';
import { z } from 'zod';

/** The keys of an orientation grid, but for its size. */
export const gridKeys = {
  kind: z.enum(GRID_KINDS),
  form: z.enum(['open', 'closed']).optional().describe('Of rectangular, asg and sophe; open if left out'),
  projection: z
    .enum(['cylindrical', 'plate-carree', 'sinusoidal'])
    .optional()
    .describe('Of zcw, rectangular, monte-carlo and sobol; cylindrical if left out'),
  region: z.enum(['hemisphere', 'sphere', 'quadrant', 'octant', 'meridian']).default('hemisphere'),
};

/** `options.grid`, in every solver that has it. Its output is a `GridSpec`. */
export const gridSchema = z
  .strictObject({ ...gridKeys, size: z.number().describe('Points, level, rings or order, by the kind') })
  .superRefine((spec, context) => {
    const fault = gridFault(spec);
    if (fault) context.addIssue({ code: 'custom', path: [fault.key], message: fault.reason });
  });

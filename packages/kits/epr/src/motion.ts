import { JobError, type JobPath, type Orientation, type Vector, type Vocabulary } from '@spindrift/core';
import type { WignerSeries } from '@spindrift/numerics';
import { z } from 'zod';
import { orderingPotential, potentialSchema } from './potential.js';

/** Rotational diffusion of a rigid body in an ordering potential. */
export interface BrownianMotion {
  /** The principal values of the diffusion tensor, in 1/s. */
  readonly rates: Vector;
  /** Its axes in the molecular frame. */
  readonly frame: Orientation;
  /** −U/kT, as a function of the orientation of those axes in the director frame. */
  readonly potential: WignerSeries;
}

/** Explains the models and keys of the trajectory solvers, which would otherwise be just unknown. */
function foreign(motion: unknown): string | undefined {
  const { model, tumbling } = Object(motion) as { model?: unknown; tumbling?: unknown };
  const elsewhere = 'belongs to the solver md-epr; this one takes rigid Brownian motion';
  if (model === 'trajectory' || model === 'jump') return `the ${model} model ${elsewhere}`;
  return tumbling === undefined ? undefined : `tumbling on top of other motion ${elsewhere}`;
}

export function motionSchema(words: Vocabulary) {
  const keys = {
    model: z.literal('brownian', { error: ({ input }) => foreign({ model: input }) }).describe('Rotational diffusion'),
    correlationTime: words.principalValues('time', 'positive').optional().describe('τ about x, y and z'),
    diffusion: words.principalValues('rate', 'positive').optional().describe('In place of τ: R = 1/(6τ)'),
    frame: words.frame().describe('Euler angles of the diffusion axes, to which the potential refers'),
    potential: potentialSchema().optional(),
  };
  return z.strictObject(keys, { error: ({ input }) => foreign(input) }).describe('How the molecule turns');
}

export function brownianMotion(
  keys: z.output<ReturnType<typeof motionSchema>> | undefined,
  path: JobPath,
): BrownianMotion {
  if (!keys) throw new JobError(path, 'is missing; give one such as {model: brownian, correlationTime: 3 ns}');
  const { correlationTime: times, diffusion, frame, potential = [] } = keys;
  if (times && diffusion) throw new JobError([...path, 'diffusion'], 'give correlationTime or diffusion, not both');
  const rates = times ? ([1 / (6 * times[0]), 1 / (6 * times[1]), 1 / (6 * times[2])] as const) : diffusion;
  if (!rates) throw new JobError(path, 'needs correlationTime (such as "3 ns") or diffusion (such as "1e8 1/s")');
  return { rates, frame, potential: orderingPotential(potential, [...path, 'potential']) };
}

import { JobError, type JobPath, type Orientation, type Vector, type Vocabulary } from '@spindrift/core';
import type { WignerSeries } from '@spindrift/numerics';
import type { z } from 'zod';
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

export function diffusionKeys(words: Vocabulary) {
  return {
    correlationTime: words.principalValues('time', 'positive').optional().describe('τ about x, y and z'),
    diffusion: words.principalValues('rate', 'positive').optional().describe('In place of τ: R = 1/(6τ)'),
  };
}

export function brownianKeys(words: Vocabulary) {
  return {
    ...diffusionKeys(words),
    frame: words.frame().describe('Euler angles of the diffusion axes, to which the potential refers'),
    potential: potentialSchema().optional(),
  };
}

export function diffusionRates(
  { correlationTime: times, diffusion }: { correlationTime?: Vector; diffusion?: Vector },
  path: JobPath,
): Vector {
  if (times && diffusion) throw new JobError([...path, 'diffusion'], 'give correlationTime or diffusion, not both');
  const rates = times ? ([1 / (6 * times[0]), 1 / (6 * times[1]), 1 / (6 * times[2])] as const) : diffusion;
  if (!rates) throw new JobError(path, 'needs correlationTime (such as "3 ns") or diffusion (such as "1e8 1/s")');
  return rates;
}

export function missingMotion(path: JobPath): JobError {
  return new JobError(path, 'is missing; give one such as {model: brownian, correlationTime: 3 ns}');
}

export function brownianMotion(
  keys: z.output<z.ZodObject<ReturnType<typeof brownianKeys>>> | undefined,
  path: JobPath,
): BrownianMotion {
  if (!keys) throw missingMotion(path);
  const { frame, potential = [] } = keys;
  return { rates: diffusionRates(keys, path), frame, potential: orderingPotential(potential, [...path, 'potential']) };
}

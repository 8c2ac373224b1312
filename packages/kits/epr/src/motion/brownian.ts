import { JobError, type JobPath, type Orientation, type Vector, type Vocabulary } from '@spindrift/core';
import type { WignerSeries } from '@spindrift/numerics';
import { diffusionKeys, diffusionRates } from '@spindrift/redfield';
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

export function brownianKeys(words: Vocabulary) {
  return {
    ...diffusionKeys(words),
    frame: words.frame().describe('Euler angles of the diffusion axes, to which the potential refers'),
    potential: potentialSchema().optional(),
  };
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

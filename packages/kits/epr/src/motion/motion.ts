/** The key `system.motion`. Frames nest: laboratory → macromolecule (director) → label. */
import type { JobPath, Vector, Vocabulary } from '@spindrift/core';
import { diffusionKeys, diffusionRates } from '@spindrift/redfield';
import { z } from 'zod';
import { trajectoryKeys, type TrajectoryKeys } from '../trajectory/keys.js';
import { brownianKeys, brownianMotion, missingMotion } from './brownian.js';
import type { BrownianMotion } from './brownian.js';
import { jumpKeys, jumpMotion, type JumpMotion } from './jump.js';

/** The schema of each model, for a solver that takes only some. */
export function motionModels(words: Vocabulary) {
  const tumbling = z
    .strictObject(diffusionKeys(words))
    .optional()
    .describe('Free diffusion of the macromolecule; without it the macromolecule is fixed, as the director says');
  return {
    brownian: z
      .strictObject({ model: z.literal('brownian'), ...brownianKeys(words), tumbling })
      .describe('Rotational diffusion in a potential'),
    jump: z.strictObject({ model: z.literal('jump'), ...jumpKeys(words), tumbling }).describe('Jumps among sites'),
    trajectory: z
      .strictObject({ model: z.literal('trajectory'), ...trajectoryKeys(words), tumbling })
      .describe('The frames of a molecular-dynamics run'),
  };
}

/** Every model. */
export function anyMotionSchema(words: Vocabulary) {
  const { brownian, jump, trajectory } = motionModels(words);
  return z.discriminatedUnion('model', [brownian, jump, trajectory]).describe('How the label turns');
}

export type AnyMotionKeys = z.output<ReturnType<typeof anyMotionSchema>>;
/** Of the models that need no file. */
export type MotionKeys = Exclude<AnyMotionKeys, { model: 'trajectory' }>;

export type Motion = (({ readonly model: 'brownian' } & BrownianMotion) | ({ readonly model: 'jump' } & JumpMotion)) & {
  /** The principal values of the macromolecule's diffusion tensor, in 1/s. */
  readonly tumbling?: Vector;
};

export function motionOf(keys: MotionKeys | undefined, path: JobPath): Motion {
  if (!keys) throw missingMotion(path);
  const tumbling = keys.tumbling && diffusionRates(keys.tumbling, [...path, 'tumbling']);
  return keys.model === 'jump'
    ? { model: 'jump', ...jumpMotion(keys, path), tumbling }
    : { model: 'brownian', ...brownianMotion(keys, path), tumbling };
}

/** `keys` are for `readRuns`. */
export type AnyMotion =
  Motion | { readonly model: 'trajectory'; readonly keys: TrajectoryKeys; readonly tumbling?: Vector };

export function anyMotionOf(keys: AnyMotionKeys | undefined, path: JobPath): AnyMotion {
  if (keys?.model !== 'trajectory') return motionOf(keys, path);
  return { model: 'trajectory', keys, tumbling: keys.tumbling && diffusionRates(keys.tumbling, [...path, 'tumbling']) };
}

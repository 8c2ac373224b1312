/** The key `system.motion`. Frames nest: laboratory → macromolecule (director) → label. */
import type { JobPath, Vector, Vocabulary } from '@spindrift/core';
import { z } from 'zod';
import { brownianKeys, brownianMotion, diffusionKeys, diffusionRates, missingMotion } from './brownian.js';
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
  };
}

/** Every model. */
export function anyMotionSchema(words: Vocabulary) {
  const { brownian, jump } = motionModels(words);
  return z.discriminatedUnion('model', [brownian, jump]).describe('How the label turns');
}

export type MotionKeys = z.output<ReturnType<typeof anyMotionSchema>>;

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

/** Explains the models and keys of the trajectory solvers, which would otherwise be just unknown. */
function foreign(motion: unknown): string | undefined {
  const { model, tumbling } = Object(motion) as { model?: unknown; tumbling?: unknown };
  const elsewhere = 'belongs to the solver md-epr; this one takes rigid Brownian motion';
  if (model === 'trajectory' || model === 'jump') return `the ${model} model ${elsewhere}`;
  return tumbling === undefined ? undefined : `tumbling on top of other motion ${elsewhere}`;
}

/** Brownian motion of a rigid body alone. */
export function motionSchema(words: Vocabulary) {
  const model = z.literal('brownian', { error: ({ input }) => foreign({ model: input }) });
  const keys = { model: model.describe('Rotational diffusion'), ...brownianKeys(words) };
  return z.strictObject(keys, { error: ({ input }) => foreign(input) }).describe('How the molecule turns');
}

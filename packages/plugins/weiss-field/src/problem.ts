import { JobError, type PrepareContext, type Vector } from '@spindrift/core';
import type { Precision } from '@spindrift/numerics';
import { prepareQuench, spinHalfParts, type Quench, type QuenchInput, type SpinHalfPart } from '@spindrift/quench';
import { readField, staticField, type WeissField } from './field.js';
import type { Options } from './schema.js';

export interface Problem {
  readonly quench: Quench;
  readonly parts: readonly SpinHalfPart[];
  readonly directions: readonly Vector[];
  readonly options: Options;
  readonly precision: Precision;
  readonly blocks: number;
  /** The field itself, or how to find it. */
  readonly field: WeissField | 'best-static' | 'self-consistent';
}

const LEAST_BLOCKS = 32;

export async function prepare(input: QuenchInput & { options: Options }, context: PrepareContext): Promise<Problem> {
  const { quench } = await prepareQuench(input, 'weiss-field', context);
  const { options } = input;
  const blocks = Math.ceil(options.samples / options.block);
  if (blocks < LEAST_BLOCKS) {
    throw new JobError(
      ['options', 'samples'],
      `errors need at least ${LEAST_BLOCKS} blocks, which is ${LEAST_BLOCKS * options.block} samples at a block of ${options.block}`,
    );
  }
  // The kit has refused every other state.
  const directions = (quench.initial as { directions: readonly Vector[] }).directions;
  const field = await fieldOf(options.weissField, quench, context);
  const precision = context.precision(options.precision);
  return { quench, parts: spinHalfParts(quench.model), directions, options, precision, blocks, field };
}

async function fieldOf(
  given: Options['weissField'],
  quench: Quench,
  context: PrepareContext,
): Promise<Problem['field']> {
  const uniform = ([x, y, z]: readonly number[]): WeissField => staticField(quench.model.spins.map(() => [x, y, z]));
  if (typeof given === 'string') return given === 'none' ? uniform([0, 0, 0]) : given;
  if (!Array.isArray(given)) return readField(given.file, quench, context);
  const length = Math.hypot(...given);
  if (length > 0.5 + 1e-9)
    throw new JobError(
      ['options', 'weissField'],
      `stands for a mean spin, so its length is at most 1/2, not ${length}`,
    );
  return uniform(given);
}

import { JobError, type PrepareContext, type Vector } from '@spindrift/core';
import type { Precision } from '@spindrift/numerics';
import { spinHalfParts, type Quench, type SpinHalfPart } from '@spindrift/quench';
import { pointBits, type Scheme } from './points.js';
import type { Options } from './schema.js';

export interface Problem {
  readonly quench: Quench;
  readonly parts: readonly SpinHalfPart[];
  /** null for a fully mixed site. */
  readonly directions: readonly (Vector | null)[];
  readonly schemes: readonly Scheme[];
  readonly options: Options;
  readonly precision: Precision;
  readonly tolerance: number;
}

const MOST_POINT_BITS = 22;
/** Below this the rounding of single precision is all that the step control would see. */
const LEAST_SINGLE_TOLERANCE = 1e-6;

export function problemOf(
  quench: Quench,
  schemes: readonly Scheme[],
  options: Options,
  context: PrepareContext,
): Problem {
  // The kit has refused every other state.
  const { directions } = quench.initial as Pick<Problem, 'directions'>;
  const bits = Math.max(...schemes.map((scheme) => pointBits(directions, scheme)));
  if (options.exhaustive && bits > MOST_POINT_BITS) {
    throw new JobError(
      ['options', 'exhaustive'],
      `would sum over 2^${bits} points, and 2^${MOST_POINT_BITS} is the most; use fewer sites, or options.samples`,
    );
  }
  // Only the first order has a shader.
  const precision =
    options.correlationOrder === 1 ? context.precision(options.precision) : (options.precision ?? 'double');
  const wanted = options.tolerance ?? (options.exhaustive ? 1e-8 : 1e-4);
  const tolerance = Math.max(wanted, precision === 'single' ? LEAST_SINGLE_TOLERANCE : 0);
  if (options.timeStep === undefined) {
    if (options.tolerance === undefined) context.chose(['options', 'tolerance'], tolerance);
    else if (tolerance > wanted) context.warn(`single precision allows an options.tolerance of only ${tolerance}`);
  }
  return { quench, parts: spinHalfParts(quench.model), directions, schemes, options, precision, tolerance };
}

export function sampleCount({ directions, options }: Problem, scheme: Scheme): number {
  return options.exhaustive ? 2 ** pointBits(directions, scheme) : options.samples;
}

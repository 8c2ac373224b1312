/** The domains of a sample: one, or the directors of a powder. */
import type { Kernel, TaskContext } from '@spindrift/core';
import { largestDifference } from '@spindrift/epr';
import { ringGrid } from '@spindrift/numerics';
import { peakOf } from '../matrices.js';
import { directorRotation, type Molecule } from '../molecule.js';
import { isAxial } from '../motion/diffusion.js';
import type { Statistics } from '../motion/statistics.js';
import type { Operators } from '../operators.js';
import { percent, rounded } from '../words.js';
import { slownessOf, type Domain } from './relaxation.js';

export interface Sample {
  readonly molecule: Molecule;
  readonly operators: Operators;
  readonly statistics: Statistics;
}

export type Context = Pick<TaskContext, 'reduce' | 'warn'>;

export const FIRST_TILTS = 3;
const MOST_DOMAINS = 20_000;
const MOST_SLOWNESS = 0.3;

export const isPowder = ({ isOrdered, director }: Molecule): boolean => isOrdered && director === 'powder';

/** `rolls` turns each domain of a powder about the field, which matters only to a pulse. */
export function domainsOf(
  { molecule, operators, statistics }: Sample,
  tilts: number,
  rolls = 1,
): (Domain & { weight: number })[] {
  const { isOrdered, director, motion } = molecule;
  if (!isOrdered) return [{ operators, statistics, weight: 1 }];
  if (director !== 'powder') return [{ operators, statistics, rotation: directorRotation(director), weight: 1 }];
  const fold = motion.model === 'brownian' && isAxial(motion) ? 0 : 1;
  return ringGrid(tilts, { fold, inversion: false, mirror: false }).flatMap((each) =>
    Array.from({ length: rolls }, (_, i) => ({
      operators,
      statistics,
      rotation: directorRotation(each, (2 * Math.PI * i) / rolls),
      weight: each.weight / rolls,
    })),
  );
}

/** The weighted sum of a kernel's outputs, with one unit for each domain. */
export async function overDomains<Rest>(
  kernel: Kernel<Rest & { domain: Domain }, Float64Array>,
  domains: readonly (Domain & { weight: number })[],
  rest: Rest,
  context: Context,
): Promise<Float64Array> {
  const add = (sum: Float64Array, part: Float64Array, k: number): Float64Array =>
    part.map((value, i) => (k > 0 ? sum[i] : 0) + domains[k].weight * value);
  return await context.reduce(
    kernel,
    domains.map((domain) => ({ ...rest, domain })),
    add,
    new Float64Array(0),
  );
}

export const changeOf = (before: Float64Array, after: Float64Array): number =>
  largestDifference(before, after) / peakOf(after);

/** Adds directors until `change` is within the tolerance. With `frozen` tilts, or without a powder, it computes once. */
export async function overPowder<Value>(
  sample: Sample,
  frozen: number | undefined,
  compute: (tilts: number) => Promise<Value>,
  judge: { change(this: void, before: Value, after: Value): number; tolerance: number },
  context: Context,
): Promise<{ value: Value; tilts: number }> {
  let tilts = frozen ?? FIRST_TILTS;
  let value = await compute(tilts);
  if (frozen !== undefined || !isPowder(sample.molecule)) return { value, tilts };
  for (;;) {
    const before = value;
    value = await compute((tilts = Math.ceil(1.5 * tilts)));
    const change = judge.change(before, value);
    if (!(change > judge.tolerance)) return { value, tilts };
    if (tilts > 300 || 2.25 * domainsOf(sample, tilts).length > MOST_DOMAINS) {
      context.warn(
        `not converged in the directors: the last refinement changed the result by ${percent(change)} of its peak`,
      );
      return { value, tilts };
    }
  }
}

export function warnIfSlow(sample: Sample, field: number, context: Context): void {
  const slowness = Math.max(...domainsOf(sample, 1).map((domain) => slownessOf(domain, field)));
  if (slowness > MOST_SLOWNESS)
    context.warn(
      `Redfield theory is out of its range: Δω·τ is ${rounded(slowness)}, and should be below ${MOST_SLOWNESS}; transverse rates and widths mean little, so use a recovery or a spectrum with method trajectory`,
    );
}

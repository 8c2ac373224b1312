/** Sums over the directions of a powder, and over the components of a mixture. */
import type { Sampled, TaskContext } from '@spindrift/core';
import { largest, range } from '@spindrift/numerics';
import type { Model } from '../model.js';
import { crystalPlan, type Conditions } from './crystal.js';
import { thermalSums } from './kernel.js';
import type { Direction } from './moment.js';
import { QUANTITIES } from './sums.js';

export interface Sample {
  readonly model: Model;
  readonly weight: number;
  readonly conditions: Conditions;
  /** Each finer than the one before. */
  readonly grids: readonly (() => Direction[])[];
}

/** Of the peak of each quantity, between one grid and the next. The finer one is far better than that. */
const TOLERANCE = 1e-5;
const DIRECTIONS_AT_ONCE = 16;

/** Of independent estimates. */
function weightedSum(parts: readonly Sampled[], weights: readonly number[]): Sampled {
  const sum = (term: (part: Sampled, weight: number, i: number) => number): Float64Array =>
    parts[0].values.map((_, i) => parts.reduce((so, part, k) => so + term(part, weights[k], i), 0));
  return {
    values: sum(({ values }, weight, i) => weight * values[i]),
    error: sum(({ error }, weight, i) => (weight * error[i]) ** 2).map(Math.sqrt),
  };
}

function haveConverged(coarse: Sampled, fine: Sampled): boolean {
  const peaks = QUANTITIES.map((_, q) => largest(fine.values.filter((__, i) => i % QUANTITIES.length === q)));
  return fine.values.every((value, i) => {
    const allowed = TOLERANCE * peaks[i % QUANTITIES.length] + 4 * Math.hypot(coarse.error[i], fine.error[i]);
    // Heat capacity and entropy count in k, and the moment is zero by symmetry in zero field.
    const floor = [0, 1e-12, 1e-12, 1e-12 * Math.sqrt(peaks[4] * peaks[0]), 0][i % QUANTITIES.length];
    return Math.abs(value - coarse.values[i]) <= allowed + floor;
  });
}

export async function averaged(
  samples: readonly Sample[],
  context: Pick<TaskContext, 'map' | 'warn' | 'freeze' | 'frozen'>,
): Promise<Sampled> {
  async function over(
    { model, conditions }: Sample,
    directions: readonly Direction[],
    firstStream: number,
  ): Promise<Sampled> {
    const parts: Sampled[] = [];
    for (const first of range(directions.length).filter((k) => k % DIRECTIONS_AT_ONCE === 0)) {
      const plans = directions
        .slice(first, first + DIRECTIONS_AT_ONCE)
        .map(({ vector }, k) => crystalPlan(model, vector, conditions, firstStream + first + k));
      const outputs = await context.map(
        thermalSums,
        plans.flatMap(({ units }) => units),
      );
      for (const { units, finish } of plans) parts.push(finish(outputs.splice(0, units.length)));
    }
    return weightedSum(
      parts,
      directions.map(({ weight }) => weight),
    );
  }

  const frozen = context.frozen as readonly number[] | undefined;
  const [results, chosen]: [Sampled[], number[]] = [[], []];
  for (const [index, sample] of samples.entries()) {
    const { grids } = sample;
    for (let level = Math.min(frozen?.[index] ?? 0, grids.length - 1); level < grids.length; level++) {
      const coarse = results[index] as Sampled | undefined;
      results[index] = await over(sample, grids[level](), 1 + 2 ** 16 * index + 2 ** 12 * level);
      chosen[index] = level;
      if (frozen || grids.length === 1 || (coarse && haveConverged(coarse, results[index]))) break;
      if (level === grids.length - 1)
        context.warn(`the powder average has not converged to ${TOLERANCE} on the finest grid`);
    }
  }
  context.freeze(chosen);
  return weightedSum(
    results,
    samples.map(({ weight }) => weight),
  );
}

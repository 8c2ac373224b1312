import { GROUPS, Ensemble, type SampleBlock, type Sampled, type TaskContext } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { accumulate, counting } from '../arrays.js';
import type { Drive } from '../drive.js';
import type { Species } from '../particle.js';
import { harmonicsOf } from '../time/fourier.js';
import { trajectories } from './kernel.js';
import { settlingOf } from './schedule.js';

export interface Sampling {
  readonly samples: number;
  readonly seed: number;
  readonly precision: 'single' | 'double';
}

/** A component that is sampled with some step, or whose response is known. */
export type Part = { readonly species: Species; readonly step: number } | { readonly known: Float64Array };

const LARGEST_BLOCK = 512;

function blocksOf(samples: number): SampleBlock[] {
  const share = Math.ceil(samples / GROUPS);
  const size = share < LANES / 2 ? share : Math.min(LARGEST_BLOCK, LANES * Math.ceil(share / LANES));
  return counting(Math.ceil(samples / size)).map((k) => ({
    first: k * size,
    count: Math.min(size, samples - k * size),
  }));
}

/** Any smooth function of the components' responses to one drive, with its standard error. */
export async function sampleResponse(
  context: Pick<TaskContext, 'reduce' | 'warn'>,
  parts: readonly Part[],
  drive: Drive,
  { samples, seed, precision }: Sampling,
  summarise: (responses: Float64Array[]) => ArrayLike<number>,
): Promise<Sampled> {
  const blocks = blocksOf(samples);
  const counts = counting(Math.min(GROUPS, blocks.length)).map(() => 0);
  blocks.forEach(({ count }, k) => (counts[k % GROUPS] += count));
  const groupsOfParts: Float64Array[][] = [];
  for (const [index, part] of parts.entries()) {
    if ('known' in part) {
      groupsOfParts.push(counts.map((count) => part.known.map((value) => count * value)));
      continue;
    }
    if (drive.kind === 'periodic' && !settlingOf(part.species, drive).isEnough)
      context.warn(
        'the stochastic run ends before the periodic state is reached; use method legendre, which solves for it',
      );
    const units = blocks.map(({ first, count }) => ({
      ...part,
      drive,
      seed,
      precision,
      block: { first: first + index * samples, count },
    }));
    const fold = (groups: Float64Array[], sums: Float64Array, k: number): Float64Array[] =>
      groups.with(k % GROUPS, accumulate(groups[k % GROUPS], 1, sums));
    const groups = await context.reduce(
      trajectories,
      units,
      fold,
      counts.map(() => new Float64Array(0)),
    );
    groupsOfParts.push(drive.kind === 'periodic' ? groups.map(harmonicsOf) : groups);
  }

  const ensemble = new Ensemble();
  counts.forEach((count, group) =>
    ensemble.add(
      groupsOfParts.flatMap((groups) => [...groups[group]]),
      count,
    ),
  );
  return ensemble.jackknife((mean) => {
    let end = 0;
    return summarise(groupsOfParts.map(([{ length }]) => mean.subarray(end, (end += length))));
  });
}

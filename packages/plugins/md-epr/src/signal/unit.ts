import type { SampleBlock } from '@spindrift/core';
import { fixedStart, pathStarts } from '@spindrift/epr';
import type { PathModel, PathStart, WeightedDirector } from '@spindrift/epr';
import { ringGrid } from '@spindrift/numerics';
import type { SignalPlan } from './plan.js';

/** A unit of work: the weighted sum of the signals of some paths. */
export interface SignalUnit {
  readonly plan: SignalPlan;
  readonly block: SampleBlock;
  /** If present nothing is random: the paths are the windows of a recording, at each director of this rule in turn. */
  readonly tilts?: number;
}

/** One finite run has no symmetry, so a powder covers the whole sphere. */
export function directorsOf({ director }: PathModel, tilts: number): WeightedDirector[] {
  if (director !== 'powder') return [{ ...director, weight: 1 }];
  return ringGrid(tilts, { fold: 1, inversion: false, mirror: false });
}

/** Where the paths of a unit begin, and their weights in each set of signals. */
export function pathsOf({ plan, block, tilts }: SignalUnit): { starts: PathStart[]; weights: number[][] } {
  const { inner } = plan.paths;
  const windows = inner.kind === 'recorded' ? inner.starts : Int32Array.of(0);
  const directors = tilts === undefined ? undefined : directorsOf(plan.paths, tilts);
  const directorOf = (i: number): number => Math.floor((block.first + i) / windows.length);
  const starts = directors
    ? Array.from({ length: block.count }, (_, i) =>
        fixedStart(directors[directorOf(i)], windows[(block.first + i) % windows.length]),
      )
    : pathStarts(plan.paths, plan.seed, block);
  const whole = starts.map((_, i) => (directors ? directors[directorOf(i)].weight / windows.length : 1));
  if (!plan.halves) return { starts, weights: [whole] };
  const early = Math.floor(windows.length / 2);
  const signed = starts.map(
    ({ row }, i) => (whole[i] * windows.length) / (row < windows[early] ? early : early - windows.length),
  );
  return { starts, weights: [whole, signed] };
}

import type { Estimate } from '@spindrift/core';
import { gridPoints } from '@spindrift/numerics';
import { largest } from './arrays.js';
import { statesOf } from './cluster/cluster.js';
import { diagonalisationCost } from './cluster/exact.js';
import { firstSteps, GROUPS, stepCost } from './cluster/sampled.js';
import { MUON_LIFETIME } from './constants.js';
import { horizonOf } from './curve.js';
import type { Problem, Site } from './problem.js';

/** What refining a powder usually takes. */
const USUAL_DIRECTIONS = 300;
const KERNEL_MEMORY = 4e9;

/** A sampled integral follows G0 until less than 1e-5 of the weight e^(−t/τμ − νt) is left. */
export function integralHorizon(hopRate: number): number {
  return 12 / (1 / MUON_LIFETIME + hopRate);
}

function siteEstimate(problem: Problem, site: Site): { bytes: number; operations: number } {
  const { fields, times, mounting, options } = problem;
  const { source, hopRate } = site;
  const hopping = 1e5 + 50 * times.length;
  if (!('cluster' in source)) return { bytes: 0, operations: hopping };
  const { cluster } = source;
  const [states, field] = [statesOf(cluster.spins), largest(fields)];
  const refined = source.kind === 'f-mu-f' ? 30 : USUAL_DIRECTIONS;
  const directions = (mounting.crystal ?? field === 0) ? 1 : mounting.grid ? gridPoints(mounting.grid) : refined;
  if (!source.isSampled)
    return { bytes: 100 * states ** 2, operations: hopping + directions * diagonalisationCost(cluster) };

  const horizon = times.length > 0 ? horizonOf(problem, site, field) : integralHorizon(hopRate);
  const steps = firstSteps(cluster, field, horizon, true);
  const channels = mounting.crystal ? (hopRate > 0 ? 9 : 1) : mounting.isTransverse ? 4 : 1;
  return {
    bytes: 16 * states + 24 * GROUPS * channels * steps,
    operations: Math.max(options.samples, directions) * Math.sqrt(channels) * steps * stepCost(cluster),
  };
}

export function estimate(problem: Problem): Estimate {
  const { sites, fields, times } = problem;
  const parts = sites.map((site) => siteEstimate(problem, site));
  const isExact = sites.some(
    ({ source }) => 'cluster' in source && !source.isSampled && statesOf(source.cluster.spins) > 2048,
  );
  return {
    bytes: 4e6 + 8 * times.length * (3 * fields.length + sites.length) + Math.max(...parts.map(({ bytes }) => bytes)),
    operations: fields.length * parts.reduce((sum, { operations }) => sum + operations, 0),
    mostBytes: KERNEL_MEMORY,
    advice: isExact
      ? 'use staticMethod: sampled, or fewer spins'
      : 'use fewer spins, times or fields, or shorter times',
  };
}

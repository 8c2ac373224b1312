import { GROUPS, type Estimate } from '@spindrift/core';
import { laneFourierCost, LANES } from '@spindrift/numerics';
import { legsOf, momentsOf, pairCount, stepCount } from '@spindrift/quench';
import { fourierGrid } from './noise/momentum.js';
import type { Problem } from './problem.js';
import { automaticStep } from './time-step.js';

/** Floating-point operations for one site: in a kick apart from the map of its noise, and in one pair at an output. */
const [KICK, PAIR] = [150, 70];
/** What building K takes for each of its pairs. */
const PAIR_BYTES = 200;
/** The groups of the jackknife, and some copies. */
const SUMS = GROUPS + 8;
const MOST_BYTES = 3.5e9;

/** One entry for each group of couplings, taking every element of the tensors that occurs to need one. */
function kickSizes({ parts, quench: { model }, options }: Problem): { operations: number; bytes: number }[] {
  const sites = model.spins.length;
  return parts.flatMap((part) => {
    const elements = new Set<number>();
    for (const { tensor } of [...part.pairs, ...part.repeated])
      for (let k = 0; k < 9; k++) if (tensor[Math.floor(k / 3)][k % 3] !== 0) elements.add(k);
    const pairs = pairCount(part, model.lattice);
    return [...elements].map((element) => {
      const grid = element % 4 === 0 ? fourierGrid(part, model.lattice) : undefined;
      const bytes = PAIR_BYTES * pairs;
      if (options.noise === 'bond')
        return { operations: KICK * sites + 100 * pairs, bytes: bytes + 24 * LANES * pairs };
      if (grid) return { operations: (KICK + 2 * laneFourierCost(grid)) * sites, bytes };
      return { operations: (KICK + 2 * sites) * sites, bytes: bytes + 56 * sites ** 2 };
    });
  });
}

/** The work of one trajectory is `kicking` + `pairing`. */
export function workOf(problem: Problem): { steps: number; kicking: number; pairing: number; bytes: number } {
  const { quench, parts, options, precision, field } = problem;
  const sites = quench.model.spins.length;
  const timeStep = options.timeStep ?? automaticStep(problem, true);
  const steps = legsOf(parts, quench.times).reduce((sum, leg) => sum + stepCount(leg, timeStep), 0);
  const kicks = kickSizes(problem);
  const stages = steps * Math.max(1, 2 * kicks.length - 1) + quench.times.length;
  const kickOperations = kicks.reduce((sum, { operations }) => sum + operations, 0) / Math.max(1, kicks.length);
  const { width } = momentsOf(quench, field === 'local' ? 3 * sites : 0);
  const realBytes = precision === 'single' ? 4 : 8;
  const bytes =
    kicks.reduce((sum, kick) => sum + kick.bytes, 0) +
    realBytes * LANES * (sites * (4 * options.block + 14) + width) +
    stages * (10 * realBytes * sites + 300) +
    (field === 'self-consistent' || field === 'best-static' ? 150 * steps * sites : 0) +
    8 * quench.times.length * (SUMS * width + 9 * sites);
  return {
    steps,
    kicking: stages * kickOperations,
    pairing: (quench.times.length * (options.block - 1) * PAIR * sites) / 2,
    bytes,
  };
}

export function estimate(problem: Problem): Estimate {
  const { options, blocks, field } = problem;
  const { steps, kicking, pairing, bytes } = workOf(problem);
  const pilots =
    options.fieldSamples * (field === 'self-consistent' ? options.iterations : field === 'best-static' ? 11 : 0);
  return {
    bytes: 1e6 + bytes,
    operations: blocks * options.block * (kicking + pairing) + pilots * kicking,
    mostBytes: MOST_BYTES,
    advice: `a trajectory has about ${steps} steps; use fewer sites or times, a smaller options.block, or noise: bond for neighbours`,
  };
}

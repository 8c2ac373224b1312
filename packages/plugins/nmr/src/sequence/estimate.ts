import type { Estimate } from '@spindrift/core';
import { relaxes, type Molecule } from '../system/molecule.js';
import { dimensionOf, type Experiment } from './experiment.js';
import { lengthOf } from './program.js';
import { rowsPerTime } from './rows.js';
import { hasGradient, leavesOf, totalOf } from './step.js';

/** Kernel memory has 32-bit addresses. */
const MOST_BYTES = 4e9;

/** Of one molecule. `operations` are for one value of t1 in one slice. */
export function costOf(
  { sequence, cycle, acquisition, slicing, indirect }: Experiment,
  molecule: Molecule,
): { bytes: number; operations: number } {
  const side = dimensionOf(molecule);
  const [elements, spins] = [side * side, Math.log2(side)];
  const block = elements / Math.sqrt(1 + 3 * spins);
  const finite = leavesOf(sequence).filter((step) => step.kind === 'pulse' && step.duration > 0).length;
  const gradients = slicing ? 0 : totalOf(sequence, (step) => Number(hasGradient(step)));
  const waves = Math.min(1000, (2 * spins + 1) ** Math.max(0, gradients - 1));
  const passes = cycle.scans * rowsPerTime(cycle.mode) * lengthOf(sequence, molecule) * Math.sqrt(waves);
  const held = Math.min(1e9, 16 * elements * waves);
  if (!relaxes(molecule))
    return {
      bytes: held + 16 * elements * (2 + (finite > 0 ? 8 : 0)) + 170 * block,
      operations: passes * (elements * (10 * spins + side * (finite > 0 ? 8 : 0.5)) + 1e4) + 200 * acquisition.points,
    };
  const entries = Math.min(block, molecule.anisotropies.length > 0 ? 1 + spins ** 3 : 1 + spins * spins);
  const batch = Math.min(indirect?.points ?? 1, 2 ** 21 / elements);
  return {
    bytes:
      held +
      64 * elements * batch +
      48 * Math.min(block, 3500) ** 2 +
      entries * (60 * block + (finite > 0 ? 100 : 10) * elements),
    operations:
      (passes * elements + (acquisition.points * block) / (indirect?.points ?? 1)) *
        Math.min(8 * block, 400 * entries) +
      1e4 * passes,
  };
}

export function estimateExperiment(experiment: Experiment): Estimate {
  const { molecules, direct, indirect, slicing, cycle } = experiment;
  const costs = molecules.map((molecule) => costOf(experiment, molecule));
  const times = indirect?.points ?? 1;
  const data =
    times * rowsPerTime(cycle.mode) * (64 * direct.points + 16 * direct.size) +
    (indirect ? 16 * indirect.size : 200) * direct.size;
  return {
    bytes: data + Math.max(0, ...costs.map(({ bytes }) => bytes)),
    operations: times * (slicing?.count ?? 1) * costs.reduce((sum, { operations }) => sum + operations, 0),
    advice: 'use fewer coupled spins or points, give equivalent spins a count, or leave out relaxation and exchange',
    mostBytes: MOST_BYTES,
  };
}

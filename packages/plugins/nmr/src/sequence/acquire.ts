/** Cuts an experiment into units, and adds their signals. */
import type { TaskContext } from '@spindrift/core';
import { checkRedfield, redfieldRates } from '../spins/rates.js';
import { explicit, relaxes, totalSpins, type Molecule } from '../system/molecule.js';
import { costOf } from './estimate.js';
import type { Experiment } from './experiment.js';
import { rowsPerTime } from './rows.js';
import { signals, type Unit } from './signals.js';
import { slicesOf, type Slicing } from './slices.js';

const [OPERATIONS_PER_UNIT, MOST_PIECES] = [5e8, 8];

/** Without relaxation, equivalent spins act as their total spins. */
function variantsOf(molecule: Molecule, channel: number): Molecule[] {
  if (relaxes(molecule)) return [explicit(molecule)];
  return [...totalSpins(molecule)].filter(({ nuclei }) =>
    nuclei.some(({ isotope, spin }) => isotope === channel && spin > 0),
  );
}

/** For `count` values of t1. */
export function unitsOf(experiment: Experiment, count: number, tracesPaths: boolean): Unit[] {
  const { sequence, cycle, acquisition, sampleLength } = experiment;
  const slices = slicesOf(experiment.slicing);
  return experiment.molecules.flatMap((whole) =>
    variantsOf(whole, acquisition.channel).flatMap((molecule) => {
      const unit = { molecule, sequence, cycle, acquisition, sampleLength, slices, first: 0, count, tracesPaths };
      const operations = costOf(experiment, molecule).operations * count * slices.length;
      const cut = <Piece>(length: number, piece: (from: number, to: number) => Piece): Piece[] => {
        const pieces = Math.min(length, MOST_PIECES, Math.ceil(operations / OPERATIONS_PER_UNIT));
        return Array.from({ length: pieces }, (_, i) =>
          piece(Math.floor((i * length) / pieces), Math.floor(((i + 1) * length) / pieces)),
        );
      };
      if (slices.length > 1) return cut(slices.length, (from, to) => ({ ...unit, slices: slices.slice(from, to) }));
      // In Liouville space the propagators cost most, and each unit would need them all.
      return relaxes(molecule) ? [unit] : cut(count, (from, to) => ({ ...unit, first: from, count: to - from }));
    }),
  );
}

/** The experiment with the slices that a fit has frozen. */
export function frozenExperiment(experiment: Experiment, context: Pick<TaskContext, 'frozen' | 'freeze'>): Experiment {
  const { slicing } = experiment;
  const count = (context.frozen as Partial<Slicing> | undefined)?.count ?? slicing?.count;
  context.freeze({ count });
  return slicing && count ? { ...experiment, slicing: { ...slicing, count } } : experiment;
}

export function addTo(sum: Float64Array, at: number, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) sum[at + i] += values[i];
}

/** (re, im) pairs [row, time] */
export async function acquire(
  experiment: Experiment,
  context: Pick<TaskContext, 'reduce' | 'warn'>,
): Promise<Float64Array> {
  const { molecules, cycle, acquisition, indirect } = experiment;
  for (const molecule of molecules) checkRedfield(molecule, redfieldRates(molecule), context.warn);
  const [count, perTime] = [indirect?.points ?? 1, 2 * rowsPerTime(cycle.mode) * acquisition.points];
  const units = unitsOf(experiment, count, false);
  const fid = await context.reduce(
    signals,
    units,
    (sum, found, index) => {
      for (const { values } of found) addTo(sum, units[index].first * perTime, values);
      return sum;
    },
    new Float64Array(count * perTime),
  );
  const least = 1e-9 * molecules.reduce((sum, { weight }) => sum + weight, 0);
  if (!fid.some((value) => Math.abs(value) > least))
    context.warn('the sequence gives no signal; check the phase cycle, the selections and the gradients');
  return fid;
}

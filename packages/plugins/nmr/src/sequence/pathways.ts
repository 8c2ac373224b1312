/** The pathway report: where a signal comes from. */
import type { Dataset, TaskContext } from '@spindrift/core';
import { memo } from '../memo.js';
import { addTo, unitsOf } from './acquire.js';
import type { Experiment } from './experiment.js';
import { signals } from './signals.js';

/** Signals are sampled at so many values of t1 and t2, spread over their ranges. */
const [INDIRECT_SAMPLES, DIRECT_SAMPLES] = [4, 32];
/** Of the strongest pathway. */
const WEAKEST = 1e-6;

export const PATHWAY_OUTPUTS = {
  isotope: { dims: ['isotope'], unit: '1', description: 'The isotopes, by name', optional: true },
  pathwayOrder: {
    dims: ['pathway', 'step', 'isotope'],
    unit: '1',
    description: 'The coherence orders after each step, the strongest pathway first',
    optional: true,
  },
  pathwayAmplitude: {
    dims: ['pathway'],
    unit: '1',
    description: 'The largest magnitude of its signal, after the phase cycle and the gradients',
    optional: true,
  },
} as const;

export async function pathwayReport(
  experiment: Experiment,
  context: Pick<TaskContext, 'reduce'>,
): Promise<Dataset<typeof PATHWAY_OUTPUTS>> {
  const { channels, sequence, cycle, acquisition, indirect } = experiment;
  if (!experiment.pathways) return {};
  const [count, points] = [
    Math.min(INDIRECT_SAMPLES, indirect?.points ?? 1),
    Math.min(DIRECT_SAMPLES, acquisition.points),
  ];
  // Only the rows as written: the others of a mode pass the same pathways, or their mirror images.
  const sparse: Experiment = {
    ...experiment,
    cycle: { ...cycle, mode: 'magnitude', increment: cycle.increment * Math.floor((indirect?.points ?? 1) / count) },
    acquisition: { ...acquisition, points, dwell: acquisition.dwell * Math.floor(acquisition.points / points) },
  };
  const units = unitsOf(sparse, count, true);
  const sums = await context.reduce(
    signals,
    units,
    (all, found, index) => {
      for (const { orders, values } of found) {
        const sum = memo(all, orders.join(), () => ({ orders, values: new Float64Array(2 * count * points) }));
        addTo(sum.values, 2 * units[index].first * points, values);
      }
      return all;
    },
    new Map<string, { orders: readonly number[]; values: Float64Array }>(),
  );
  const ranked = [...sums.values()]
    .map(({ orders, values }) => ({
      orders,
      amplitude: values.reduce((most, re, i) => (i % 2 ? most : Math.max(most, Math.hypot(re, values[i + 1]))), 0),
    }))
    .sort((a, b) => b.amplitude - a.amplitude);
  const shown = ranked.filter(({ amplitude }) => amplitude > Math.max(1e-10, WEAKEST * ranked[0].amplitude));
  return {
    isotope: { values: channels.map((_, i) => i), labels: channels.map(({ name }) => name) },
    pathwayOrder: {
      values: shown.flatMap(({ orders }) => orders),
      shape: [shown.length, sequence.length, channels.length],
    },
    pathwayAmplitude: shown.map(({ amplitude }) => amplitude),
  };
}

import { below, defineTask, JobError, type PrepareContext, type Vocabulary } from '@spindrift/core';
import { readMuonRun } from '@spindrift/formats';
import { z } from 'zod';
import { histogramOf, reduce, settle, type NamedRun } from '../reduction.js';
import { columns, DAT } from './columns.js';

const PATH = ['experiment', 'data'];

function dataSchema(words: Vocabulary) {
  const detectors = z.array(z.int().min(1)).min(1).readonly().optional();
  const range = z.array(z.int()).length(2).readonly();
  return z.strictObject({
    file: z
      .union([z.string(), z.array(z.string()).min(1).max(1000).readonly()], {
        error: 'expected a file, or a list of files',
      })
      .describe('PSI .bin or .mdu, or ISIS NeXus 1 or 2; a list is summed after aligning t0'),
    forward: detectors.describe("Detectors, from 1; the file's group 1 if left out"),
    backward: detectors.describe("Detectors, from 1; the file's group 2 if left out"),
    alpha: z.number().positive().default(1).describe('The efficiency ratio F/B'),
    t0: z
      .array(z.int().min(0))
      .readonly()
      .optional()
      .describe("One bin, from 0, for each detector; the file's if left out"),
    bins: range.optional().describe('The first and last bin, counted from t0; the good bins if left out'),
    pack: z.int().min(1).default(1).describe('Bins summed for each point'),
    background: z
      .strictObject({ forward: range, backward: range })
      .optional()
      .describe('Ranges of raw bins whose mean is subtracted'),
    deadTime: z
      .union([z.enum(['file', 'none']), words.axis('time', 'non-negative')], {
        error: 'expected file, none, or one time for each detector, as in "5 6 ns"',
      })
      .default('file')
      .describe('file, none, or one time for each detector'),
    period: z.int().min(1).default(1).describe('Of a run with several, from 1'),
  });
}

async function readRun(path: string, { readFile, warn }: PrepareContext): Promise<NamedRun> {
  const bytes = await readFile(path);
  try {
    return { ...(await readMuonRun(bytes, (message) => warn(`${path}: ${message}`))), path };
  } catch (error) {
    throw error instanceof JobError ? new JobError([], `${path}: ${error.reason}`) : error;
  }
}

export const asymmetry = defineTask({
  summary: 'The asymmetry of a run, from its raw histograms',
  input: (words) => z.strictObject({ experiment: z.strictObject({ data: dataSchema(words) }) }),
  outputs: {
    time: { dims: ['time'], unit: 'us', description: 'The mean of the bin centres of each point' },
    asymmetry: { dims: ['time'], unit: '1', description: '(F − αB)/(F + αB), with its counting error' },
    detector: { dims: ['detector'], unit: '1', description: 'As the file numbers them' },
    totalCounts: { dims: ['detector'], unit: '1', description: 'Raw counts in every bin of the period' },
    t0: { dims: ['detector'], unit: '1', description: 'The bin of time zero, in the first file' },
    group: { dims: ['group'], unit: '1', description: 'Forward and backward' },
    background: { dims: ['group'], unit: '1', description: 'Counts in a raw bin' },
    binWidth: { dims: [], unit: 'ns', description: 'Of a raw bin' },
    temperature: { dims: [], unit: 'K', description: 'The set point in the header', mayBeMissing: true },
    field: { dims: [], unit: 'mT', description: 'The set point in the header', mayBeMissing: true },
  },
  plots: [{ kind: 'lines', x: 'time', y: ['asymmetry'] }],
  attachments: DAT,
  example: { experiment: { data: { file: 'run.bin', forward: [2], backward: [1], pack: 10 } } },

  prepare: ({ experiment: { data } }, context) =>
    below(PATH, async () => {
      const runs: NamedRun[] = [];
      for (const path of [data.file].flat()) runs.push(await below(['file'], () => readRun(path, context)));
      const settled = settle(runs, data);
      for (const key of ['forward', 'backward', 'bins'] as const)
        if (!data[key]) context.chose([...PATH, key], settled[key]);
      return settled;
    }),

  estimate({ runs }) {
    const counts = runs.reduce((sum, run) => sum + run.counts.length, 0);
    return { bytes: 16 * counts, operations: 10 * counts, advice: 'sum fewer files' };
  },

  run(settled, context) {
    const { times, values, error, background, dropped } = below(PATH, () => reduce(settled));
    if (dropped > 0)
      context.warn(`dropped ${dropped} point(s) with F + αB ≤ 0; pack more bins, or end experiment.data.bins sooner`);
    const { runs, period } = settled;
    const [{ detectors, t0, binWidth, temperature = NaN, field = NaN }] = runs;
    const time = times.map((t) => 1e6 * t);
    const detector = Array.from({ length: detectors }, (_, i) => i + 1);
    context.attach('.dat', () => columns(time, values, error));
    return Promise.resolve({
      time,
      asymmetry: { values, error },
      detector,
      totalCounts: detector.map((number) =>
        runs.reduce((all, run) => histogramOf(run, period, number).reduce((sum, count) => sum + count, all), 0),
      ),
      t0: settled.t0 ?? t0,
      group: { values: [1, 2], labels: ['forward', 'backward'] },
      background,
      binWidth: 1e9 * binWidth,
      temperature,
      field,
    });
  },
});

import { JobError, parseOrExplain, type Fit, type JobPath } from '@spindrift/core';
import { listOf, startsWith } from '../study/paths.js';
import { fitSchema, type DataSettings, type FitSettings } from '../study/schema.js';

/** The `fit.…` variables that are not parameters. */
const RESERVED = ['correlation', 'chiSquare', 'degreesOfFreedom', 'minima', 'minimaObjective', 'evaluations', 'aic'];

/** The `fit` block with its defaults: `data` is a list, and all sets and parameters have names. */
export function readSettings(written: unknown): FitSettings {
  const parsed = parseOrExplain(fitSchema, written, ['fit']);
  const data = listOf(parsed.data).map((set, i) => ({ ...set, name: set.name ?? `data${i}` }));
  const vary = parsed.vary.map((entry, i) => ({ ...entry, name: entry.name ?? `p${i + 1}` }));
  for (const [key, list] of Object.entries({ data, vary })) {
    for (const [i, { name }] of list.entries()) {
      if (list.findIndex((other) => other.name === name) < i)
        throw new JobError(['fit', key, i, 'name'], `two entries are named ${name}`);
      if (key === 'vary' && RESERVED.includes(name))
        throw new JobError(['fit', key, i, 'name'], `fit.${name} is already a variable; choose another name`);
    }
  }
  data.forEach((set, i) => checkSet(set, ['fit', 'data', i]));
  return { ...parsed, data, vary };
}

function checkSet(set: DataSettings, path: JobPath): void {
  const sources = (['file', 'values', 'from'] as const).filter((key) => set[key] !== undefined);
  if (sources.length !== 1)
    throw new JobError([...path, ...sources.slice(1, 2)], 'a data set has exactly one of file, values and from');
  if (set.columns && sources[0] !== 'file') throw new JobError([...path, 'columns'], 'goes with "file" only');
  if (set.at && sources[0] !== 'values') throw new JobError([...path, 'at'], 'goes with "values" only');
  if (set.likelihood !== 'binomial') return;
  if (sources[0] === 'values') throw new JobError([...path, 'values'], 'binomial data are a file of events and trials');
  const excess = (['scale', 'baseline', 'sigma', 'transform'] as const).find((key) => (set[key] ?? false) !== false);
  if (excess) throw new JobError([...path, excess], 'does not go with the binomial likelihood');
}

/** A path in the job as the user wrote it, where one data set need not stand in a list. */
export function pathAsWritten(path: JobPath, written: Fit | undefined): JobPath {
  return !Array.isArray(written?.data) && startsWith(path, ['fit', 'data', 0]) ? path.toSpliced(2, 1) : path;
}

export function asWritten(error: unknown, written: Fit | undefined): unknown {
  return error instanceof JobError ? new JobError(pathAsWritten(error.path, written), error.reason) : error;
}

import { below, JobError, type JobPath, type PrepareContext } from '@spindrift/core';
import type { LabelTracker } from './coordinates.js';
import type { TrajectoryKeys } from './keys.js';
import type { Recording, Run } from './run.js';
import { tableRecording } from './table.js';

type Context = Pick<PrepareContext, 'readFile' | 'readData' | 'warn'>;
type Reading = { readonly recordings: readonly Recording[]; readonly warnings: readonly string[] };

/** All jobs of one fit or sweep share their `readFile`, and so what it has read. */
const readings = new WeakMap<Context['readFile'], { key: string; reading: Promise<Reading> }[]>();
const MOST_KEPT = 8;

async function read(keys: TrajectoryKeys, files: readonly string[], path: JobPath, context: Context): Promise<Reading> {
  // Solvers that never read a file need not load the readers.
  const [{ holdsCoordinates }, coordinates] = await Promise.all([
    import('@spindrift/formats/trajectories'),
    import('./coordinates.js'),
  ]);
  const warnings: string[] = [];
  const own = { readFile: context.readFile, warn: (message: string): void => void warnings.push(message) };
  const recordings: Recording[] = [];
  let tracker: LabelTracker | undefined;
  for (const file of files) {
    const reader = holdsCoordinates(file) && (tracker ??= await coordinates.LabelTracker.of(keys, file, path, own));
    const recording = async (): Promise<Recording> => {
      if (reader) return reader.read(file, own);
      const table = await context.readData(file);
      warnings.push(...table.warnings);
      return tableRecording(file, table.variables);
    };
    recordings.push(await below([...path, 'file'], recording));
  }
  return { recordings, warnings };
}

/** Times are often floats, or rounded in a table, so the step is taken from the ends, to six digits. */
function intervalOf({ times }: Recording, file: string, path: JobPath): number {
  const last = times.length - 1;
  if (last < 1) throw new JobError([...path, 'frameInterval'], `is missing, and ${file} gives no time between frames`);
  const interval = (times[last] - times[0]) / last;
  const slack = 0.05 * interval + 2e-7 * Math.max(Math.abs(times[0]), Math.abs(times[last]));
  const steps = times.subarray(1).map((time, i) => Math.abs(time - times[i] - interval));
  const worst = steps.reduce((best, step, i) => (step > steps[best] ? i : best), 0);
  if (interval > 0 && steps[worst] <= slack) return Number(interval.toPrecision(6));
  const [before, after] = [times[worst], times[worst + 1]].map((time) => Number((1e12 * time).toPrecision(7)));
  const remedy = 'list separate runs as separate files, or give frameInterval';
  throw new JobError(
    [...path, 'file'],
    `${file}: frame times are uneven: frame ${worst + 1} is at ${after} ps, after ${before} ps; ${remedy}`,
  );
}

/** The runs that the keys name. They have one interval and one set of dihedral angles. Their arrays are shared. */
export async function readRuns(keys: TrajectoryKeys, path: JobPath, context: Context): Promise<Run[]> {
  const { topology, label, align, frameInterval, timeScale } = keys;
  const files = typeof keys.file === 'string' ? [keys.file] : keys.file;
  const key = JSON.stringify([files, topology, label, align]);
  const kept = readings.get(context.readFile) ?? [];
  let entry = kept.find((other) => other.key === key);
  if (!entry) {
    entry = { key, reading: read(keys, files, path, context) };
    readings.set(context.readFile, [entry, ...kept].slice(0, MOST_KEPT));
  }
  const { recordings, warnings } = await entry.reading;
  warnings.forEach((warning) => context.warn(warning));

  const intervals = recordings.map((recording, i) => frameInterval ?? intervalOf(recording, files[i], path));
  return recordings.map(({ frames, dihedrals, angleCount }, i) => {
    if (Math.abs(intervals[i] / intervals[0] - 1) > 1e-3 || angleCount !== recordings[0].angleCount)
      throw new JobError(
        [...path, 'file', i],
        `${files[i]} differs from ${files[0]} in its time between frames or its dihedral angles`,
      );
    return { interval: timeScale * intervals[0], frames, dihedrals, angleCount };
  });
}

/** Changes to a job as plain data. Data and ticks are kept in its `fit`, so that the command line does the same with it. */
import { isRecord, resolvePath, withValue, type Fit, type FitData, type Job, type JobPath } from '@spindrift/core';
import type { BestPoint } from '@spindrift/scheduler';
import type { Knob } from './knobs.js';

type Varied = Fit['vary'][number];

export const hasData = (job: Job): boolean => isRecord(job.fit) && job.fit.data !== undefined;
export const variedOf = (job: Job): Varied[] =>
  (Array.isArray(job.fit?.vary) ? job.fit.vary.filter(isRecord) : []) as Varied[];

/** `filled` has the defaults: a part of one that the job leaves out brings the rest with it. */
export function withNumber(job: Job, filled: unknown, place: JobPath, written: string): Job {
  const at = (root: unknown, path: JobPath): unknown =>
    path.reduce(
      (node, key) => (typeof node === 'object' ? (node as Record<string, unknown> | null)?.[key] : undefined),
      root,
    );
  const depth = place.findIndex((_, k) => k > 0 && at(job, place.slice(0, k + 1)) === undefined);
  const missing = place.slice(0, depth + 1);
  const base = depth < 0 || at(filled, missing) === undefined ? job : withValue(job, missing, at(filled, missing));
  return withValue(base, place, Number.isFinite(Number(written)) ? Number(written) : written) as Job;
}

function placesOf(job: Job, { path }: Varied): JobPath[] {
  return [path].flat().flatMap((own) => {
    try {
      return resolvePath(job, own);
    } catch {
      // Fit says what is wrong with it.
      return [];
    }
  });
}

/** The keys of each varied number, joined. */
export const variedPlaces = (job: Job): Set<string> =>
  new Set(variedOf(job).flatMap((entry) => placesOf(job, entry).map((place) => place.join())));

export function withVaried(job: Job, knob: Knob, isVaried: boolean): Job {
  const vary = variedOf(job).filter(
    (entry) => !placesOf(job, entry).some((place) => place.join() === knob.place.join()),
  );
  const stem = knob.label.replace(/[^\p{L}\p{N}]/gu, '');
  const isTaken = (name: string): boolean => vary.some((entry) => entry.name === name);
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}_${count}`;
  return withValue(job, ['fit', 'vary'], isVaried ? [...vary, { name, path: knob.path }] : vary) as Job;
}

/** A single earlier set is replaced. */
export function withData(job: Job, set: FitData): Job {
  const data: unknown = Array.isArray(job.fit?.data) ? [...(job.fit.data as unknown[]), set] : set;
  return { ...job, fit: { ...job.fit, data, vary: variedOf(job) } as Fit };
}

/** The job against its data as it stands, with nothing varied but scales and baselines. */
export function asItStands(job: Job): Job {
  if (!isRecord(job.fit) || !hasData(job)) return job;
  const searching = ['tie', 'method', 'uncertainty', 'samples', 'seed', 'maxEvaluations'];
  const kept = Object.entries(job.fit).filter(([key]) => !searching.includes(key));
  return { ...job, fit: { ...Object.fromEntries(kept), data: job.fit.data, vary: [] } };
}

export function atBestPoint(job: Job, filled: unknown, { parameters }: BestPoint): Job {
  return variedOf(job).reduce((changed, entry, index) => {
    const { value, unit } = parameters[index];
    const written = `${Number(value.toPrecision(6))} ${unit === '1' ? '' : unit}`.trim();
    return placesOf(job, entry).reduce((own, place) => withNumber(own, filled, place, written), changed);
  }, job);
}

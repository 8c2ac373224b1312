/** The jobs of a fit, with the places where its values go. */
import { isRecord, JobError, withValue, type Job, type JobPath } from '@spindrift/core';
import type { Written } from '../study/amount.js';
import { startsWith, valueAt } from '../study/paths.js';
import type { DataSettings } from '../study/schema.js';
import { jobOfSet, type PosedSet } from './set-job.js';
import type { Target } from './variation.js';

export interface Template {
  readonly job: Job;
  /** `target` is an index into the values. */
  readonly slots: readonly { readonly path: JobPath; readonly target: number }[];
}

export function jobOf({ job, slots }: Template, values: readonly Written[]): Job {
  return slots.reduce((filled, { path, target }) => withValue(filled, path, values[target]) as Job, job);
}

/** `locate` gives the path in this job for one in the whole, or nothing if that does not reach it. */
export function templateOf(
  job: Job,
  targets: readonly Target[],
  locate: (path: JobPath) => JobPath | undefined,
): Template {
  const slots = targets.flatMap(({ paths }, target) =>
    paths.flatMap((whole) => {
      const path = locate(whole);
      return path ? [{ path, target, isOwn: whole[0] === 'fit' }] : [];
    }),
  );
  // A set's own values come last, and so stand.
  return {
    job,
    slots: slots.sort((a, b) => Number(a.isOwn) - Number(b.isOwn)).map(({ path, target }) => ({ path, target })),
  };
}

export function templateOfSet(
  main: Job,
  settings: DataSettings,
  index: number,
  set: PosedSet,
  targets: readonly Target[],
): Template {
  const prefix = ['fit', 'data', index];
  const replaced = [...set.foreign, ...Object.keys(set.axes).map((key) => ['experiment', key])];
  const isOverridden = (path: JobPath): boolean =>
    path.some((_, i) => {
      const own = valueAt(settings, path.slice(0, i + 1));
      return own !== undefined && !isRecord(own);
    });
  return templateOf(jobOfSet(main, settings, set), targets, (path) => {
    if (path[0] === 'fit') return startsWith(path, prefix) && path[3] !== 'from' ? path.slice(3) : undefined;
    return isOverridden(path) || replaced.some((start) => startsWith(path, start)) ? undefined : path;
  });
}

/** One job for each component, since signals add. */
export function componentsOf({ job, slots }: Template, path: JobPath): Template[] {
  const list = ['system', 'components'];
  const components = valueAt(job, list);
  if (!Array.isArray(components)) throw new JobError(path, '"each" needs system.components; for one factor say true');
  return components.map((component, c) => ({
    job: withValue(job, list, [component]) as Job,
    slots: slots.flatMap((slot) => {
      if (!startsWith(slot.path, list)) return [slot];
      return slot.path[2] === c ? [{ ...slot, path: slot.path.with(2, 0) }] : [];
    }),
  }));
}

/** Makes every varied or tied number stand in the job itself, and puts the fitted values there. */
import { withValue, type Job, type JobPath, type Provenance } from '@spindrift/core';
import type { Written } from '../study/amount.js';
import { firstGap, listOf, merged, startsWith, valueAt, withDefaultAt } from '../study/paths.js';
import type { FitSettings } from '../study/schema.js';
import { pathAsWritten } from './settings.js';
import type { Place, Target } from './variation.js';

export type FitJob = Omit<Job, 'fit'> & { readonly fit: FitSettings };

/**
 * Writes out the defaults that paths lead into. A set whose path leads into a list of the main job gets its own copy
 * of that list, and what is varied in the main list is then varied in the copy too.
 */
export function withTargetsWritten(
  job: FitJob,
  given: readonly Target[],
  placeOf: (path: JobPath) => Place,
): { job: FitJob; targets: Target[] } {
  const targets = given.map(({ origin, paths }) => ({ origin, paths: [...paths] }));
  const all = given.flatMap(({ paths }) => paths);
  for (const path of all) {
    const { prefix, job: filled } = placeOf(path);
    const own = path.slice(prefix.length);
    const keys = valueAt(job, prefix);
    if (prefix.length !== 3) {
      job = withValue(job, prefix, withDefaultAt(keys, filled, own)) as FitJob;
      continue;
    }
    const list = own.slice(
      0,
      [...own, 0].findIndex((key) => typeof key === 'number'),
    );
    const copied = [firstGap(merged(job, keys), own) ?? list, list].sort((a, b) => a.length - b.length)[0];
    if (valueAt(keys, copied) === undefined && copied.length < own.length) {
      const value = valueAt(filled, copied);
      if (value !== undefined) job = withValue(job, [...prefix, ...copied], value) as FitJob;
      for (const { origin, paths } of targets) {
        const added = paths.filter((other) => startsWith(other, copied)).map((other) => [...prefix, ...other]);
        const fresh = added.filter((other) => !all.some((taken) => startsWith(taken, other)));
        if (fresh.length === 0) continue;
        paths.push(...fresh);
        const texts = listOf(valueAt(job, [...origin, 'path']) as string[]);
        job = withValue(job, [...origin, 'path'], [...texts, ...fresh.map((other) => other.join('.'))]) as FitJob;
      }
    } else
      job = withValue(
        job,
        prefix,
        valueAt(keys, copied) === undefined ? keys : withDefaultAt(keys, filled, own),
      ) as FitJob;
  }
  return { job, targets };
}

export function withValues<T>(job: T, targets: readonly Target[], values: readonly Written[]): T {
  return targets.reduce(
    (outer, { paths }, i) => paths.reduce((inner, path) => withValue(inner, path, values[i]) as T, outer),
    job,
  );
}

/** The changes that give the job as it was written these values, to twelve digits. */
export function changesOf(
  written: Job,
  job: FitJob,
  targets: readonly Target[],
  values: readonly Written[],
): NonNullable<Provenance['fitted']> {
  const round = (number: number | string): number => Number(Number(number).toPrecision(12));
  const rounded = values.map((value) =>
    typeof value === 'number' ? round(value) : value.replace(/^\S+/, (number) => String(round(number))),
  );
  const fitted = withValues(job, targets, rounded);
  const grown = targets
    .map(({ origin }) => [...origin, 'path'])
    .filter((path) => String(valueAt(written, path)) !== String(valueAt(job, path)));
  const changes = new Map<string, { path: JobPath; value: unknown }>();
  for (const path of [...targets.flatMap(({ paths }) => paths), ...grown]) {
    const isLeaf = (_: unknown, i: number): boolean =>
      typeof valueAt(written, pathAsWritten(path.slice(0, i + 1), written.fit)) !== 'object';
    const leaf = path.slice(0, path.findIndex(isLeaf) + 1 || undefined);
    changes.set(leaf.join('.'), { path: pathAsWritten(leaf, written.fit), value: valueAt(fitted, leaf) });
  }
  return [...changes.values()];
}

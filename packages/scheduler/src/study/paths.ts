/** The numbers of a job that `vary`, `tie` and `sweep` name. */
import { isRecord, JobError, quoted, resolvePath, splitQuantity, withValue, type JobPath } from '@spindrift/core';
import { write } from './amount.js';

export function listOf<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? (value as readonly T[]) : [value as T];
}

export function startsWith(path: JobPath, start: JobPath): boolean {
  return start.length <= path.length && start.every((key, i) => key === path[i]);
}

/** What stands at a path. One number of a string of several comes with their unit. */
export function valueAt(root: unknown, path: JobPath): unknown {
  return path.reduce((value: unknown, key) => {
    if (typeof value === 'string' && typeof key === 'number') {
      const { numbers, unit } = splitQuantity(value);
      return key < numbers.length ? write({ value: numbers[key], unit }) : undefined;
    }
    const holds = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    return holds ? (value as Record<string | number, unknown>)[key] : undefined;
  }, root);
}

/** Where the dotted paths lead in a job whose `fit.data` is a list. A refusal points to `origin`. */
export function resolvePaths(job: unknown, paths: string | readonly string[], origin: JobPath): JobPath[] {
  const data = valueAt(job, ['fit', 'data']) as readonly { name: string }[] | undefined;
  return listOf(paths).flatMap((path) => {
    const [, key] = /^fit\.data\.([^.]+)/.exec(path) ?? [];
    // The one set need not be named.
    const skipsSet = data?.length === 1 && key !== data[0].name && /^(from|file|system|experiment|options)$/.test(key);
    try {
      const found = resolvePath(job, skipsSet ? path.replace('fit.data.', 'fit.data.0.') : path);
      if (found.length === 0) throw new JobError([], 'the list is empty');
      return found;
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      throw new JobError(origin, `${quoted(path)} does not exist: ${error.message}`);
    }
  });
}

/** The start of `path` that `job` leaves out, below `system`, `experiment` or `options`; nothing if it has it all. */
export function firstGap(job: unknown, path: JobPath): JobPath | undefined {
  const length = path.findIndex((_, i) => i > 0 && valueAt(job, path.slice(0, i + 1)) === undefined) + 1;
  return length > 0 ? path.slice(0, length) : undefined;
}

/** Writes out the default that a path leads into, so that one number of it can be set. */
export function withDefaultAt<T>(job: T, filled: unknown, path: JobPath): T {
  const gap = firstGap(job, path);
  const value = gap && valueAt(filled, gap);
  return gap && value !== undefined ? (withValue(job, gap, value) as T) : job;
}

/** Keys are merged at every depth; lists and values replace. */
export function merged(base: unknown, over: unknown): unknown {
  if (!isRecord(base) || !isRecord(over)) return over ?? base;
  const keys = new Set([...Object.keys(base), ...Object.keys(over)]);
  return Object.fromEntries([...keys].map((key) => [key, merged(valueAt(base, [key]), valueAt(over, [key]))]));
}

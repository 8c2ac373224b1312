import { JobError, type JobPath } from './error.js';

/** A job as a file holds it: plain data, not yet validated. */
export interface Job {
  solver: string;
  task: string;
  system?: object;
  experiment?: object;
  options?: object;
}

const DEEPEST = 32;
const MOST_VALUES = 20_000_000;

/** A deep copy as plain data. A key without a value (`options:` alone on its line) counts as left out. */
export function plainCopy(job: unknown): unknown {
  let values = 0;
  const copy = (value: unknown, path: JobPath): unknown => {
    if (++values > MOST_VALUES) throw new JobError(path.slice(0, 2), `a job may hold at most ${MOST_VALUES} values`);
    if (typeof value !== 'object' || value === null) return value;
    if (path.length > DEEPEST) throw new JobError(path.slice(0, 2), `is nested more than ${DEEPEST} levels deep`);
    if ('to2DArray' in value && typeof value.to2DArray === 'function') return (value.to2DArray as () => unknown)();
    if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      return Array.from(value as ArrayLike<unknown>, (entry, i) => copy(entry, [...path, i]));
    }
    if (Object.hasOwn(value, '__proto__')) throw new JobError([...path, '__proto__'], 'unknown key');
    const entries = Object.entries(value).filter(([, entry]) => entry !== undefined && entry !== null);
    return Object.fromEntries(entries.map(([key, entry]) => [key, copy(entry, [...path, key])]));
  };
  return copy(job, []);
}

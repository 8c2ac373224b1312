import { JobError } from './error.js';
import type { Fit, Sweep } from './study.js';

/** A job as a file holds it: plain data, not yet validated. */
export interface Job {
  solver: string;
  task: string;
  system?: object;
  experiment?: object;
  options?: object;
  fit?: Fit;
  sweep?: readonly Sweep[];
}

/** A function is for the few keys whose schema takes one from a program; any other refuses it. */
const PRIMITIVES = ['string', 'number', 'boolean', 'function'];
const DEEPEST = 32;
const MOST_VALUES = 2_000_000;

/**
 * A deep copy as plain data. A key that is `undefined` is left out. One that is `null`, as `options:` alone on its
 * line is, becomes `undefined` and is reported to `onEmptyKey`, so that its spelling can still be checked.
 */
export function plainCopy(job: unknown, onEmptyKey?: () => void): unknown {
  let values = 0;
  const path: (string | number)[] = [];
  const copyAt = (key: string | number, value: unknown): unknown => {
    path.push(key);
    const copied = copy(value);
    path.pop();
    return copied;
  };
  const copy = (value: unknown): unknown => {
    if (++values > MOST_VALUES) throw new JobError(path.slice(0, 2), `a job may hold at most ${MOST_VALUES} values`);
    if (value === null || value === undefined || PRIMITIVES.includes(typeof value)) return value;
    if (path.length > DEEPEST) throw new JobError(path.slice(0, 2), `is nested more than ${DEEPEST} levels deep`);
    if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
      const list = value as ArrayLike<unknown>;
      const entries: unknown[] = [];
      for (let i = 0; i < list.length; i++) entries.push(copyAt(i, list[i]));
      return entries;
    }
    const type = Object.prototype.toString.call(value).slice('[object '.length, -1);
    if (type !== 'Object') throw new JobError(path, `a job holds only plain data, but this is a ${type}`);
    const record = value as Record<string, unknown>;
    if (typeof record.to2DArray === 'function') return copy((record as { to2DArray(): unknown }).to2DArray());
    const copied: Record<string, unknown> = {};
    for (const key of Object.keys(record)) {
      if (key === '__proto__') throw new JobError([...path, key], 'unknown key');
      if (record[key] === null) onEmptyKey?.();
      if (record[key] !== undefined) copied[key] = copyAt(key, record[key] ?? undefined);
    }
    return copied;
  };
  return copy(job);
}

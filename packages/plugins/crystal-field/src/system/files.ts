import { below, type ReadFile } from '@spindrift/core';

const known = new WeakMap<ReadFile, Map<string, Promise<unknown>>>();

/** The jobs of a fit or a sweep share their `readFile`, and so read each file once. A refusal names the key `file`. */
export function readOnce<T>(readFile: ReadFile, key: string, read: () => Promise<T>): Promise<T> {
  const files = known.get(readFile) ?? new Map<string, Promise<unknown>>();
  known.set(readFile, files);
  if (!files.has(key)) files.set(key, read());
  return below(['file'], () => files.get(key) as Promise<T>);
}

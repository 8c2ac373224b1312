/** The files that a job names, which by convention stand under a key `file`, `files`, `…File` or `topology`. */
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { JobPath } from '@spindrift/core';

/** Keys that are named after what their file holds. Some also take a value, so a name must have an ending. */
const BY_CONTENT = ['geometry', 'fcidump', 'parameters', 'partition', 'matrix', 'par', 'var', 'int', 'lin'];

export function filesOf(value: unknown, path: JobPath = []): { path: JobPath; file: string }[] {
  if (typeof value === 'string') {
    const key = path.findLast((step) => typeof step === 'string') ?? '';
    return /(^f|F)iles?$|^topology$/.test(key) || (BY_CONTENT.includes(key) && /^.*\S\.[a-z]\w*$/i.test(value))
      ? [{ path, file: value }]
      : [];
  }
  if (typeof value !== 'object' || value === null) return [];
  // A sweep over such a key holds the files in its values.
  if (path[0] === 'sweep' && 'values' in value && 'path' in value && /(\.f|F)ile$/.test(String(value.path)))
    return filesOf(value.values, ['file']).map((found) => ({
      ...found,
      path: [...path, 'values', ...found.path.slice(1)],
    }));
  const entries: [string | number, unknown][] = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
  return entries.flatMap(([key, entry]) => (typeof entry === 'number' ? [] : filesOf(entry, [...path, key])));
}

/** A path that starts in the folder `from`, as seen from the folder `to`. */
export function rebased(file: string, from: string, to: string): string {
  if (isAbsolute(file) || resolve(from) === resolve(to)) return file;
  return relative(to, resolve(from, file)).replaceAll(sep, '/');
}

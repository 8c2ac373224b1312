import { splitQuantity } from '../units/quantity.js';
import { JobError, quoted, suggest, type JobPath } from './error.js';
import { below, isRecord } from './shapes.js';

/**
 * Where a dotted path leads: keys, list entries by index or by `name`, `*` for every entry, and a last index into a
 * string of several numbers. Where a key holds a dot, the longest key that exists wins. Keys need not exist yet.
 */
export function resolvePath(job: unknown, path: string): JobPath[] {
  const walk = (value: unknown, words: string[], done: JobPath): JobPath[] => {
    if (words.length === 0) return [done];
    // A word such as `powder` may give way to keys.
    if (typeof value === 'string' && !/^(\d+|\*)$/.test(words[0])) value = undefined;
    if (Array.isArray(value) || typeof value === 'string') {
      const list = value;
      const entries: unknown[] = typeof list === 'string' ? below(done, () => splitQuantity(list).numbers) : list;
      const [word, ...rest] = words;
      if (word === '*') return entries.flatMap((entry, i) => walk(entry, rest, [...done, i]));
      const names = entries.map((entry) =>
        isRecord(entry) && typeof entry.name === 'string' ? entry.name : undefined,
      );
      const index = names.includes(word) ? names.indexOf(word) : /^\d+$/.test(word) ? Number(word) : Infinity;
      if (index < entries.length) return walk(entries[index], rest, [...done, index]);
      throw new JobError(
        done,
        `has no entry ${quoted(word)}; ${suggest(
          word,
          names.slice(0, 20).map((name, i) => name ?? String(i)),
        )}`,
      );
    }
    if (value !== undefined && value !== null && !isRecord(value))
      throw new JobError(done, `is ${quoted(value)}, which has no part ${quoted(words[0])}`);
    const record = value ?? {};
    let length = words.length;
    while (length > 1 && !Object.hasOwn(record, words.slice(0, length).join('.'))) length--;
    const key = words.slice(0, length).join('.');
    if (key === '' || key === '__proto__') throw new JobError(done, `${quoted(path)} is not a path`);
    return walk(Object.hasOwn(record, key) ? record[key] : undefined, words.slice(length), [...done, key]);
  };
  return walk(job, path.split('.'), []);
}

/** A copy of `root` with another value at `path`. One number of `"20 20 100 MHz"` may be given in any unit. */
export function withValue(root: unknown, path: JobPath, value: unknown): unknown {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  if (typeof root === 'string' && typeof key === 'number') {
    const { numbers, unit } = splitQuantity(root);
    const part = typeof value === 'string' ? splitQuantity(value) : undefined;
    if (part?.numbers.length === 1 && part.unit === unit)
      return `${numbers.with(Number(key), part.numbers[0]).join(' ')} ${unit}`.trim();
    return numbers.map((number, i) => (i === key ? value : unit === '' ? number : `${number} ${unit}`));
  }
  if (Array.isArray(root)) return root.with(Number(key), withValue(root[Number(key)], rest, value));
  const record = isRecord(root) ? root : {};
  return { ...record, [key]: withValue(Object.hasOwn(record, key) ? record[key] : undefined, rest, value) };
}

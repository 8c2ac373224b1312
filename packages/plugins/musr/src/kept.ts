/** Keeps the static functions of clusters through one fit or sweep, whose jobs all get the same `readFile`. */
import type { PrepareContext } from '@spindrift/core';

const MOST_BYTES = 1e8;
const MOST_ENTRIES = 4096;

interface Entry {
  readonly value: Promise<unknown>;
  bytes: number;
}

const studies = new WeakMap<object, Map<string, Entry>>();

/** `key` must determine the value. The entries that were used longest ago go first. */
export function kept<T extends { readonly bytes: number }>(
  { readFile }: Pick<PrepareContext, 'readFile'>,
  key: string,
  make: () => Promise<T>,
): Promise<T> {
  const entries = studies.get(readFile) ?? new Map<string, Entry>();
  studies.set(readFile, entries);
  const known = entries.get(key);
  entries.delete(key);
  const entry = known ?? { value: make(), bytes: 0 };
  entries.set(key, entry);
  const value = entry.value as Promise<T>;
  if (known) return value;
  const trim = ({ bytes }: T): void => {
    entry.bytes = bytes + 2 * key.length;
    let total = 0;
    for (const other of entries.values()) total += other.bytes;
    for (const [oldest, other] of entries) {
      if ((total <= MOST_BYTES && entries.size <= MOST_ENTRIES) || other === entry) break;
      entries.delete(oldest);
      total -= other.bytes;
    }
  };
  value.then(trim, () => entries.delete(key));
  return value;
}

/** Keeps the most recently used tables, up to a total weight. Only for values that their key determines. */
export function memoized<T>(capacity: number, weigh: (value: T) => number): (key: string, make: () => T) => T {
  const kept = new Map<string, T>();
  let total = 0;
  return (key, make) => {
    let value = kept.get(key);
    if (value === undefined) total += weigh((value = make()));
    kept.delete(key);
    kept.set(key, value);
    for (const [oldest, entry] of kept) {
      if (total <= capacity) break;
      kept.delete(oldest);
      total -= weigh(entry);
    }
    return value;
  };
}

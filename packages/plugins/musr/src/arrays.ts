export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size > most) most = size;
    else if (Number.isNaN(size)) return NaN;
  }
  return most;
}

/** The largest difference between two lists of channels. */
export function apart(a: readonly Float64Array[], b: readonly Float64Array[]): number {
  return largest(a.map((channel, c) => largest(added(channel, -1, b[c]))));
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = factor * values[i];
  return result;
}

/** a + factor·b */
export function added(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + factor * b[i];
  return result;
}

/** Whether plain data are equal throughout. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (a instanceof Float64Array)
    return b instanceof Float64Array && a.length === b.length && a.every((x, i) => x === b[i]);
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, x]) => same(x, (b as Record<string, unknown>)[key]))
  );
}

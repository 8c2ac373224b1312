/** Arrays of unequal length count as continued by zeros, as a Fourier series is. */

/** sum + factor·term, in place of `sum` if that is long enough. */
export function accumulate(sum: Float64Array, factor: number, term: Float64Array): Float64Array {
  const all = sum.length >= term.length ? sum : resized(sum, term.length);
  for (let i = 0; i < term.length; i++) all[i] += factor * term[i];
  return all;
}

export function resized(values: Float64Array, length: number): Float64Array {
  const copy = new Float64Array(length);
  copy.set(values.subarray(0, length));
  return copy;
}

export const difference = (a: Float64Array, b: Float64Array): Float64Array => accumulate(a.slice(), -1, b);

export const total = (terms: readonly Float64Array[]): Float64Array =>
  terms.reduce((sum, term) => accumulate(sum, 1, term), new Float64Array(0));

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The largest magnitude; NaN if there is one. */
export function peak(values: ArrayLike<number>): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

export const counting = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** Remembers a table that depends on a few whole numbers. */
export function remembered<Keys extends number[], T>(make: (...keys: Keys) => T): (...keys: Keys) => T {
  const known = new Map<string, T>();
  return (...keys) => {
    const name = keys.join();
    if (!known.has(name)) known.set(name, make(...keys));
    return known.get(name) as T;
  };
}

/** The whole numbers below `end`: `range(end)` or `range(start, end)`. */
export function range(first: number, second?: number): number[] {
  const [start, end] = second === undefined ? [0, first] : [first, second];
  // Many times as fast as Array.from, which shows in the blocks of small clusters.
  const indices: number[] = [];
  for (let index = start; index + 1 <= end; index++) indices.push(index);
  return indices;
}

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** The largest magnitude. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

/** Plain arrays and maps. Typed arrays cost too much to make for the many small blocks. */

/** As `map`, for objects. That gives another kind of array once it is compiled, and all that reads it is compiled again. */
export function mapped<From, To extends object>(items: readonly From[], make: (item: From, index: number) => To): To[] {
  const all: To[] = [];
  for (let i = 0; i < items.length; i++) all.push(make(items[i], i));
  return all;
}

export function remembered<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function zeros(length: number): number[] {
  // Filling with a fraction first makes it an array of doubles, which then needs no conversion.
  if (length > 64) return new Array<number>(length).fill(0.5).fill(0);
  const all = new Array<number>(length);
  if (length > 0) all[0] = 0.5;
  for (let i = 0; i < length; i++) all[i] = 0;
  return all;
}

/** Over the length of the shorter. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0, count = Math.min(a.length, b.length); i < count; i++) sum += a[i] * b[i];
  return sum;
}

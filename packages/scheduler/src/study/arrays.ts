export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((all, size) => all * size, 1);
}

export function areSameLists<T>(a: readonly T[] | undefined, b: readonly T[] | undefined): boolean {
  return a && b ? a.length === b.length && a.every((entry, i) => entry === b[i]) : a === b;
}

/** Missing values are equal too. It is apart from the above because a loop over one type is several times as fast. */
export function areSameValues(a: Float64Array | undefined, b: Float64Array | undefined): boolean {
  if (!a || !b || a.length !== b.length) return a === b;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

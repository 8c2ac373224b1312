/** Infinite if any value is not a number. */
export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (!(size <= largest)) largest = size > largest ? size : Infinity;
  }
  return largest;
}

/** Of two curves on one grid. */
export function largestDifference(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i] - b[i]);
    if (size > largest) largest = size;
  }
  return largest;
}

export function sumOfMagnitudes(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += Math.abs(values[i]);
  return sum;
}

/** Of the (re, im) pairs from `first` to `last`. */
export function realParts(values: Float64Array, first: number, last: number): Float64Array {
  const parts = new Float64Array(last - first + 1);
  for (let i = 0; i < parts.length; i++) parts[i] = values[2 * (first + i)];
  return parts;
}

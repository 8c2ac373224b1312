/** Interpolation of a smooth function from its values at Chebyshev points. */
export interface Interpolation {
  readonly nodes: readonly number[];
  /** The share of each node in the value at x. The array is reused. */
  weightsAt(this: void, x: number): Float64Array;
}

/** By the barycentric formula (Berrut and Trefethen 2004). */
export function chebyshevInterpolation(low: number, high: number, count: number): Interpolation {
  const nodes = Array.from(
    { length: count },
    (_, j) => (low + high + (high - low) * Math.cos((Math.PI * j) / (count - 1))) / 2,
  );
  const weights = new Float64Array(count);
  const weightsAt = (x: number): Float64Array => {
    const hit = nodes.indexOf(x);
    let sum = 0;
    for (let j = 0; j < count; j++)
      sum += weights[j] =
        hit >= 0 ? Number(j === hit) : ((j % 2 ? -1 : 1) * (j === 0 || j === count - 1 ? 0.5 : 1)) / (x - nodes[j]);
    for (let j = 0; j < count; j++) weights[j] /= sum;
    return weights;
  };
  return { nodes, weightsAt };
}

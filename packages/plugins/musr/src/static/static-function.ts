/**
 * G0(t), the polarisation of a muon that stays where it is: a square matrix whose first element is the component along
 * the initial spin. Its elements, row by row, are the "channels". Times are in seconds.
 */
export interface StaticFunction {
  /** 1 for a scalar, 2 for the plane across the field, and 3 for a crystal. */
  readonly size: number;
  /** A step of a quarter of its inverse resolves the function to about 1e-7. */
  readonly bandwidth: number;
  /** It is not known beyond this time. */
  readonly horizon: number;
  /** It is constant beyond this time. */
  readonly settled?: number;
  /** The cost of one time in `at`, in points of a grid. */
  readonly cost: number;
  /** G0 − 1 at `count` times, `step` apart from 0. Fast hopping needs its relative precision where it is small. */
  deficit(step: number, count: number): Float64Array[];
  /** The first channel of G0. */
  at(times: Float64Array): Float64Array;
}

export function evenTimes(step: number, count: number): Float64Array {
  const times = new Float64Array(count);
  for (let n = 0; n < count; n++) times[n] = n * step;
  return times;
}

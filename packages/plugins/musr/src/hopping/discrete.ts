import { added } from '../arrays.js';
import type { StaticFunction } from '../static/static-function.js';
import { collide, collisionResponse } from './collisions.js';
import type { Hopped, Hopping } from './continuous.js';

/** Collisions only at multiples of `step`, as all the times are. */
export function discrete(
  staticFunction: StaticFunction,
  { hopRate, times, lastTime, tolerance }: Hopping,
  step: number,
): Hopped {
  const count = Math.round(lastTime / step) + 1;
  const level = { hops: hopRate * step, stride: 1, isFine: tolerance < 1e-7 };
  const deficit = staticFunction.deficit(step, count);
  const atTimes = (series: Float64Array): Float64Array => times.map((t) => series[Math.round(t / step)]);
  const response = (other: StaticFunction): Float64Array =>
    atTimes(collisionResponse(deficit[0], added(other.deficit(step, count)[0], -1, deficit[0]), level));
  return { values: atTimes(collide(deficit, level)[0]), response: deficit.length === 1 ? response : undefined };
}

import type { Part } from './model.js';

/** A span of time over which H is smooth. */
export interface Leg {
  readonly from: number;
  readonly to: number;
  /** The output time that it ends on, unless it ends on the corner of a modulation. */
  readonly output?: number;
}

/** From t = 0 through every output time and every corner. An output at t = 0 has a leg of no length. */
export function legsOf(parts: readonly Pick<Part, 'modulation'>[], times: ArrayLike<number>): Leg[] {
  const corners = parts
    .flatMap(({ modulation }) => (modulation && 'times' in modulation ? modulation.times : []))
    .sort((a, b) => a - b);
  const near = 1e-12 * times[times.length - 1];
  const legs: Leg[] = [];
  for (let output = 0, next = 0, from = 0; output < times.length; from = times[output++]) {
    for (; next < corners.length && corners[next] < times[output] - near; next++) {
      if (corners[next] <= from + near) continue;
      legs.push({ from, to: corners[next] });
      from = corners[next];
    }
    legs.push({ from, to: times[output], output });
  }
  return legs;
}

/** How many equal steps of at most `timeStep` cover a leg. */
export function stepCount({ from, to }: Leg, timeStep: number): number {
  return to > from ? Math.max(1, Math.ceil((to - from) / timeStep - 1e-9)) : 0;
}

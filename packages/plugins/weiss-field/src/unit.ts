import type { SampleBlock } from '@spindrift/core';
import { modulationAt, type Moments } from '@spindrift/quench';
import type { Forms } from './forms.js';
import type { Plan } from './program.js';
import { SINGLE } from './singles.js';

/** A unit of work: some blocks of trajectories. A block is a sample, and its members are the random streams. */
export interface Unit {
  readonly plan: Plan;
  readonly forms: Forms;
  readonly moments: Moments;
  readonly times: Float64Array;
  readonly members: number;
  readonly blocks: SampleBlock;
}

/** How many sums over single trajectories there are. They are the `extra` moments. */
export function singleCount({ weissField, directions }: Plan): number {
  return SINGLE.spins + (weissField === 'local' ? 3 * directions.length : 0);
}

/** A tally has, for each output, a sum over pairs for each form and then the sums over single trajectories. */
export function tallyWidth({ plan, forms }: Unit): number {
  return forms.targets.length + singleCount(plan);
}

/** The moments of each block, summed over the blocks. */
export function momentsOfTally(unit: Unit, tally: ArrayLike<number>): Float64Array {
  const { forms, moments, times, members, plan } = unit;
  const sums = new Float64Array(times.length * moments.width);
  const pairs = (members * (members - 1)) / 2;
  let next = 0;
  times.forEach((time, output) => {
    const row = sums.subarray(output * moments.width);
    for (const { place, modulation } of forms.targets)
      row[place] += (modulationAt(modulation, time) * tally[next++]) / pairs;
    for (let k = 0; k < singleCount(plan); k++) row[moments.extra + k] = tally[next++] / members;
    if (moments.amplitude >= 0)
      for (const k of [0, 1]) row[moments.amplitude + k] = row[moments.extra + SINGLE.amplitude + k];
  });
  return sums;
}

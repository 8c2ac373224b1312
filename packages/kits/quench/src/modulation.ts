import { JobError } from '@spindrift/core';
import type { QuenchTerm } from './schema.js';

export type Modulation =
  | { readonly period: number; readonly delay: number }
  | { readonly times: readonly number[]; readonly values: readonly number[] };

/** Refusals take a path below the key `modulation`. */
export function modulationOf(keys: NonNullable<QuenchTerm['keys']['modulation']>): Modulation {
  const { period, delay, times, values } = keys;
  if (period !== undefined && !times && !values) return { period, delay: delay ?? 0 };
  if (!times || !values || period !== undefined || delay !== undefined)
    throw new JobError([], 'expected either {period, delay} or {times, values}');
  if (values.length !== times.length)
    throw new JobError(['values'], `has ${values.length} entries, but "times" has ${times.length}`);
  if (times.some((time, i) => i > 0 && time < times[i - 1]))
    throw new JobError(['times'], 'must ascend; a repeated time makes a jump');
  return { times: Array.from(times), values };
}

/** The factor at a time. At a jump it is the later value, or with `side` −1 the earlier one. */
export function modulationAt(modulation: Modulation | undefined, time: number, side: 1 | -1 = 1): number {
  if (!modulation) return 1;
  if ('period' in modulation) return Math.cos((2 * Math.PI * (time - modulation.delay)) / modulation.period);
  const { times, values } = modulation;
  let [before, after] = [-1, times.length];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (side > 0 ? times[middle] <= time : times[middle] < time) before = middle;
    else after = middle;
  }
  if (before < 0) return values[0];
  if (after === times.length) return values[before];
  const share = (time - times[before]) / (times[after] - times[before]);
  return values[before] + share * (values[after] - values[before]);
}

/** The largest size of the factor at any time. */
export function modulationBound(modulation: Modulation | undefined): number {
  return modulation && 'values' in modulation
    ? modulation.values.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
    : 1;
}

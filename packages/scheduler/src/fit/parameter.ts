import { JobError, quoted, type JobPath } from '@spindrift/core';
import { amountOf, valueIn, write, type Amount } from '../study/amount.js';
import type { FitSettings } from '../study/schema.js';

/** A varied number. The methods move its coordinate x: the value in `unit`, or the logarithm of that. */
export interface Parameter {
  readonly name: string;
  /** Empty for a plain number. */
  readonly unit: string;
  readonly isLog: boolean;
  readonly start: number;
  readonly lower: number;
  readonly upper: number;
  /** The size of x, for first steps. */
  readonly scale: number;
  valueAt(this: void, x: number): number;
}

/** `start` is the job's own value. A bare zero takes the unit of a bound, or else `usualUnit`. */
export function parameterOf(
  { name, from, to, spacing }: FitSettings['vary'][number],
  start: Amount,
  usualUnit: string,
  path: JobPath,
): Parameter {
  const bounds = (['from', 'to'] as const).map((key, i) => {
    const bound = [from, to][i];
    return bound === undefined ? undefined : amountOf(bound, [...path, key]);
  });
  const unit = start.unit || (start.value === 0 ? (bounds.find((bound) => bound?.unit)?.unit ?? usualUnit) : '');
  const [low = -Infinity, high = Infinity] = bounds.map(
    (bound, i) => bound && valueIn(bound, unit, [...path, i === 0 ? 'from' : 'to'], true),
  );
  const shown = quoted(write({ value: start.value, unit }));
  if (!(low < high)) throw new JobError([...path, 'to'], 'must be above "from"');
  // Bounds in another unit are rounded.
  const slack = 1e-10 * Math.abs(start.value);
  if (start.value < low - slack || start.value > high + slack)
    throw new JobError(
      [...path, start.value < low ? 'from' : 'to'],
      `the start of ${name}, ${shown}, is outside its bounds`,
    );
  const clamp = (value: number): number => Math.min(high, Math.max(low, value));
  const value = clamp(start.value);
  if (spacing === 'log') {
    if (!(value > 0))
      throw new JobError([...path, 'spacing'], `log needs a positive start, but ${name} starts at ${shown}`);
    const [lower, upper] = [Math.log(Math.max(0, low)), Math.log(high)];
    const valueAt = (x: number): number => (x === lower ? Math.max(0, low) : x === upper ? high : clamp(Math.exp(x)));
    return {
      name,
      unit,
      isLog: true,
      start: Math.log(value),
      lower,
      upper,
      scale: Math.min(1, upper - lower),
      valueAt,
    };
  }
  const size = [value, high - low, low, high, 1].find((number) => number !== 0 && Number.isFinite(number)) as number;
  const scale = Math.min(Math.abs(size), high - low);
  return { name, unit, isLog: false, start: value, lower: low, upper: high, scale, valueAt: (x) => x };
}

export function clamped(parameters: readonly Parameter[], x: Float64Array): Float64Array {
  return x.map((value, i) => Math.min(parameters[i].upper, Math.max(parameters[i].lower, value)));
}

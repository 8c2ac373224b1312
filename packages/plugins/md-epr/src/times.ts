import { JobError, type JobPath } from '@spindrift/core';

/** A time as a job would write it. */
export function written(seconds: number, digits = 4): string {
  const [scale, unit] = seconds < 1e-10 ? [1e12, 'ps'] : [1e9, 'ns'];
  return `${Number((scale * seconds).toPrecision(digits))} ${unit}`;
}

/** The next shorter time with two digits. */
export function roundedDown(seconds: number): number {
  const unit = 10 ** (Math.floor(Math.log10(seconds)) - 1);
  return unit * Math.floor(seconds / unit + 1e-9);
}

/** Files keep times to about six digits. */
export function isMultiple(time: number, unit: number): boolean {
  return Math.abs(time / unit - Math.round(time / unit)) <= 1e-5 * Math.max(1, time / unit);
}

/** How many `units` a time has. One that is left out is the nearest to `usual`. */
export function wholeNumber(
  time: number | undefined,
  usual: number,
  unit: number,
  units: string,
  path: JobPath,
): number {
  const count = Math.max(1, Math.round((time ?? usual) / unit));
  if (time === undefined || (time > unit / 2 && isMultiple(time, unit))) return count;
  throw new JobError(
    path,
    `must be a whole number of ${units} of ${written(unit, 6)}, such as ${written(count * unit, 6)}`,
  );
}

export function markovFrames(lag: number | undefined, interval: number): number {
  return wholeNumber(lag, 0.5e-9, interval, 'frames', ['options', 'markovLag']);
}

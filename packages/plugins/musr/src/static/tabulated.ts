import { below, JobError, unitScale, type PrepareContext } from '@spindrift/core';
import { splineAt, splineThrough, type Spline } from '@spindrift/numerics';
import { scaled } from '../arrays.js';
import { evenTimes, type StaticFunction } from './static-function.js';

export interface Table {
  /** G0(0) */
  readonly start: number;
  /** G0/G0(0) − 1 */
  readonly spline: Spline;
}

interface TableKeys {
  readonly time?: Float64Array;
  readonly values?: readonly number[];
  readonly file?: string;
}

const COLUMNS = [{ name: 'time', unit: 'us' }, { name: 'value' }];

/** Refusals have their paths below `static`. */
export async function poseTable(
  { time, values, file }: TableKeys,
  lastTime: number,
  context: PrepareContext,
): Promise<Table> {
  if (file !== undefined) {
    if (time ?? values) throw new JobError(['file'], 'give either file, or time and values');
    const { variables } = await below(['file'], () => context.readData(file, { columns: COLUMNS }));
    if ([variables.time, variables.value].some((column) => column.labels ?? column.values.some(Number.isNaN)))
      throw new JobError(['file'], `${file} needs two numbers in every row: the time in µs, and the value`);
    time = scaled(variables.time.values, unitScale('us', 'time'));
    values = Array.from(variables.value.values);
  }
  if (!time || !values)
    throw new JobError([time ? 'values' : 'time'], 'is missing; a table has time and values, or a file');
  const wrong = (key: string, reason: string): JobError =>
    new JobError([key], file === undefined ? reason : `in ${file}, ${reason}`);
  if (values.length !== time.length)
    throw wrong('values', `there are ${values.length} values for ${time.length} times`);
  if (time.length < 2 || time[0] !== 0 || time.some((t, i, all) => i > 0 && t <= all[i - 1]))
    throw wrong('time', 'the times must start at 0 and ascend, with two or more of them');
  const end = time[time.length - 1];
  if (end < lastTime * (1 - 1e-9)) {
    const [has, needs] = [end, lastTime].map((t) => Number((1e6 * t).toPrecision(9)));
    throw wrong('time', `the table ends at ${has} us, before the last time, ${needs} us; it is never extrapolated`);
  }
  const [start] = values;
  if (!(start > 0)) throw wrong('values', `a polarisation starts at 1, not at ${start}`);
  return {
    start,
    spline: splineThrough(
      time,
      Float64Array.from(values, (value) => value / start - 1),
    ),
  };
}

/** From the size of each derivative, and from the jumps of the third, which interpolation does not follow. */
function bandwidthOf({ coefficients: c }: Spline): number {
  let most = 0;
  for (let i = 0; i < c.length; i += 4) {
    const jump = i > 0 ? 6 * Math.abs(c[i + 3] - c[i - 1]) : 0;
    most = Math.max(
      most,
      2 * Math.abs(c[i + 1]),
      3 * Math.sqrt(Math.abs(c[i + 2])),
      4 * Math.cbrt(Math.abs(c[i + 3])),
      9 * Math.cbrt(jump),
    );
  }
  return most;
}

/** The spline plus one, times exp(−damping·t). */
export function tabulated(spline: Spline, damping: number): StaticFunction {
  const deficit = (t: number): number => {
    const [own, lost] = [splineAt(spline, t), Math.expm1(-damping * t)];
    return own + lost + own * lost;
  };
  return {
    size: 1,
    bandwidth: bandwidthOf(spline) + 2 * Math.abs(damping),
    horizon: spline.knots[spline.knots.length - 1] * (1 + 2e-9),
    cost: 0,
    deficit: (step, count) => [evenTimes(step, count).map(deficit)],
    at: (times) => times.map((t) => 1 + deficit(t)),
  };
}

/** Courses on the grid, each with an error from a second run on half the grid. */
import { JobError, type TaskContext } from '@spindrift/core';
import type { Course, Reading } from '../course.js';
import type { Octupole } from '../device/device.js';
import { refuseLongStep, type Method } from '../tasks/method.js';
import { readingsOf, withProbes } from './errors.js';
import { grid as kernel } from './kernel.js';
import { domainOf, type Grid } from './scheme.js';

export function octupoleCourse(course: Course): Course<Octupole> {
  const { device } = course;
  if (device.kind !== 'octupole') throw new JobError(['options', 'method'], 'grid is for the octupole; use spectral');
  return { ...course, device };
}

export function gridsOf(
  course: Course<Octupole>,
  { grid: [rows, columns], timeStep }: Method,
): [fine: Grid, coarse: Grid] {
  const { low, high, limit, step: accurate } = domainOf(course, columns);
  refuseLongStep(timeStep, limit);
  const step = timeStep ?? accurate;
  const half = { rows: Math.ceil(rows / 2), columns: 2 * Math.ceil(columns / 4) };
  return [
    { rows, columns, low, high, step },
    { ...half, low, high, step: Math.min(2 * step, domainOf(course, half.columns).limit) },
  ];
}

export async function evolveOnGrid(
  courses: readonly Course[],
  method: Method,
  context: TaskContext,
): Promise<Reading[][]> {
  const probed = courses.map((course) => withProbes(octupoleCourse(course)));
  const own = probed.map(({ course }) => course);
  const grids = (context.frozen as Grid[][] | undefined) ?? own.map((course) => gridsOf(course, method));
  context.freeze(grids);
  const units = own.flatMap((course, i) => grids[i].map((grid) => ({ course, grid, precision: method.precision })));
  const samples = await context.map(kernel, units);
  return probed.map((each, i) => readingsOf(each, samples[2 * i], samples[2 * i + 1]));
}

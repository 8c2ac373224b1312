/** Follows courses by any method. */
import { defineKernel, type TaskContext } from '@spindrift/core';
import type { Course, Reading } from '../course.js';
import { evolveOnGrid } from '../grid/evolve.js';
import { evolveSpectral, type CourseUnit, type Discretisation } from '../spectral/evolve.js';
import { path } from '../trajectories/noiseless.js';
import { stepOf } from '../trajectories/plan.js';
import { readingsOf, sample } from '../trajectories/sampled.js';
import type { Method } from './method.js';

export const propagation = defineKernel({
  cpu: (unit: CourseUnit, { linearAlgebra }) => evolveSpectral(unit, linearAlgebra),
});

async function followTrajectories(
  courses: readonly Course[],
  method: Method,
  context: TaskContext,
): Promise<Reading[][]> {
  const steps = (context.frozen as number[] | undefined) ?? courses.map((course) => stepOf(course, method));
  context.freeze(steps);
  const units = courses.map((course, i) => ({ course, step: steps[i], method: method.name }));
  if (courses[0].device.thermalField === 0) return context.map(path, units);
  const readings: Reading[][] = [];
  for (const unit of units)
    readings.push(
      await sample(unit, method, context, (ensemble) => readingsOf(ensemble, method.name === 'sublattice')),
    );
  return readings;
}

export async function follow(
  courses: readonly Course[],
  method: Method,
  wanted: CourseUnit['wanted'],
  context: TaskContext,
): Promise<Reading[][]> {
  if (method.name === 'grid') return evolveOnGrid(courses, method, context);
  if (method.name !== 'spectral') return followTrajectories(courses, method, context);
  const frozen = context.frozen as Discretisation[] | undefined;
  const results = await context.map(
    propagation,
    courses.map((course, i) => ({ course, accuracy: method, wanted, frozen: frozen?.[i] })),
  );
  context.freeze(results.map(({ used }) => used));
  return results.map(({ readings }) => readings);
}

/** The distinct times of an axis in ascending order, and where each of its entries lies among them. */
export function sortedTimes(axis: Float64Array): { times: number[]; places: number[] } {
  const times = [...new Set(axis)].sort((a, b) => a - b);
  const placeOf = new Map(times.map((time, i) => [time, i]));
  return { times, places: Array.from(axis, (time) => placeOf.get(time) ?? 0) };
}

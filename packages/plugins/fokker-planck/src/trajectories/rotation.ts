/** The frequency and the phase diffusion of an octupole, from its trajectories. */
import type { TaskContext } from '@spindrift/core';
import { exact, legsOf, steady, type Course } from '../course.js';
import type { Drive, Octupole } from '../device/device.js';
import type { Rotation } from '../spectral/stationary.js';
import type { Method } from '../tasks/method.js';
import { path } from './noiseless.js';
import { stepOf } from './plan.js';
import { fastestRotation } from './reduced.js';
import { sample } from './sampled.js';

/** The first of so many parts of the time is left to the transient. */
const PARTS = 5;

/** The stops are close enough to count the turns, and at 0 K to interpolate between them. */
export function stopsFor(device: Octupole, drive: Drive, duration: number): number {
  const turn = device.thermalField > 0 ? 1.5 : 0.05;
  return PARTS * Math.ceil(1 + (duration * fastestRotation(device, [drive])) / (PARTS * turn));
}

function courseOf(device: Octupole, drive: Drive, duration: number, stops: number): Course {
  const times = Array.from({ length: stops }, (_, i) => (duration * (i + 1)) / stops);
  return { device, start: 'well', legs: legsOf([steady(drive, Infinity)], times) };
}

/** Over whole turns, if there are any, since a turn is far from uniform near the threshold. */
function meanVelocity(angles: readonly number[], interval: number): number {
  const last = angles.length - 1;
  const back = angles.map((angle) => Math.abs(angles[last] - angle));
  const whole = 2 * Math.PI * Math.floor(back[0] / (2 * Math.PI));
  if (whole === 0) return (angles[last] - angles[0]) / (last * interval);
  const after = back.findIndex((turned) => turned < whole);
  const intervals = last - after + (whole - back[after]) / (back[after - 1] - back[after]);
  return (Math.sign(angles[last] - angles[0]) * whole) / (intervals * interval);
}

export async function sampleRotations(
  device: Octupole,
  drives: readonly Drive[],
  duration: number,
  method: Method,
  context: TaskContext,
): Promise<Rotation[]> {
  const paces =
    (context.frozen as { stops: number; step: number }[] | undefined) ??
    drives.map((drive) => ({
      stops: stopsFor(device, drive, duration),
      step: stepOf(courseOf(device, drive, duration, 1), method),
    }));
  context.freeze(paces);
  const units = paces.map(({ stops, step }, i) => ({
    course: courseOf(device, drives[i], duration, stops),
    step,
    method: method.name,
    phaseStop: stops / PARTS - 1,
  }));
  if (device.thermalField === 0) {
    const paths = await context.map(path, units);
    return paths.map((readings, i) => {
      const angles = readings.slice(units[i].phaseStop).map(({ angle = 0 }) => angle);
      return { velocity: exact(meanVelocity(angles, duration / readings.length)), diffusion: exact(0) };
    });
  }
  const window = duration * (1 - 1 / PARTS);
  const rotations: Rotation[] = [];
  for (const unit of units) {
    const { values, error } = await sample(unit, method, context, (ensemble) =>
      ensemble.jackknife(([early, earlySquare, late, lateSquare]) => [
        (late - early) / window,
        (lateSquare - late ** 2 - (earlySquare - early ** 2)) / (2 * window),
      ]),
    );
    rotations.push({
      velocity: { value: values[0], error: error[0] },
      diffusion: { value: values[1], error: error[1] },
    });
  }
  return rotations;
}

import type { Stretch } from '@spindrift/macrospin';
import { intervalsOf, isSteady, driveAt, stepsFor, drivesOf, UNDRIVEN, type Course } from '../course.js';
import type { Device } from '../device/device.js';
import { refuseLongStep, type Method } from '../tasks/method.js';
import type { Dynamics } from './dynamics.js';
import { macrospinDynamics } from './macrospin.js';
import { reducedDynamics } from './reduced.js';
import { sublatticeDynamics } from './sublattices.js';

export function dynamicsOf(device: Device, method: Method['name']): Dynamics {
  if (device.kind === 'macrospin') return macrospinDynamics(device);
  return method === 'sublattice' ? sublatticeDynamics(device) : reducedDynamics(device);
}

export function stepOf({ device, legs }: Course, { name, timeStep }: Method): number {
  const { step, limit } = dynamicsOf(device, name).steps([UNDRIVEN, ...drivesOf(legs)]);
  refuseLongStep(timeStep, limit);
  // Without a field or an anisotropy nothing limits the step.
  return timeStep ?? Math.min(step, 1e30);
}

export function stretchesOf({ legs }: Course, dynamics: Dynamics, step: number): Stretch[] {
  return legs.flatMap((leg) => {
    const constant = isSteady(leg) ? dynamics.drive(leg.from) : undefined;
    const at = (time: number): number[] => constant ?? dynamics.drive(driveAt(leg, time));
    return intervalsOf(leg).map(({ begin, duration, record }) => ({
      duration,
      record,
      steps: stepsFor(duration, step),
      from: at(begin),
      to: at(begin + duration),
    }));
  });
}

/** The angle that differs from `angle` by whole turns and lies nearest to `before`. */
export const unwrapped = (angle: number, before: number): number =>
  angle + 2 * Math.PI * Math.round((before - angle) / (2 * Math.PI));

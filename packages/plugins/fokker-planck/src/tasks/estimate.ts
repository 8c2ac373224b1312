import { formatBytes, JobError, type Estimate } from '@spindrift/core';
import { drivesOf, type Course } from '../course.js';
import type { Device, Drive } from '../device/device.js';
import { gridsOf, octupoleCourse } from '../grid/evolve.js';
import { countSteps, paceOf } from '../spectral/evolve.js';
import { bytesOf, MOST_BYTES, type Family } from '../spectral/expansion.js';
import { familyOf } from '../spectral/family.js';
import { operationsOf } from '../spectral/refine.js';
import { dynamicsOf, stepOf } from '../trajectories/plan.js';
import { largest } from '../vectors.js';
import type { Method } from './method.js';

type Cost = Pick<Estimate, 'bytes' | 'operations'>;

const ADVICE = 'ask for fewer points or shorter times, or reduce options.basis, grid or samples';
/** The cost of a long list is taken from so many of its members. */
const PROBES = 16;

function spectralCost(family: Family, { basis }: Method, steps?: number): Cost {
  const bytes = bytesOf(family, basis ?? family.basis, steps !== undefined);
  if (!basis && !(bytes < MOST_BYTES))
    throw new JobError(
      ['options', 'method'],
      `spectral would need a basis of ${family.basis.join(' × ')} and ${formatBytes(bytes)}: the damping or the temperature is too small, or the drive too strong, for any affordable one. Use llg, or set options.basis`,
    );
  return { bytes, operations: 3 * operationsOf(family, { basis: basis ?? family.basis, substeps: 2 }, steps) };
}

/** It also refuses a step that is unstable, and a default basis that is too large. */
export function courseCost(course: Course, method: Method): Cost {
  const { device, legs, start } = course;
  const duration = legs.reduce((sum, leg) => sum + leg.duration, 0);
  const records = 600 * legs.reduce((sum, { stops }) => sum + 1 + stops.length, 0);
  if (method.name === 'spectral') {
    const family = familyOf(device, drivesOf(legs), start);
    const { bytes, operations } = spectralCost(
      family,
      method,
      countSteps(course, paceOf(family, course, method.timeStep)),
    );
    return { bytes: bytes + records, operations };
  }
  if (method.name === 'grid') {
    const [{ rows, columns, step }] = gridsOf(octupoleCourse(course), method);
    return { bytes: 24 * rows * columns + records, operations: (25 * rows * columns * duration) / step };
  }
  const paths = device.thermalField > 0 ? method.samples : 10;
  const { variables } = dynamicsOf(device, method.name).model;
  return { bytes: 1e6 + records, operations: (60 * variables * paths * duration) / stepOf(course, method) };
}

export const steadyCost = (device: Device, drive: Drive, method: Method): Cost =>
  spectralCost(familyOf(device, [drive]), method);

export function estimateOf<Item>(items: readonly Item[], cost: (item: Item) => Cost, repeats = 1): Estimate {
  const count = Math.min(PROBES, items.length);
  const costs = Array.from({ length: count }, (_, i) =>
    cost(items[Math.round((i * (items.length - 1)) / Math.max(1, count - 1))]),
  );
  const operations = (repeats * items.length * costs.reduce((sum, each) => sum + each.operations, 0)) / count;
  return { bytes: largest(costs.map(({ bytes }) => bytes)), operations, advice: ADVICE };
}

/**
 * The error of a grid, from a run on half of it. Halving the grid and doubling the step at least doubles an error, so
 * the difference bounds it. But the false tail of the coarse grid is thousands of times that of the fine one. Once a
 * probability has sunk into it, the error is carried on from the last time at which the coarse grid held.
 */
import { driveAt, type Course, type Reading, type Uncertain } from '../course.js';
import type { Drive, Octupole } from '../device/device.js';
import { hermiteFamily } from '../spectral/hermite.js';
import type { GridSample } from './scheme.js';

const PROBES = 16;
/** A false tail is at most so many times its negative part. */
const TAIL_PER_NEGATIVE = 10;
/** The stationary tail that a grid may miss, where no closed form gives it. */
const UNKNOWN_TAIL = 1e-13;

export interface Probed {
  readonly course: Course<Octupole>;
  /** For each stop, whether the job asked for it, and the drive there. */
  readonly stops: readonly { readonly isWanted: boolean; readonly drive: Drive }[];
}

/** Adds stops, so that the grids are compared all along the course. */
export function withProbes(course: Course<Octupole>): Probed {
  const spacing = course.legs.reduce((sum, { duration }) => sum + duration, 0) / PROBES;
  const stops: Probed['stops'][number][] = [];
  const legs = course.legs.map((leg) => {
    const probes = leg.stops.flatMap((stop, i) => {
      const before = i > 0 ? leg.stops[i - 1] : 0;
      const parts = Math.round((stop - before) / spacing) || 1;
      return Array.from({ length: parts }, (_, k) => {
        const time = stop - ((stop - before) * (parts - 1 - k)) / parts;
        stops.push({ isWanted: k === parts - 1, drive: driveAt(leg, time) });
        return time;
      });
    });
    return { ...leg, stops: probes };
  });
  return { course: { ...course, legs }, stops };
}

export function readingsOf(
  { course: { device }, stops }: Probed,
  fine: readonly GridSample[],
  coarse: readonly GridSample[],
): Reading[] {
  const [survival, switched] = (['survival', 'switched'] as const).map((half) => {
    // The relative error that each e-fold of decay adds.
    let perFold = Infinity;
    return stops.map(({ isWanted, drive }, i): Uncertain => {
      const value = fine[i][half];
      const difference = Math.abs(value - coarse[i][half]);
      const folds = Math.max(1, -Math.log(Math.abs(value)));
      if (difference >= TAIL_PER_NEGATIVE * coarse[i].negative[half]) {
        if (value > 0) perFold = difference / (value * folds);
        return { value, error: difference };
      }
      if (!isWanted || value === 0) return { value, error: difference };
      const stationary = hermiteFamily(device, [drive]).expansion([2, 2]).stationary(drive)?.[half] ?? UNKNOWN_TAIL;
      const carried = perFold * folds * Math.abs(value) + TAIL_PER_NEGATIVE * fine[i].negative[half] + stationary;
      return { value, error: Math.min(difference, carried) };
    });
  });
  return stops.flatMap(({ isWanted }, i) => {
    const order = fine[i].order.map((value, k) => ({ value, error: Math.abs(value - coarse[i].order[k]) }));
    return isWanted ? [{ order, survival: survival[i], switched: switched[i] }] : [];
  });
}

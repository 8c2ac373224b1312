/** A course by the spectral method, converged, with the tails of an axial device from its cells. */
import type { LinearAlgebra } from '@spindrift/numerics';
import { cellTails, type CellChoice } from '../cells/tails.js';
import { drivesOf, intervalsOf, type Course, type Reading } from '../course.js';
import { largest } from '../vectors.js';
import type { Family } from './expansion.js';
import { familyOf, staysAxial } from './family.js';
import { propagate, runsOf, type Pace, type Sample } from './propagate.js';
import { errorOf, refine, type Accuracy, type Resolution } from './refine.js';

/** What a fit holds fixed. */
export interface Discretisation extends Resolution {
  readonly pace: Pace;
  readonly cells?: CellChoice;
}

export interface CourseUnit {
  readonly course: Course;
  readonly accuracy: Accuracy;
  /** What must meet the tolerance, besides the survival. */
  readonly wanted: readonly ('order' | 'switched')[];
  readonly frozen?: Discretisation;
}

/** A change of so many floors may still be rounding. */
const FLOORS = 10;

export function paceOf(family: Family, { legs }: Course, timeStep?: number): Pace {
  if (timeStep) return { steps: legs.map(() => 2 * timeStep), transientSteps: Number.MAX_SAFE_INTEGER };
  const steps = legs.map((leg) => Math.min(...drivesOf([leg]).map((drive) => family.step(drive))));
  return { steps, transientSteps: family.transientSteps };
}

export function countSteps({ legs }: Course, { steps, transientSteps }: Pace): number {
  const runs = legs.flatMap((leg, i) =>
    intervalsOf(leg).flatMap((interval) => runsOf(interval, steps[i], transientSteps)),
  );
  return runs.reduce((sum, { count }) => sum + count, 0);
}

function gapOf(coarse: Sample, fine: Sample, { accuracy: { tolerance }, wanted }: CourseUnit): number {
  const change = Math.abs(fine.survival - coarse.survival);
  const smallest = wanted.includes('switched') ? Math.min(fine.survival, fine.switched) : fine.survival;
  const missed = (error: number, allowed: number): number => (error <= allowed + FLOORS * fine.floor ? 0 : error);
  const orders = wanted.includes('order')
    ? fine.order.map((value, i) => missed(errorOf(coarse.order[i], value), tolerance))
    : [];
  return Math.max(missed(errorOf(0, change), tolerance * Math.max(0, smallest)), ...orders);
}

function readingOf(coarse: Sample, fine: Sample): Reading {
  const uncertain = (before: number, value: number) => ({
    value,
    error: errorOf(before, value) + fine.floor + 1e-15 * Math.abs(value),
  });
  return {
    order: fine.order.map((value, i) => uncertain(coarse.order[i], value)),
    survival: uncertain(coarse.survival, fine.survival),
    switched: uncertain(coarse.switched, fine.switched),
  };
}

export function evolveSpectral(
  unit: CourseUnit,
  linearAlgebra: LinearAlgebra,
): { readings: Reading[]; used: Discretisation } {
  const { course, accuracy, wanted, frozen } = unit;
  const { device, legs, start } = course;
  const family = familyOf(device, drivesOf(legs), start);
  const pace = frozen?.pace ?? paceOf(family, course, accuracy.timeStep);
  const axial = staysAxial(device, drivesOf(legs), start);
  // The cells are quicker than a finer basis at finding a small probability that grows.
  const judged = axial ? { ...unit, wanted: wanted.filter((name) => name !== 'switched') } : unit;
  const { coarse, fine, resolution } = refine(
    family,
    accuracy,
    {
      run: ({ basis, substeps }) => propagate(course, family.expansion(basis), pace, substeps, linearAlgebra),
      gap: (before, now) => largest(now.map((sample, i) => gapOf(before[i], sample, judged))),
      noise: 1e-10,
      steps: countSteps(course, pace),
    },
    frozen,
  );
  const readings = fine.map((sample, i) => readingOf(coarse[i], sample));
  const used = { ...resolution, pace };
  if (!axial || (frozen && !frozen.cells)) return { readings, used };
  const tails = cellTails(
    { ...course, device },
    readings,
    { tolerance: accuracy.tolerance, switched: wanted.includes('switched'), steps: pace.steps, frozen: frozen?.cells },
    linearAlgebra,
  );
  return { readings: tails.readings, used: { ...used, cells: tails.choice } };
}

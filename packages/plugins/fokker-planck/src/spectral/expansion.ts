import type { Vector } from '@spindrift/core';
import type { SparseMatrix } from '@spindrift/numerics';
import type { Start } from '../course.js';
import type { Drive } from '../device/device.js';

/** A distribution, with the shares of the two halves each from a quadrature of its own. */
export interface Projected {
  readonly state: Float64Array;
  readonly survival: number;
  readonly switched: number;
  /** The probability per radian of φ, or of the polar angle. */
  density(this: void, angle: number): number;
}

/** The Fokker–Planck equation in one basis. Entry 0 of a state is the total probability, so row 0 is empty. */
export interface Expansion {
  /** The initial half holds ½ + half·state. Entry 0 is zero. */
  readonly half: Float64Array;
  start(start: Start): Projected;
  generator(drive: Drive): SparseMatrix;
  /** Where it has a closed form. */
  stationary(drive: Drive): Projected | undefined;
  /** In the laboratory frame. */
  order(state: Float64Array, drive: Drive): Vector;
  density(state: Float64Array, angle: number): number;
  /** For a basis that depends on the drive: rewrites a state in the basis of the next. */
  carry?(state: Float64Array, from: Drive, to: Drive): void;
}

/** The highest degree; or the number of Hermite functions and the highest wave number. */
export type Basis = readonly number[];

/** The expansions that suit a job, and where to begin the search for a converged one. */
export interface Family {
  readonly basis: Basis;
  expansion(basis: Basis): Expansion;
  /** The unknowns, and the mean half-width of the band. */
  shape(basis: Basis): { size: number; band: number };
  /** A step that gives about three digits. */
  step(drive: Drive): number;
  /** After so many of them only slow modes are left, and steps may grow. */
  readonly transientSteps: number;
}

/** Factors have 3·band entries in a column, and the sparse matrices add to them. Steps take complex factors too. */
export function bytesOf(family: Family, basis: Basis, takesSteps = true): number {
  const { size, band } = family.shape(basis);
  return size * ((takesSteps ? 72 : 24) * band + (band > 2 ? 3000 : 500));
}

/** No default basis takes more. */
export const MOST_BYTES = 9e8;

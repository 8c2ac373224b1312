/** Both models of motion in one form: a body that diffuses, and sites on it among which the molecule jumps. */
import type { JobPath, Orientation } from '@spindrift/core';
import { motionOf, rateOperator, type BrownianMotion, type MotionKeys } from '@spindrift/epr';

export type Body = Omit<BrownianMotion, 'frame'>;

export interface Jumps {
  /** The symmetrised rate operator, by rows. */
  readonly operator: readonly (readonly number[])[];
  /** The roots of the populations. */
  readonly root: readonly number[];
}

export interface Dynamics {
  readonly body: Body;
  /** The body stands still, at the orientation that the director gives. */
  readonly isFixed: boolean;
  /** At each site, the body's axes in the molecular frame. */
  readonly frames: readonly Orientation[];
  readonly jumps: Jumps;
}

export function dynamicsOf(keys: MotionKeys | undefined, path: JobPath): Dynamics {
  const motion = motionOf(keys, path);
  if (motion.model === 'brownian')
    return { body: motion, isFixed: false, frames: [motion.frame], jumps: { operator: [[0]], root: [1] } };
  const { data, rows } = rateOperator(motion);
  return {
    body: { rates: motion.tumbling ?? [0, 0, 0], potential: [] },
    isFixed: motion.tumbling === undefined,
    frames: motion.sites.map(([alpha, beta, gamma]) => [-gamma, -beta, -alpha]),
    jumps: {
      operator: motion.sites.map((_, i) => [...data.subarray(i * rows, (i + 1) * rows)]),
      root: Array.from(motion.populations, Math.sqrt),
    },
  };
}

/** Whether the rates obey detailed balance. */
export function isReversible({ operator }: Jumps): boolean {
  return operator.every((row, i) => row.every((rate, j) => Math.abs(rate - operator[j][i]) <= 1e-13 * Math.abs(rate)));
}

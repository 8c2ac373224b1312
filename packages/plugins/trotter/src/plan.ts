import type { Quench } from '@spindrift/quench';
import type { Fit } from './protocols/protocol.js';
import type { Sector } from './sector.js';
import { spaceOf } from './space.js';
import { checkFor } from './time/fixed-step.js';

/** How one system is run, as plain data. */
export interface Plan {
  readonly quench: Quench;
  /** `xyz`, `bonds`, or the name of a propagator. */
  readonly method: string;
  /** If a propagator can stay within one. */
  readonly sector?: Sector;
  /** If its vectors do not fit one kernel memory: the sites that pass through that at once. */
  readonly window?: number;
  readonly order?: 1 | 2 | 4;
  readonly precision: 'double' | 'single';
  readonly tolerance: number;
  readonly timeStep?: number;
  /** Where an automatic step starts. */
  readonly firstStep: number;
  /** Left out if nothing is random. */
  readonly samples?: number;
  readonly seed: number;
  /** The number of the component, which picks its random numbers. */
  readonly component: number;
}

export const isSplitting = (method: string): boolean => method === 'xyz' || method === 'bonds';

export const lastTime = ({ times }: Quench): number => times[times.length - 1];

/** Whether a random state runs ahead, to settle or check the steps. One with at most one pure site is itself random. */
export function needsPilot({ quench, timeStep }: Pick<Plan, 'quench' | 'timeStep'>, fit: Fit = 'first state'): boolean {
  const { initial, model, dissipation } = quench;
  if (dissipation) return true;
  const isRandom =
    initial.kind === 'product' && initial.directions.filter(Boolean).length <= Number(model.spins.length > 3);
  const isChecked = timeStep === undefined || checkFor(spaceOf(model.spins).dimension) !== 'none';
  return fit === 'any state' && isChecked && !isRandom;
}

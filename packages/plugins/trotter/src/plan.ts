import type { Quench } from '@spindrift/quench';
import type { Sector } from './sector.js';

/** How one system is run, as plain data. */
export interface Plan {
  readonly quench: Quench;
  /** `xyz`, `bonds`, or the name of a propagator. */
  readonly method: string;
  /** If a propagator can stay within one. */
  readonly sector?: Sector;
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

/** Whether ψ(0) is itself as good as any state: at most one of its sites is not mixed. */
export function isRandom({ quench: { initial } }: Pick<Plan, 'quench'>): boolean {
  return (
    initial.kind === 'product' && initial.directions.filter(Boolean).length <= Number(initial.directions.length > 3)
  );
}

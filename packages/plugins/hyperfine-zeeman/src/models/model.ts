import type { Estimate, TaskContext } from '@spindrift/core';
import type { Level, Molecule, Operator } from '../molecule.js';
import type { SpinSpace } from '../spin/spin-space.js';

/** The levels that a task needs. */
export interface Wanted {
  readonly jMax: number;
  /** In kHz. Without it, a margin above the highest level that matters. */
  readonly maxEnergy?: number;
  readonly tolerance: number;
  /** The values of J of the levels that matter. */
  readonly precise: readonly number[];
  /** Tells apart requests whose `matter` differs. */
  readonly purpose: string;
  /** The places of the levels that must converge; none if some are missing. */
  matter(levels: readonly Level[]): number[] | undefined;
}

export type Context = Pick<TaskContext, 'map' | 'warn' | 'linearAlgebra'>;

/** A molecule whose levels are worked out once it is known which are wanted. */
export interface Model {
  readonly spins: SpinSpace;
  readonly operators: readonly Operator[];
  /** Equal for models whose rovibrational states are the same. */
  readonly key: string;
  cost(wanted: Wanted): Pick<Estimate, 'bytes' | 'operations'>;
  molecule(wanted: Wanted, context: Context): Molecule | Promise<Molecule>;
}

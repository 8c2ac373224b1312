import type { Job, KernelContext, ReadFile, Solver } from '@spindrift/core';
import type { BatchOutcome } from '../backends/backend.js';

/** What a run must have in common with an earlier one to take its units. */
export interface Identity {
  readonly job: Job;
  readonly linearAlgebra: string;
  readonly isOnGpu: boolean;
}

/** Units that are alike. */
export interface Kind {
  readonly name: string;
  /** All whose code they may run. */
  readonly plugins: readonly Solver[];
  readonly origin?: object;
  /** Whether an output is worth keeping; by default all are. */
  isFinal?(this: void, output: unknown): boolean;
}

export interface Checkpoint {
  /** The run's own: it notes what is read, since units hold only for those contents. */
  readonly readFile: ReadFile;
  /** Has `compute` do the units that are not on disk, and keeps them. Each gets a file for its state on the way. */
  through<Input>(
    kind: Kind,
    inputs: readonly Input[],
    compute: (inputs: Input[], stateFiles: string[]) => Promise<BatchOutcome>,
  ): Promise<BatchOutcome>;
  /** How many units it began with. */
  readonly found: number;
  close(): void;
}

export type OpenCheckpoint = (directory: string, identity: Identity, readFile: ReadFile) => Promise<Checkpoint>;

export interface StateFile extends Pick<KernelContext, 'save' | 'restore'> {
  /** Once the unit is done. */
  remove(): void;
}

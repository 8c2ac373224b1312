import type { Job, ReadFile, Registry, Result } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { Backend, RemoteBackend } from './backends/backend.js';
import type { Checkpoint } from './checkpoint/checkpoint.js';
import type { RunEvent } from './events.js';
import type { Grain, Placement } from './placement.js';

/** What an engine gives all its runs. */
export interface Resources {
  readonly registry: Registry;
  readonly memoryBytes: number;
  /** The most batches that can run at once. */
  readonly concurrency: number;
  /** If the units go to other machines. */
  readonly remote?: RemoteBackend;
  /** For a job of so many floating-point operations. */
  placement(operations: number, grain: Grain): Placement;
  linearAlgebra(this: void): LinearAlgebra;
  /** The calling thread, for units that cannot leave it. */
  readonly inline: Backend;
  /** Whether kernels run in their `gpu` forms. */
  readonly isOnGpu?: boolean;
}

/** What belongs to one run. */
export interface Scope {
  readonly readFile: ReadFile;
  readonly signal: AbortSignal;
  /** Gathers `provenance.kernels`, over all jobs of a fit or a sweep. */
  readonly kernels?: Record<string, string[]>;
  readonly checkpoint?: Checkpoint;
  emit(this: void, event: RunEvent): void;
  /** Runs a job that a task hands over. */
  run(this: void, job: Job): Promise<Result>;
}

/** The reason in a run's signal once nobody waits for its result. */
export const RUN_ENDED = new Error('the run has ended');

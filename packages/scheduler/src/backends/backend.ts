import type { Solver } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { Evaluation } from '../evaluation/evaluation.js';

/** Units of one kernel that travel together. */
export interface Batch {
  readonly solver: Solver;
  /** The kernel's key in `solver.kernels`. */
  readonly kernel: string;
  readonly inputs: readonly unknown[];
  /** The same object for all batches of one call of `map` or `reduce`. */
  readonly origin?: object;
  /** The plugins whose propagators the kernel may look up, for `kernelContext`. */
  readonly providers?: readonly Solver[];
  /** The most memory that one unit holds. */
  readonly bytes?: number;
  /** For each unit, where it may save its state. */
  readonly stateFiles?: readonly string[];
  /** In place of the engine's provider. */
  readonly linearAlgebra?: LinearAlgebra['name'];
  /** Takes the share of the batch that is done, if its kernel reports that. */
  onProgress?(this: void, fraction: number): void;
}

/** Whole jobs that travel together. */
export interface JobBatch extends Pick<Batch, 'bytes' | 'linearAlgebra'> {
  /** Their solvers, and those that add terms or propagators. */
  readonly plugins: readonly Solver[];
  readonly evaluations: readonly Evaluation[];
  readonly memoryBytes: number;
}

export interface BatchOutcome {
  /** One for each input, in their order. */
  readonly outputs: readonly unknown[];
  /** The time in the kernel, without waiting or travel. */
  readonly seconds: number;
  /** The provider, if the kernel called one. */
  readonly linearAlgebra?: string;
  /** Where it ran, if the backend has several places. */
  readonly places?: readonly string[];
  /** For the job's result. */
  readonly warning?: string;
}

/** A place where units run. */
export interface Backend {
  readonly name: string;
  /** How many batches it runs at once. */
  readonly concurrency: number;
  /** Once the signal is aborted, it rejects with the reason and stops the work. */
  execute(batch: Batch, signal: AbortSignal): Promise<BatchOutcome>;
  /** Called when its engine is disposed. */
  dispose?(): Promise<void>;
}

/** What the engine's own backends offer besides. */
export interface OwnBackend extends Backend {
  /** Whether a batch would start at once, with nothing to launch. */
  readonly isWarm?: boolean;
  /** Like `execute`, for whole jobs away from the engine. The outputs stop short at a job that needs a file or another job. */
  evaluate?(batch: JobBatch, signal: AbortSignal): Promise<BatchOutcome>;
}

/** Other machines, which come and go, and have their own memory. */
export interface RemoteBackend extends OwnBackend {
  /** Before a run, which it serves until the signal is aborted. It tells the user why nothing happens. */
  open(signal: AbortSignal, notify: (message: string) => void): Promise<void>;
  /** Settles soon, when `concurrency` may have changed. */
  resized(): Promise<void>;
}

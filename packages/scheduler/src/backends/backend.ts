import type { Solver } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';

/** Units of one kernel that travel together. */
export interface Batch {
  readonly solver: Solver;
  /** The kernel's key in `solver.kernels`. */
  readonly kernel: string;
  readonly inputs: readonly unknown[];
}

export interface BatchOutcome {
  readonly outputs: readonly unknown[];
  /** The time in the kernel, without waiting or travel. */
  readonly seconds: number;
  /** The provider, if the kernel called one. */
  readonly linearAlgebra?: LinearAlgebra['name'];
}

/** A place where units run. */
export interface Backend {
  readonly name: string;
  /** How many batches it runs at once. */
  readonly concurrency: number;
  /** Whether a batch would start at once, with nothing to launch. */
  readonly isWarm: boolean;
  /** Once the signal is aborted, it rejects with the reason and stops the work. */
  execute(batch: Batch, signal: AbortSignal): Promise<BatchOutcome>;
  dispose(): Promise<void>;
}

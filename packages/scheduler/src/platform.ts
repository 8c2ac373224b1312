import type { ReadFile } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { LoadGpu } from './backends/webgpu/adapter.js';
import type { StartThread } from './backends/worker-pool.js';
import type { LinearAlgebraChoice } from './linear-algebra.js';

/** What differs between Node and a browser. */
export interface Platform {
  readonly cores: number;
  readonly memoryBytes: number;
  /** Left out where there are no threads. */
  readonly startThread?: StartThread;
  readonly loadGpu: LoadGpu;
  /** Calls back after a turn of the event loop. */
  defer(this: void, resume: () => void): unknown;
  linearAlgebra(choice: LinearAlgebraChoice): LinearAlgebra;
  readFile(path: string, directory: string | undefined, part?: Parameters<ReadFile>[1]): Promise<Uint8Array>;
}

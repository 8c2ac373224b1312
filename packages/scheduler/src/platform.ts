import type { ReadFile } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { RemoteBackend } from './backends/backend.js';
import type { LoadGpu } from './backends/webgpu/adapter.js';
import type { StartThread } from './backends/worker-pool.js';
import type { OpenCheckpoint, StateFile } from './checkpoint/checkpoint.js';
import type { LinearAlgebraChoice } from './linear-algebra.js';

export interface QueueSettings {
  readonly redis: string;
  readonly linearAlgebra: LinearAlgebra['name'];
  readonly isOnGpu: boolean;
}

/** What differs between Node and a browser. */
export interface Platform {
  readonly cores: number;
  readonly memoryBytes: number;
  /** Left out where there are no threads. */
  readonly startThread?: StartThread;
  readonly loadGpu: LoadGpu;
  /** Calls back after a turn of the event loop. */
  defer(this: void, resume: () => void): unknown;
  /** These three are left out where there is no disk or network. */
  readonly openCheckpoint?: OpenCheckpoint;
  loadStateFile?(this: void): Promise<(path: string) => StateFile>;
  loadQueue?(this: void, settings: QueueSettings): Promise<RemoteBackend>;
  linearAlgebra(choice: LinearAlgebraChoice): LinearAlgebra;
  readFile(path: string, directory: string | undefined, part?: Parameters<ReadFile>[1]): Promise<Uint8Array>;
}

import type { LinearAlgebra } from '@spindrift/numerics';
import type { StartThread } from './backends/worker-pool.js';

/** What differs between Node and a browser. */
export interface Platform {
  readonly cores: number;
  readonly memoryBytes: number;
  /** Left out where there are no threads. */
  readonly startThread?: StartThread;
  linearAlgebra(choice: 'auto' | LinearAlgebra['name']): LinearAlgebra;
  readFile(path: string, directory: string | undefined): Promise<Uint8Array>;
}

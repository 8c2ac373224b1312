import { wrap, type Endpoint } from 'comlink';
import type { WorkerApi } from './worker-api.js';
import type { StartThread } from './worker-pool.js';

/** A browser's `Worker`, described so that programs for Node need not have its type. */
export interface WebWorker {
  postMessage(message: unknown): void;
  addEventListener(type: 'error', listener: (event: { message?: string }) => void): void;
  terminate(): void;
}

export function webThreads(startWorker: () => WebWorker): StartThread {
  return (onDeath) => {
    const worker = startWorker();
    const remote = wrap<WorkerApi>(worker as unknown as Endpoint);
    worker.addEventListener('error', ({ message }) => {
      worker.terminate();
      onDeath(message ?? 'its script could not be loaded');
    });
    return {
      execute: (request, linearAlgebra) => remote.execute(request, linearAlgebra),
      setBusy: () => undefined,
      terminate: () => Promise.resolve(worker.terminate()),
    };
  };
}

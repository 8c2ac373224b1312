import { wrap, type Endpoint } from 'comlink';
import type { Notice, WorkerApi } from './worker-api.js';
import type { StartThread } from './worker-pool.js';

/** A browser's `Worker`, described so that programs for Node need not have its type. */
export interface WebWorker {
  postMessage(message: unknown): void;
  addEventListener(type: 'error', listener: (event: { message?: string }) => void): void;
  terminate(): void;
}

export function webThreads(startWorker: () => WebWorker): StartThread {
  return (onDeath, onNotice) => {
    const worker = startWorker();
    const port = worker as unknown as Endpoint;
    const remote = wrap<WorkerApi>(port);
    port.addEventListener('message', (event) => {
      const { data } = event as MessageEvent<Notice | object>;
      if ('notice' in data) onNotice(data);
    });
    worker.addEventListener('error', ({ message }) => {
      worker.terminate();
      onDeath(message ?? 'its script could not be loaded');
    });
    return {
      execute: (request, linearAlgebra) => remote.execute(request, linearAlgebra),
      assist: (call, seat) => remote.assist(call, seat),
      setBusy: () => undefined,
      terminate: () => Promise.resolve(worker.terminate()),
    };
  };
}

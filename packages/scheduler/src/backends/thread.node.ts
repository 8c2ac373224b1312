import { Worker } from 'node:worker_threads';
import { wrap } from 'comlink';
import { endpoint } from './endpoint.node.js';
import type { Notice, WorkerApi } from './worker-api.js';
import type { StartThread } from './worker-pool.js';

export const startThread: StartThread = (onDeath, onNotice) => {
  // Flags meant for the main script, such as --input-type, would stop a worker from loading.
  const worker = new Worker(new URL('./worker.node.js', import.meta.url), { execArgv: [] });
  const remote = wrap<WorkerApi>(endpoint(worker));
  let failure: string | undefined;
  worker.on('message', (message: Notice | object) => 'notice' in message && onNotice(message));
  worker.on('error', (error) => (failure = error.message));
  worker.on('exit', (code) => onDeath(failure ?? `exit code ${code}`));
  return {
    execute: (request, linearAlgebra) => remote.execute(request, linearAlgebra),
    assist: (call, seat) => remote.assist(call, seat),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: async () => {
      worker.ref();
      await worker.terminate();
    },
  };
};

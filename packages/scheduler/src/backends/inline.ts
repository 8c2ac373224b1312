import type { LinearAlgebra } from '@spindrift/numerics';
import type { Backend } from './backend.js';
import { runBatch } from './run-batch.js';

const SECONDS_BETWEEN_PAUSES = 0.05;

/** Runs units on the calling thread. It pauses between them now and then, so that timers and cancellation get through. */
export function inlineBackend(linearAlgebra: () => LinearAlgebra): Backend {
  let busy = 0;
  return {
    name: 'inline',
    concurrency: 1,
    isWarm: true,
    async execute(batch, signal) {
      while (busy > SECONDS_BETWEEN_PAUSES) {
        await new Promise((resume) => setTimeout(resume));
        busy = 0;
      }
      signal.throwIfAborted();
      const outcome = runBatch(batch, linearAlgebra());
      busy += outcome.seconds;
      return outcome;
    },
    dispose: () => Promise.resolve(),
  };
}

import type { Backend } from './backend.js';

/** A backend of another package, held to its contract: a lost output would give a wrong sum in silence. */
export function outsideBackend(backend: Backend): Backend {
  const { name, concurrency } = backend;
  if (
    typeof name !== 'string' ||
    typeof backend.execute !== 'function' ||
    !Number.isInteger(concurrency) ||
    concurrency < 1
  )
    throw new TypeError('a backend needs a name, a concurrency of at least 1, and a function "execute"');
  return {
    name,
    concurrency,
    async execute(batch, signal) {
      signal.throwIfAborted();
      const outcome = await backend.execute(batch, signal);
      if (outcome.outputs.length === batch.inputs.length && outcome.seconds >= 0) return outcome;
      throw new Error(`the backend ${name} must give one output for each input, and the seconds that they took`);
    },
    dispose: async () => await backend.dispose?.(),
  };
}

import type { Registry } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { Breather } from '../breather.js';
import type { Platform } from '../platform.js';
import type { Backend } from './backend.js';
import { runBatch } from './run-batch.js';

/** Runs units on the calling thread. */
export function inlineBackend(
  registry: Registry,
  linearAlgebra: () => LinearAlgebra,
  breather?: Breather,
  loadStateFile?: Platform['loadStateFile'],
): Backend {
  return {
    name: 'inline',
    concurrency: 1,
    async execute(batch, signal) {
      const stateFile = batch.stateFiles && (await loadStateFile?.());
      while (breather?.isDue) await breather.pause();
      signal.throwIfAborted();
      return runBatch(batch, linearAlgebra, { propagator: (name) => registry.propagator(name) }, stateFile);
    },
  };
}

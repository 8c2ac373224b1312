import type { Solver } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { expose } from 'comlink';
import { workerApi, type PluginAddress } from './backends/worker-api.js';

/** Makes this Web Worker serve an engine. A bundle has no modules to load by address, so it is given the plugins. */
export function serve(plugins: readonly Solver[]): void {
  const find = ({ name }: PluginAddress): Solver => {
    const plugin = plugins.find((candidate) => candidate.name === name);
    if (!plugin) throw new Error(`the Web Worker lacks the plugin ${name}; add it to the list given to serve()`);
    return plugin;
  };
  expose(
    workerApi(
      () => embeddedLinearAlgebra,
      find,
      (notice) => postMessage(notice),
    ),
  );
}

import type { Solver } from '@spindrift/core';
import { LOADERS } from './loaders.js';

export function loadSolvers(names: readonly string[]): Promise<Solver[]> {
  return Promise.all(
    names.map((name) =>
      LOADERS[name]().then(
        (loaded) => loaded.default,
        (error: Error) =>
          Promise.reject(new Error(`the solver ${name} cannot be loaded in a browser: ${error.message}`)),
      ),
    ),
  );
}

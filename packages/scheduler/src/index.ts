import { JobError, type Solver } from '@spindrift/core';
import { embeddedLinearAlgebra } from '@spindrift/numerics';
import { webThreads } from './backends/thread.js';
import { browserGpu } from './backends/webgpu/adapter.js';
import { assembleEngine, type Engine, type EngineOptions } from './engine.js';

export type * from './api.js';

/** An engine that holds exactly the given plugins. In a browser it has threads only with `startWorker`. */
export function createEngine<Solvers extends Solver>(options: EngineOptions<Solvers>): Engine<Solvers> {
  return assembleEngine(options, {
    cores: globalThis.navigator?.hardwareConcurrency || 1,
    startThread: options.startWorker && webThreads(options.startWorker),
    memoryBytes: 4e9,
    loadGpu: browserGpu,
    defer: (resume) => setTimeout(resume),
    linearAlgebra: (choice) => {
      if (choice === 'lapack') throw new JobError([], 'LAPACK can be used only under Node');
      return embeddedLinearAlgebra;
    },
    readFile: (path) => Promise.reject(new JobError([], `cannot read ${path}: it is not among the "files" given`)),
  });
}

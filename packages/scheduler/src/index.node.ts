import { availableParallelism, totalmem } from 'node:os';
import type { Solver } from '@spindrift/core';
import { startThread } from './backends/thread.node.js';
import { dawnGpu } from './backends/webgpu/dawn.node.js';
import { assembleEngine, type Engine, type EngineOptions } from './engine.js';
import { linearAlgebraProvider } from './linear-algebra.node.js';
import { readFromDisk } from './read-file.node.js';

export type * from './api.js';

/** An engine that holds exactly the given plugins. */
export function createEngine<Solvers extends Solver>(options: EngineOptions<Solvers>): Engine<Solvers> {
  return assembleEngine(options, {
    cores: availableParallelism(),
    // A container's limit counts; without one it is reported as 0 or as a huge number.
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
    startThread,
    loadGpu: dawnGpu,
    defer: setImmediate,
    linearAlgebra: linearAlgebraProvider,
    readFile: readFromDisk,
  });
}

import { availableParallelism, totalmem } from 'node:os';
import { startThread } from './backends/thread.node.js';
import { dawnGpu } from './backends/webgpu/dawn.node.js';
import { loadStateFile, openCheckpoint } from './checkpoint/load.node.js';
import { linearAlgebraProvider } from './linear-algebra.node.js';
import type { Platform } from './platform.js';
import { readFromDisk } from './read-file.node.js';

export const NODE: Required<Platform> = {
  cores: availableParallelism(),
  // A container's limit counts; without one it is reported as 0 or as a huge number.
  memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  startThread,
  loadGpu: dawnGpu,
  defer: setImmediate,
  linearAlgebra: linearAlgebraProvider,
  readFile: readFromDisk,
  openCheckpoint,
  loadStateFile,
  loadQueue: async (settings) => new (await import('./queue/backend.node.js')).QueueBackend(settings),
};

import { Unavailable } from '../suite.js';

/** A software adapter says nothing about the speed of a GPU. */
export async function requireHardware(): Promise<void> {
  const { createEngine } = await import('@spindrift/scheduler');
  const { gpu } = await createEngine({ plugins: [] }).devices();
  if (typeof gpu === 'string' || gpu.isSoftware) throw new Unavailable('needs a WebGPU adapter in hardware');
}

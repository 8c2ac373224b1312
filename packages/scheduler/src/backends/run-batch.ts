import type { LinearAlgebra } from '@spindrift/numerics';
import type { Batch, BatchOutcome } from './backend.js';

/** Runs a batch on the calling thread. */
export function runBatch({ solver, kernel, inputs }: Batch, linearAlgebra: LinearAlgebra): BatchOutcome {
  const start = performance.now();
  const outputs = inputs.map((input) => solver.kernels[kernel].cpu(input as never, { linearAlgebra }));
  return { outputs, seconds: (performance.now() - start) / 1000 };
}

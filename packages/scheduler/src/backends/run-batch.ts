import type { LinearAlgebra } from '@spindrift/numerics';
import { LazyLinearAlgebra } from '../linear-algebra.js';
import type { Batch, BatchOutcome } from './backend.js';

/** Runs a batch on the calling thread. */
export function runBatch({ solver, kernel, inputs }: Batch, provider: () => LinearAlgebra): BatchOutcome {
  const start = performance.now();
  const context = { linearAlgebra: new LazyLinearAlgebra(provider) };
  const outputs = inputs.map((input) => solver.kernels[kernel].cpu(input as never, context));
  return { outputs, seconds: (performance.now() - start) / 1000, linearAlgebra: context.linearAlgebra.used };
}

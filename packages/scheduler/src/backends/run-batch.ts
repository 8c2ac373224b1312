import { kernelContext, type KernelContext } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { LazyLinearAlgebra } from '../linear-algebra.js';
import type { Batch, BatchOutcome } from './backend.js';

/** Runs a batch on the calling thread. `own` is what this place adds to the context of its kernels. */
export function runBatch(
  { solver, kernel, inputs, providers, onProgress }: Batch,
  provider: () => LinearAlgebra,
  own: Partial<KernelContext> = {},
): BatchOutcome {
  const start = performance.now();
  const linearAlgebra = new LazyLinearAlgebra(provider);
  let done = 0;
  const progress = (fraction: number): void => onProgress?.((done + fraction) / inputs.length);
  const context = { ...kernelContext(linearAlgebra, providers), progress, ...own };
  const outputs = inputs.map((input, index) => {
    done = index;
    return solver.kernels[kernel].cpu(input as never, context);
  });
  return { outputs, seconds: (performance.now() - start) / 1000, linearAlgebra: linearAlgebra.used };
}

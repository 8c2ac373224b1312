import { kernelContext, type KernelContext } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { StateFile } from '../checkpoint/checkpoint.js';
import { LazyLinearAlgebra } from '../linear-algebra.js';
import type { Batch, BatchOutcome } from './backend.js';

/** Runs a batch on the calling thread. `own` is what this place adds to the context of its kernels. */
export function runBatch(
  { solver, kernel, inputs, providers, stateFiles, onProgress }: Batch,
  provider: () => LinearAlgebra,
  own: Partial<KernelContext> = {},
  stateFile?: (path: string) => StateFile,
): BatchOutcome {
  const start = performance.now();
  const linearAlgebra = new LazyLinearAlgebra(provider);
  let done = 0;
  const progress = (fraction: number): void => onProgress?.((done + fraction) / inputs.length);
  const context = { ...kernelContext(linearAlgebra, providers), progress, ...own };
  const outputs = inputs.map((input, index) => {
    done = index;
    const file = stateFiles && stateFile?.(stateFiles[index]);
    const output = solver.kernels[kernel].cpu(
      input as never,
      file ? { ...context, save: file.save, restore: file.restore } : context,
    );
    file?.remove();
    return output;
  });
  return { outputs, seconds: (performance.now() - start) / 1000, linearAlgebra: linearAlgebra.used };
}

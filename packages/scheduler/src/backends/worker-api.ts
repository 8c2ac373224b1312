/** What a worker thread offers, on any platform. */
import type { JobPath, Solver } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { transfer } from 'comlink';
import type { LinearAlgebraChoice } from '../linear-algebra.js';
import type { BatchOutcome } from './backend.js';
import { runBatch } from './run-batch.js';

export interface WorkerRequest {
  readonly module: string;
  readonly solver: string;
  readonly kernel: string;
  readonly inputs: readonly unknown[];
  readonly linearAlgebra: LinearAlgebraChoice;
}

/** A `JobError` would lose its class and its path between threads, so it travels as data. */
export type WorkerReply = BatchOutcome | { readonly refusal: { readonly path: JobPath; readonly reason: string } };

export interface WorkerApi {
  execute(request: WorkerRequest): Promise<WorkerReply>;
}

export function workerApi(provider: (choice: LinearAlgebraChoice) => LinearAlgebra): WorkerApi {
  const solvers = new Map<string, Solver>();
  return {
    async execute({ module, solver: name, kernel, inputs, linearAlgebra }) {
      const solver = solvers.get(module) ?? ((await import(module)) as { default?: Solver }).default;
      if (solver?.name !== name) throw new Error(`${module} must have the solver ${name} as its default export`);
      solvers.set(module, solver);
      try {
        const outcome = runBatch({ solver, kernel, inputs }, () => provider(linearAlgebra));
        return transfer(outcome, [...largeBuffers(outcome.outputs, 3, new Set())]);
      } catch (error) {
        if (!(error instanceof Error) || error.name !== 'JobError') throw error;
        const { path, reason } = error as Error & { path: JobPath; reason: string };
        return { refusal: { path, reason } };
      }
    },
  };
}

/** Small buffers are quicker to copy than to transfer, and a part of a buffer may belong to something that stays. */
function largeBuffers(value: unknown, depth: number, found: Set<ArrayBuffer>): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    const { buffer, byteLength } = value;
    if (buffer instanceof ArrayBuffer && byteLength >= 65536 && byteLength === buffer.byteLength) found.add(buffer);
  } else if (typeof value === 'object' && value !== null && depth > 0) {
    for (const part of Object.values(value)) largeBuffers(part, depth - 1, found);
  }
  return found;
}

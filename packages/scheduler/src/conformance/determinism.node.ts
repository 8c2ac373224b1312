import { isDeepStrictEqual } from 'node:util';
import type { Result } from '@spindrift/core';
import type { Backend } from '../backends/backend.js';
import { runBatch } from '../backends/run-batch.js';
import { linearAlgebraProvider } from '../linear-algebra.node.js';
import { demand, referenceOf, resultOf, type Subject } from './subject.node.js';

function holdsSharedMemory(value: unknown): boolean {
  if (ArrayBuffer.isView(value)) return value.buffer instanceof SharedArrayBuffer;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsSharedMemory);
}

/** Stands for a distant machine: everything travels as a copy, and no memory is shared. */
const copying: Backend = {
  name: 'copying',
  concurrency: 5,
  async execute(batch) {
    await Promise.resolve();
    const [inputs, before] = [structuredClone(batch.inputs), structuredClone(batch.inputs)];
    const outcome = runBatch({ ...batch, inputs }, () => linearAlgebraProvider('auto'));
    demand(isDeepStrictEqual(inputs, before), `the kernel ${batch.kernel} changes its input`);
    demand(!holdsSharedMemory(outcome.outputs), `the kernel ${batch.kernel} returns an array of a workspace; slice it`);
    return structuredClone(outcome);
  },
};

export function demandSame(first: Result, second: Result, where: string): void {
  for (const name of Object.keys({ ...first.variables, ...second.variables }))
    demand(isDeepStrictEqual(first.variables[name], second.variables[name]), `${name} differs ${where}`);
}

export async function checkDeterminism(subject: Subject): Promise<void> {
  const first = await referenceOf(subject);
  demandSame(first, await resultOf(subject, { backend: copying }), 'when inputs and outputs are copied');
  for (const workers of [1, 3])
    demandSame(first, await resultOf(subject, { backend: 'workers', workers }), `on ${workers} worker threads`);
}

import { isDeepStrictEqual } from 'node:util';
import type { Result, Solver } from '@spindrift/core';
import type { Backend } from '../backends/backend.js';
import { runBatch } from '../backends/run-batch.js';
import { createEngine, type Engine } from '../index.node.js';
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

const WORKERS = [1, 3];
let warm: { solver: Solver; engines: Engine[] } | undefined;

/** Starting threads takes longer than most jobs, so those of the latest solver stay. They never keep a program alive. */
async function enginesFor({ solver, others }: Subject): Promise<Engine[]> {
  if (warm?.solver === solver) return warm.engines;
  await Promise.all(warm?.engines.map((engine) => engine.dispose()) ?? []);
  const engines = WORKERS.map((workers) => createEngine({ plugins: [solver, ...others], backend: 'workers', workers }));
  warm = { solver, engines };
  return engines;
}

export async function checkDeterminism(subject: Subject): Promise<void> {
  const { job, directory } = subject;
  const first = await referenceOf(subject);
  demandSame(first, await resultOf(subject, { backend: copying }), 'when inputs and outputs are copied');
  for (const [index, engine] of (await enginesFor(subject)).entries())
    demandSame(first, await engine.run(job, { directory }), `on ${WORKERS[index]} worker threads`);
}

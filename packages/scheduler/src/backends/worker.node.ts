// The entry point of a worker thread.
import { parentPort, type MessagePort } from 'node:worker_threads';
import type { Solver } from '@spindrift/core';
import { expose } from 'comlink';
import { loadStateFile } from '../checkpoint/load.node.js';
import { linearAlgebraProvider } from '../linear-algebra.node.js';
import { endpoint } from './endpoint.node.js';
import { workerApi, type PluginAddress } from './worker-api.js';

const solvers = new Map<string, Solver>();

async function load({ name, module }: PluginAddress): Promise<Solver> {
  const solver = solvers.get(module) ?? ((await import(module)) as { default?: Solver }).default;
  if (solver?.name !== name) throw new Error(`${module} must have the solver ${name} as its default export`);
  solvers.set(module, solver);
  return solver;
}

const port = parentPort as MessagePort;
expose(
  workerApi(linearAlgebraProvider, load, (notice) => port.postMessage(notice), loadStateFile),
  endpoint(port),
);

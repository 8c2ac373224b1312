import { once } from 'node:events';
import { startWorker } from '@spindrift/scheduler/queue';
import { projectConfig } from '../config.js';
import { redisOf, type EngineFlags } from '../engine.js';
import { abortOn } from '../interrupt.js';
import { harmless } from '../messages.js';
import { allSolvers } from '../solvers.js';

export default async function worker(options: EngineFlags): Promise<void> {
  const { workers, linearAlgebra, gpu } = { ...(await projectConfig()), ...options };
  const log = (message: string): void => console.error(`${new Date().toISOString()} ${harmless(message)}`);
  const redis = redisOf(options);
  const plugins = await allSolvers();
  const signal = abortOn('SIGINT', 'SIGTERM');
  const { stop } = await startWorker({ redis, plugins, workers, linearAlgebra, gpu, log });
  if (!signal.aborted) await once(signal, 'abort');
  await stop();
  // Being stopped is how a worker ends.
  process.exitCode = 0;
}

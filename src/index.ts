import type { Solver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine as engineWith, type Engine, type EngineOptions } from '@spindrift/scheduler';
import * as solvers from './solvers.js';

export { JobError, type Job, type Result, type Variable } from '@spindrift/core';
export type { Backend, Engine, EngineOptions, RunEvent, RunOptions } from '@spindrift/scheduler';

type EverySolver = (typeof solvers)[keyof typeof solvers];

/** Bundlers look for exactly this form. */
const startWorker = (): Worker => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });

/** An engine with exactly the given `plugins`, or without that option with every solver. */
export function createEngine<Solvers extends Solver>(options: EngineOptions<Solvers>): Engine<Solvers>;
export function createEngine(options?: Omit<EngineOptions, 'plugins'>): Engine<EverySolver>;
export function createEngine(options: Partial<EngineOptions> = {}): unknown {
  const ours: readonly Solver[] = Object.values(solvers);
  const { plugins = ours } = options;
  return engineWith<Solver>({
    ...options,
    plugins,
    startWorker: options.startWorker ?? (plugins.every((plugin) => ours.includes(plugin)) ? startWorker : undefined),
    readers: [...readers, ...(options.readers ?? [])],
  });
}

let shared: Engine<EverySolver> | undefined;

/** Runs a job of any solver. Its threads stay warm for the next job, and never keep a program from ending. */
export const run: Engine<EverySolver>['run'] = (job, options) => (shared ??= createEngine()).run(job, options);

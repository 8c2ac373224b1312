import type { Solver } from '@spindrift/core';
import { readers } from '@spindrift/formats';
import { createEngine as engineWith, type Engine, type EngineOptions } from '@spindrift/scheduler';
import sle from '@spindrift/sle';

export { JobError, type Job, type Result, type Variable } from '@spindrift/core';
export type { Engine, EngineOptions, RunEvent, RunOptions } from '@spindrift/scheduler';

type EverySolver = typeof sle;
const SOLVERS: readonly EverySolver[] = [sle];

/** An engine with exactly the given `plugins`, or without that option with every solver. */
export function createEngine<Solvers extends Solver>(options: EngineOptions<Solvers>): Engine<Solvers>;
export function createEngine(options?: Omit<EngineOptions, 'plugins'>): Engine<EverySolver>;
export function createEngine(options: Partial<EngineOptions> = {}): unknown {
  return engineWith<Solver>({
    ...options,
    plugins: options.plugins ?? SOLVERS,
    readers: [...readers, ...(options.readers ?? [])],
  });
}

let shared: Engine<EverySolver> | undefined;

/** Runs a job of any solver. Its threads stay warm for the next job, and never keep a program from ending. */
export const run: Engine<EverySolver>['run'] = (job, options) => (shared ??= createEngine()).run(job, options);

/** A whole job as one unit of work: a point of a sweep, or the model of a fit. Plain data goes in and comes out. */
import { JobError, labelDataset, type Job, type JobPath, type Variable } from '@spindrift/core';
import type { BatchOutcome } from '../backends/backend.js';
import type { Placement } from '../placement.js';
import type { Scope } from '../resources.js';
import { isRunFailure } from '../run-failure.js';
import type { Runner } from '../runner.js';
import { TaskRun } from '../task-run.js';

export interface Evaluation {
  readonly job: Job;
  readonly frozen?: unknown;
  /** Asks for the task's `linearResponse` to these jobs, in place of a run. */
  readonly neighbours?: readonly Job[];
}

export interface Success {
  readonly variables: Readonly<Record<string, Variable>>;
  readonly warnings: readonly string[];
  readonly frozen?: unknown;
  /** One for each neighbour. */
  readonly changes?: readonly (Readonly<Partial<Record<string, ArrayLike<number>>>> | undefined)[];
  /** How many units of work the task had. */
  readonly units: number;
}

/** An error as data. It has a path if it is a `JobError`. */
export interface Failure {
  readonly reason: string;
  readonly path?: JobPath;
}

export type Outcome = Success | Failure;

export function failureOf(error: unknown): Failure {
  if (error instanceof JobError) return { reason: error.reason, path: error.path };
  return { reason: error instanceof Error ? error.message : String(error) };
}

export function errorOf({ reason, path }: Failure): Error {
  return path ? new JobError(path, reason) : new Error(reason);
}

/** Runs one job on the calling thread, and its units where `place` says. Only cancellation and a `RunFailure` reject. */
export async function evaluate(
  runner: Runner,
  { job, frozen, neighbours }: Evaluation,
  scope: Scope,
  place: Placement,
): Promise<{ outcome: Outcome } & Pick<BatchOutcome, 'linearAlgebra'>> {
  try {
    const posed = await runner.pose(job, scope.readFile);
    const { task, problem, warnings } = posed;
    const run = new TaskRun(posed, runner.resources, scope, place, frozen);
    let variables: Success['variables'] = {};
    let changes: Success['changes'];
    if (neighbours) {
      const problems: unknown[] = [];
      for (const neighbour of neighbours) problems.push((await runner.pose(neighbour, scope.readFile)).problem);
      changes = await task.linearResponse?.(problem, problems, run.context);
    } else variables = labelDataset(await task.run(problem, run.context), task);
    const outcome = { variables, warnings, frozen: run.frozen, changes, units: run.dispatcher.units.done };
    return { outcome, linearAlgebra: run.linearAlgebra };
  } catch (error) {
    scope.signal.throwIfAborted();
    if (isRunFailure(error)) throw error;
    return { outcome: failureOf(error) };
  }
}

/** A study is a fit or a sweep: an operator over jobs that knows no solver. */
import type { Estimate, Job, Provenance, Result, Solver } from '@spindrift/core';
import type { Breather } from '../breather.js';
import type { Evaluator } from '../evaluation/evaluator.js';
import type { BestPoint } from '../events.js';
import type { Scope } from '../resources.js';
import type { Runner } from '../runner.js';

/** What a study has of its engine and its run. */
export interface Host {
  readonly runner: Runner;
  readonly scope: Scope;
  readonly breather: Breather;
  readonly plugins: readonly Solver[];
  /** Whether a thread can run whole jobs. It could not load further parts of the engine, nor use the GPU. */
  readonly isPortable: boolean;
}

export interface Reporter {
  progress(this: void, fraction: number): void;
  best(this: void, point: BestPoint): void;
}

export type Findings = Pick<Result, 'variables' | 'plots' | 'warnings' | 'attachments'> &
  Pick<Provenance, 'job' | 'fitted'>;

/** A study that has been checked as far as that is possible without its model. */
export interface Study {
  /** With its defaults filled in. */
  readonly job: Job;
  readonly solvers: readonly Solver[];
  readonly warnings: readonly string[];
  /** Of one evaluation. */
  readonly estimate: Estimate;
  /** About how many evaluations it will take. */
  readonly evaluations: number;
  /** The variables that a sweep over it should show. */
  readonly headlines?: readonly string[];
  run(evaluator: Evaluator, reporter: Reporter): Promise<Findings>;
}

/** What every plugin must do, as checks that any test runner can call. */
import type { Job, Solver } from '@spindrift/core';
import { checkCancellation } from './cancellation.node.js';
import { checkDeclaration, checkOutputs } from './declaration.node.js';
import { checkDeterminism } from './determinism.node.js';
import { checkMemory } from './memory.node.js';

export interface ConformanceOptions {
  /** Checked besides each task's `example`. One should need 100 MB or so, for `estimate()` to be put to the test. */
  readonly jobs?: readonly Job[];
  /** The solvers that it hands jobs to. */
  readonly plugins?: readonly Solver[];
  /** Where the jobs' relative paths start. */
  readonly directory?: string;
}

export interface ConformanceCheck {
  readonly name: string;
  /** Rejects with what is wrong. */
  run(this: void): Promise<void>;
}

const CHECKS = {
  'outputs match their declaration': checkOutputs,
  'results are the same on every backend': checkDeterminism,
  'cancellation works': checkCancellation,
  'the estimate is near the measured memory': checkMemory,
};

export function conformance(solver: Solver, options: ConformanceOptions = {}): ConformanceCheck[] {
  const { jobs = [], plugins: others = [], directory } = options;
  const tasks = Object.entries(solver.tasks);
  const samples = [
    ...tasks.map(([task, { example }]) => ({
      label: task,
      job: { solver: solver.name, task, ...(example as object) },
    })),
    ...jobs.map((job, index) => ({ label: `${job.task}, job ${index}`, job })),
  ];
  return [
    ...tasks.map(([name, task]) => ({
      name: `${name}: units and plots are valid`,
      run: () => Promise.resolve(task).then(checkDeclaration),
    })),
    ...samples.flatMap(({ label, job }) => {
      const subject = { solver, others: others.filter((other) => other !== solver), job, directory };
      return Object.entries(CHECKS).map(([name, check]) => ({ name: `${label}: ${name}`, run: () => check(subject) }));
    }),
  ];
}

/** The way from a job with `fit` or `sweep` to its result. It is loaded when the first such job comes. */
import { JobError, plainCopy, RESULT_FORMAT, type Job, type JobPath, type Result } from '@spindrift/core';
import { Evaluator } from '../evaluation/evaluator.js';
import { planFit } from '../fit/plan.js';
import { ProgressReporter } from '../progress.js';
import { planSweep } from '../sweep/plan.js';
import { credits } from '../task-run.js';
import type { Host, Study } from './study.js';

export async function planStudy(written: Job, host: Host): Promise<Study> {
  let hasEmptyKeys = false;
  const job = plainCopy(written, () => (hasEmptyKeys = true)) as Job;
  if (hasEmptyKeys) refuseDecimalCommas(job, []);
  return job.sweep === undefined ? await planFit(job, host) : await planSweep(job, host);
}

export async function runStudy(written: Job, host: Host): Promise<Result> {
  const { emit } = host.scope;
  const progress = new ProgressReporter(emit);
  const study = await planStudy(written, host);
  let fraction = 0;
  const report = (): void => progress.report(fraction, evaluator.dispatcher.units.done);
  const evaluator: Evaluator = new Evaluator(host, study.estimate, study.evaluations, report);
  report();
  const { job, fitted, warnings, ...findings } = await study.run(evaluator, {
    progress: (done) => void (fraction = done),
    best: emit,
  });
  return {
    format: RESULT_FORMAT,
    solver: job.solver,
    task: job.task,
    ...findings,
    warnings: [...new Set(warnings)],
    provenance: {
      job,
      ...(fitted && { fitted }),
      backend: evaluator.backend,
      ...(host.scope.kernels && { kernels: host.scope.kernels }),
      linearAlgebra: evaluator.dispatcher.linearAlgebra ?? 'none',
      seconds: progress.seconds,
      ...credits(study.solvers),
    },
  };
}

/** YAML reads {g: 2,005} as g: 2 and an empty key, which would be lost on the way to the task's schema. */
function refuseDecimalCommas(value: unknown, path: JobPath): void {
  for (const [key, entry] of typeof value === 'object' && value !== null ? Object.entries(value) : []) {
    const below = [...path, Array.isArray(value) ? Number(key) : key];
    if (entry === undefined && /^\d/.test(key))
      throw new JobError(below, 'unknown key; a number takes a decimal point');
    refuseDecimalCommas(entry, below);
  }
}

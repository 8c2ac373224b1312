import { formatBytes, JobError, JobValidator, readData, withValue } from '@spindrift/core';
import type { Estimate, Job, PrepareContext, Propagator, ReadFile, Result, ValidJob } from '@spindrift/core';
import type { Resources, Scope } from './resources.js';
import { TaskRun } from './task-run.js';

/** A job that is valid and fits the machine. */
export interface PosedJob extends Pick<ValidJob, 'solver' | 'task' | 'job'> {
  readonly warnings: readonly string[];
  readonly problem: unknown;
  readonly estimate: Estimate;
  readonly context: PrepareContext;
  /** Those that the task has asked for so far. */
  readonly propagators: ReadonlySet<Propagator>;
}

/** Takes a job without `fit` or `sweep` straight through: validated, posed, estimated, run, labelled. */
export class Runner {
  readonly validator: JobValidator;

  constructor(readonly resources: Resources) {
    this.validator = new JobValidator(resources.registry);
  }

  async pose(written: unknown, readFile: ReadFile): Promise<PosedJob> {
    const valid = this.validator.validate(written);
    const { solver, task } = valid;
    const warnings = [...valid.warnings];
    const chosen: Parameters<PrepareContext['chose']>[] = [];
    const propagators = new Set<Propagator>();
    const context: PrepareContext = {
      readFile,
      readData: async (path, options) => {
        const data = await readData(this.resources.registry.readers(), readFile, path, options);
        for (const warning of data.warnings) context.warn(warning);
        return data;
      },
      warn: (message) => void (warnings.includes(message) || warnings.push(message)),
      precision: (wanted) => {
        const { isOnGpu } = this.resources;
        const path = ['options', 'precision'];
        if (isOnGpu && wanted === 'double') throw new JobError(path, 'the webgpu backend has only single precision');
        const precision = wanted ?? (isOnGpu ? 'single' : 'double');
        chosen.push([path, precision]);
        return precision;
      },
      chose: (path, value) => void chosen.push([path, value]),
      propagator: (name) => {
        const propagator = this.resources.registry.propagator(name);
        propagators.add(propagator);
        return propagator;
      },
    };
    const problem: unknown = await task.prepare(valid.input, context);
    const estimate = task.estimate(problem);
    const most = Math.min(this.resources.memoryBytes, estimate.mostBytes ?? Infinity);
    if (!(estimate.bytes <= most)) {
      const sizes = `it needs about ${formatBytes(estimate.bytes)} of memory, and can have ${formatBytes(most)}`;
      throw new JobError(['system'], `the job is too large: ${sizes}; ${estimate.advice}`);
    }
    return {
      solver,
      task,
      warnings,
      problem,
      estimate,
      context,
      propagators,
      // The evaluations of a fit or a sweep never ask for it.
      get job() {
        return chosen.reduce((job, [path, value]) => withValue(job, path, value) as Job, valid.job);
      },
    };
  }

  async run(written: unknown, scope: Scope): Promise<Result> {
    const posed = await this.pose(written, scope.readFile);
    const run = new TaskRun(posed, this.resources, scope, this.resources.placement(posed.estimate.operations, 'units'));
    return run.resultOf(await posed.task.run(posed.problem, run.context), false);
  }
}

import { formatBytes, JobError, JobValidator, labelDataset, readData, RESULT_FORMAT, withValue } from '@spindrift/core';
import type {
  Dataset,
  Estimate,
  FileContent,
  Job,
  Kernel,
  PrepareContext,
  ReadFile,
  Registry,
  Result,
  TaskContext,
  ValidJob,
} from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { Dispatcher } from './dispatcher.js';
import type { RunEvent } from './events.js';
import { LazyLinearAlgebra } from './linear-algebra.js';
import type { Placement } from './placement.js';
import { VERSION } from './generated/version.js';

const SECONDS_BETWEEN_PROGRESS = 0.05;

/** What an engine gives the runs of its jobs. */
export interface Resources {
  readonly registry: Registry;
  readonly memoryBytes: number;
  /** The most batches that can run at once. */
  readonly concurrency: number;
  placement(estimate: Estimate): Placement;
  linearAlgebra(this: void): LinearAlgebra;
}

/** A job that is valid and fits the machine. */
export interface PosedJob extends Omit<ValidJob, 'input'> {
  job: Job;
  readonly warnings: string[];
  readonly problem: unknown;
  readonly estimate: Estimate;
  readonly context: PrepareContext;
}

/** Takes a job straight through: validated, posed, estimated, run, labelled. */
export class Runner {
  readonly validator: JobValidator;
  readonly #resources: Resources;

  constructor(resources: Resources) {
    this.#resources = resources;
    this.validator = new JobValidator(resources.registry);
  }

  async pose(written: unknown, readFile: ReadFile): Promise<PosedJob> {
    const { input, ...valid } = this.validator.validate(written);
    const record = { ...valid, warnings: [...valid.warnings] };
    const context: PrepareContext = {
      readFile,
      readData: async (path, options) => {
        const data = await readData(this.#resources.registry.readers(), readFile, path, options);
        for (const warning of data.warnings) context.warn(warning);
        return data;
      },
      warn: (message) => void (record.warnings.includes(message) || record.warnings.push(message)),
      chose: (path, value) => void (record.job = withValue(record.job, path, value) as Job),
    };
    const problem: unknown = await valid.task.prepare(input, context);
    const estimate = valid.task.estimate(problem);
    const most = Math.min(this.#resources.memoryBytes, estimate.mostBytes ?? Infinity);
    if (!(estimate.bytes <= most)) {
      const sizes = `it needs about ${formatBytes(estimate.bytes)} of memory, and can have ${formatBytes(most)}`;
      throw new JobError(['system'], `the job is too large: ${sizes}; ${estimate.advice}`);
    }
    return Object.assign(record, { problem, estimate, context });
  }

  async run(
    written: unknown,
    readFile: ReadFile,
    signal: AbortSignal,
    emit: (event: RunEvent) => void,
  ): Promise<Result> {
    const start = performance.now();
    const seconds = (): number => (performance.now() - start) / 1000;
    const resources = this.#resources;
    const posed = await this.pose(written, readFile);
    const { solver, task, estimate } = posed;
    signal.throwIfAborted();

    let declared: number | undefined;
    let shown = { fraction: 0, seconds: -Infinity };
    const report = (): void => {
      if (seconds() - shown.seconds < SECONDS_BETWEEN_PROGRESS) return;
      const { done, total } = dispatcher.units;
      shown = {
        fraction: Math.min(1, Math.max(shown.fraction, declared ?? done / Math.max(1, total))),
        seconds: seconds(),
      };
      emit({ type: 'progress', units: done, ...shown });
    };
    const concurrency = Math.min(
      resources.concurrency,
      Math.floor(resources.memoryBytes / Math.max(1, estimate.bytes)),
    );
    const dispatcher: Dispatcher = new Dispatcher(
      solver,
      estimate.bytes,
      resources.placement(estimate),
      concurrency,
      signal,
      report,
    );
    const linearAlgebra = new LazyLinearAlgebra(resources.linearAlgebra);
    const attachments: Record<string, () => FileContent> = {};
    const resultOf = (dataset: Dataset, partial: boolean): Result => ({
      format: RESULT_FORMAT,
      solver: solver.name,
      task: posed.job.task,
      variables: labelDataset(dataset, task.outputs, partial),
      plots: task.plots,
      warnings: [...posed.warnings],
      provenance: {
        job: posed.job,
        versions: { spindrift: VERSION, [solver.name]: solver.version },
        backend: dispatcher.backend,
        linearAlgebra: linearAlgebra.used ?? dispatcher.linearAlgebra ?? 'none',
        seconds: seconds(),
        ...(solver.citations && { citations: solver.citations }),
      },
      ...(task.attachments && { attachments }),
    });

    const context: TaskContext = {
      ...posed.context,
      signal,
      linearAlgebra,
      reduce: (kernel, inputs, fold, initial) => dispatcher.reduce(kernel, inputs, fold, initial),
      map: <Input, Output>(kernel: Kernel<Input, Output>, inputs: Iterable<Input>) =>
        dispatcher.reduce(kernel, inputs, append, [] as Output[]),
      run: (job) => this.run(job, readFile, signal, () => undefined),
      progress: (fraction) => {
        declared = fraction;
        report();
      },
      partial: (dataset) => emit({ type: 'partial', result: resultOf(dataset as Dataset, true) }),
      freeze: () => undefined,
      attach: (ending, make) => {
        if (!task.attachments?.[ending]) throw new Error(`the task attached ${ending}, which it does not declare`);
        attachments[ending] = make;
      },
      propagator: (name) => resources.registry.propagator(name),
    };
    report();
    return resultOf(await task.run(posed.problem, context), false);
  }
}

function append<T>(list: T[], entry: T): T[] {
  list.push(entry);
  return list;
}

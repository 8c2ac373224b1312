import { labelDataset, RESULT_FORMAT } from '@spindrift/core';
import type { Dataset, FileContent, Job, Kernel, Provenance, Result, Solver, TaskContext } from '@spindrift/core';
import { Dispatcher } from './dispatcher.js';
import { VERSION } from './generated/version.js';
import { LazyLinearAlgebra } from './linear-algebra.js';
import type { Placement } from './placement.js';
import { ProgressReporter } from './progress.js';
import type { Resources, Scope } from './resources.js';
import type { PosedJob } from './runner.js';

function standsFor(declared: string, ending: string): boolean {
  const [start, end] = declared.split('*');
  return declared.includes('*') ? ending.startsWith(start) && ending.endsWith(end) : declared === ending;
}

/** The context of one run of a task, and what the task has told it. */
export class TaskRun {
  readonly context: TaskContext;
  readonly dispatcher: Dispatcher;
  /** What the task gave to `freeze`, or was given. */
  frozen: unknown;
  readonly #posed: PosedJob;
  readonly #progress: ProgressReporter;
  readonly #linearAlgebra: LazyLinearAlgebra;
  readonly #attachments: Record<string, () => FileContent> = {};
  readonly #kept: Job[] = [];
  readonly #kernels: Scope['kernels'];
  #backend: string;

  constructor(posed: PosedJob, resources: Resources, scope: Scope, place: Placement, frozen?: unknown) {
    const { solver, task } = posed;
    const { signal, emit, kernels, checkpoint } = scope;
    this.#kernels = kernels;
    signal.throwIfAborted();
    this.frozen = frozen;
    this.#posed = posed;
    this.#progress = new ProgressReporter(emit);
    this.#linearAlgebra = new LazyLinearAlgebra(resources.linearAlgebra);
    this.#backend = place(0).name;

    let declared: number | undefined;
    /** The units' worth of work that is done in each running batch. */
    const begun = new Map<object, number>();
    const report = (): void => {
      let { done } = units;
      for (const share of begun.values()) done += share;
      this.#progress.report(declared ?? done / Math.max(1, units.total), units.done);
    };
    this.dispatcher = new Dispatcher(resources, posed.estimate.bytes, report);
    const { units } = this.dispatcher;
    const reduce: TaskContext['reduce'] = async (kernel, inputs, fold, initial) => {
      const kind = Object.keys(solver.kernels).find((key) => solver.kernels[key] === kernel);
      if (kind === undefined) throw new Error(`${solver.name} uses a kernel that is not among its "kernels"`);
      const origin = {};
      const needed = [...posed.propagators].map((propagator) => resources.registry.providersOf(propagator));
      const providers = needed.flatMap((plugins) => plugins ?? []);
      const execute = async (batch: unknown[]) => {
        const backend = needed.includes(undefined) ? resources.inline : place(units.seconds);
        this.#backend = backend.name;
        const onProgress = (fraction: number): void => {
          begun.set(batch, fraction * batch.length);
          report();
          signal.throwIfAborted();
        };
        const { bytes } = posed.estimate;
        const compute = (inputs: unknown[], stateFiles?: string[]) =>
          backend.execute({ solver, kernel: kind, inputs, origin, providers, bytes, stateFiles, onProgress }, signal);
        const alike = { name: `${solver.name}/${kind}`, plugins: [solver, ...providers], origin };
        const outcome = await (checkpoint ? checkpoint.through(alike, batch, compute) : compute(batch));
        begun.delete(batch);
        if (outcome.warning) warn(outcome.warning);
        if (outcome.places && kernels)
          kernels[kind] = [...new Set([...(kernels[kind] ?? []), ...outcome.places])].sort();
        return outcome;
      };
      const count = Array.isArray(inputs) ? inputs.length : undefined;
      return await this.dispatcher.reduce({ kind, inputs, count, execute }, fold, initial);
    };

    const { readFile, readData, warn, precision, chose, propagator } = posed.context;
    this.context = {
      readFile,
      readData,
      warn,
      precision,
      chose,
      signal,
      frozen,
      linearAlgebra: this.#linearAlgebra,
      reduce,
      map: <Input, Output>(kernel: Kernel<Input, Output>, inputs: Iterable<Input>) =>
        reduce(kernel, inputs, append, [] as Output[]),
      job: posed.job,
      run: scope.run,
      keep: (job) => void this.#kept.push(job),
      progress: (fraction) => {
        declared = fraction;
        report();
      },
      partial: (dataset) => emit({ type: 'partial', result: this.resultOf(dataset as Dataset, true) }),
      freeze: (choices) => void (this.frozen = frozen ?? choices),
      attach: (ending, make) => {
        if (!Object.keys(task.attachments ?? {}).some((declared) => standsFor(declared, ending)))
          throw new Error(`the task attached ${ending}, which it does not declare`);
        this.#attachments[ending] = make;
      },
      propagator,
    };
    report();
  }

  /** The provider that the task or its kernels have called, if any. */
  get linearAlgebra(): string | undefined {
    return this.#linearAlgebra.used ?? this.dispatcher.linearAlgebra;
  }

  resultOf(dataset: Dataset, partial: boolean): Result {
    const { solver, task, job, warnings } = this.#posed;
    return {
      format: RESULT_FORMAT,
      solver: solver.name,
      task: job.task,
      variables: labelDataset(dataset, task, partial),
      plots: task.plots,
      warnings: [...warnings],
      provenance: {
        job,
        ...(this.#kept.length > 0 && { jobs: this.#kept }),
        backend: this.#backend,
        ...(this.#kernels && { kernels: this.#kernels }),
        linearAlgebra: this.linearAlgebra ?? 'none',
        seconds: this.#progress.seconds,
        ...credits([solver]),
      },
      ...(task.attachments && { attachments: this.#attachments }),
    };
  }
}

export function credits(solvers: readonly Solver[]): Pick<Provenance, 'versions' | 'citations'> {
  const versions: Record<string, string> = { spindrift: VERSION };
  for (const { name, version } of solvers) versions[name] = version;
  const citations = [...new Set(solvers.flatMap((solver) => solver.citations ?? []))];
  return citations.length > 0 ? { versions, citations } : { versions };
}

export function append<T>(list: T[], entry: T): T[] {
  list.push(entry);
  return list;
}

import { readData, Registry, type DataResult, type ReadFile, type ReadOptions } from '@spindrift/core';
import type { Estimate, Job, JobFor, JsonSchema, Parts, Result, ResultFor, Solver, Token } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import { lastValueFrom, Observable } from 'rxjs';
import type { Backend } from './backends/backend.js';
import { inlineBackend } from './backends/inline.js';
import { WorkerPool } from './backends/worker-pool.js';
import { Breather } from './breather.js';
import type { RunEvent } from './events.js';
import { automaticPlacement, OPERATIONS_PER_SECOND } from './placement.js';
import type { Platform } from './platform.js';
import { Runner } from './runner.js';

export interface EngineOptions<Solvers extends Solver = Solver> extends Parts {
  readonly plugins: readonly Solvers[];
  /** `auto`, the default, uses threads for jobs that are long enough to gain by them. */
  readonly backend?: 'auto' | 'inline' | 'workers';
  /** The number of threads; by default one for each core. */
  readonly workers?: number;
  /** `auto`, the default, takes the system's LAPACK if there is one. */
  readonly linearAlgebra?: 'auto' | LinearAlgebra['name'];
  /** Jobs that need more are refused, and fewer threads run if all would not fit. By default the machine's memory. */
  readonly memoryBytes?: number;
}

export interface RunOptions {
  /** Aborting fails the run with the signal's reason, except that a fit ends with its best point and a warning. */
  readonly signal?: AbortSignal;
  /** Where the job's relative paths start; by default the working directory. */
  readonly directory?: string;
  /** Contents by path, as the job spells it. They stand before the disk, and are a browser's only files. */
  readonly files?: Readonly<Record<string, Uint8Array | string>>;
}

export interface Check {
  /** With every default filled in. */
  readonly job: Job;
  /** `seconds` is a rough time on one core. */
  readonly estimate: Pick<Estimate, 'bytes' | 'operations'> & { readonly seconds: number };
  readonly warnings: readonly string[];
}

/** A job that is wrong or too large fails with a `JobError`. */
export interface Engine<Solvers extends Solver = Solver> {
  run<Name extends string, TaskName extends string, Swept extends string = never>(
    this: void,
    job: JobFor<Solvers, Name, TaskName, Swept>,
    options?: RunOptions,
  ): Promise<ResultFor<Solvers, Name, TaskName, Swept>>;
  /** Each subscription is a run, and unsubscribing cancels it. */
  stream<Name extends string, TaskName extends string, Swept extends string = never>(
    this: void,
    job: JobFor<Solvers, Name, TaskName, Swept>,
    options?: RunOptions,
  ): Observable<RunEvent<ResultFor<Solvers, Name, TaskName, Swept>>>;
  /** Validates a job and estimates its needs, without running it. */
  check(this: void, job: Job, options?: RunOptions): Promise<Check>;
  /** Reads a data file or a stored result, with the engine's readers. A bad file fails with a `JobError`. */
  read(this: void, path: string, options?: ReadOptions & Pick<RunOptions, 'directory' | 'files'>): Promise<DataResult>;
  /** The JSON Schema of a task's `system`, `experiment` and `options`. */
  schema(this: void, solver: string, task: string): JsonSchema;
  /** Cancels all runs and ends the threads. A program need not call it in order to exit. */
  dispose(this: void): Promise<void>;
}

const LINEAR_ALGEBRA: Token<LinearAlgebra> = Symbol('linear algebra');
const BACKENDS: Token<Backend> = Symbol('backends');

/** The composition root. */
export function assembleEngine<Solvers extends Solver>(
  options: EngineOptions<Solvers>,
  platform: Platform,
): Engine<Solvers> {
  const { backend: choice = 'auto', workers = platform.cores, memoryBytes = platform.memoryBytes } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError(`workers must be a whole number of at least 1, not ${workers}`);

  const registry = new Registry(options);
  const linearAlgebra = (): LinearAlgebra => registry.get(LINEAR_ALGEBRA);
  registry.provide(LINEAR_ALGEBRA, () => platform.linearAlgebra(options.linearAlgebra ?? 'auto'));
  registry.provide(BACKENDS, () => inlineBackend(linearAlgebra, new Breather(platform.defer)));
  const { startThread } = platform;
  if (startThread)
    registry.provide(BACKENDS, () => new WorkerPool(workers, startThread, options.linearAlgebra ?? 'auto'));

  const backends = registry.all(BACKENDS);
  const [inline, threads = inline] = backends;
  const chosen = backends.find(({ name }) => name === choice);
  if (!chosen && choice !== 'auto')
    throw new RangeError(
      `there is no backend ${choice} here; use auto, ${backends.map(({ name }) => name).join(' or ')}`,
    );
  const runner = new Runner({
    registry,
    memoryBytes,
    linearAlgebra,
    concurrency: (chosen ?? threads).concurrency,
    placement: (estimate) => (chosen ? () => chosen : automaticPlacement(inline, threads, estimate)),
  });

  const running = new Set<(reason: unknown) => void>();
  const reader =
    ({ directory, files = {} }: RunOptions): ReadFile =>
    async (path) => {
      if (!Object.hasOwn(files, path)) return platform.readFile(path, directory);
      return typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path];
    };
  const stream = (job: Job, runOptions: RunOptions = {}): Observable<RunEvent> =>
    new Observable((subscriber) => {
      const { signal } = runOptions;
      signal?.throwIfAborted();
      const controller = new AbortController();
      const fail = (reason: unknown): void => subscriber.error(reason);
      const onAbort = (): void => fail(signal?.reason);
      signal?.addEventListener('abort', onAbort);
      running.add(fail);
      runner
        .run(job, reader(runOptions), controller.signal, (event) => subscriber.next(event))
        .then((result) => {
          subscriber.next({ type: 'result', result });
          subscriber.complete();
        }, fail);
      // However the run ends, none of its units may outlive it.
      return () => {
        running.delete(fail);
        signal?.removeEventListener('abort', onAbort);
        controller.abort(RUN_ENDED);
      };
    });

  const engine: Engine = {
    stream: stream as Engine['stream'],
    run: (async (job: Job, runOptions?: RunOptions) =>
      ((await lastValueFrom(stream(job, runOptions))) as { result: Result }).result) as Engine['run'],
    async check(written, runOptions = {}) {
      const { job, estimate, warnings } = await runner.pose(written, reader(runOptions));
      const { bytes, operations } = estimate;
      return { job, estimate: { bytes, operations, seconds: operations / OPERATIONS_PER_SECOND }, warnings };
    },
    read: (path, readOptions = {}) => readData(registry.readers(), reader(readOptions), path, readOptions),
    schema: (solver, task) => runner.validator.jsonSchema(solver, task),
    async dispose() {
      for (const fail of running) fail(new Error('the engine was disposed'));
      await Promise.all(backends.map((backend) => backend.dispose()));
    },
  };
  return engine;
}

const RUN_ENDED = new Error('the run has ended');

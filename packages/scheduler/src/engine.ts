import {
  isRecord,
  readData,
  Registry,
  toJsonSchema,
  type DataResult,
  type ReadFile,
  type ReadOptions,
} from '@spindrift/core';
import type { Estimate, Job, JobFor, JsonSchema, Parts, Result, ResultFor, Solver, Token } from '@spindrift/core';
import type { LinearAlgebra } from '@spindrift/numerics';
import type { Observable } from 'rxjs';
// The index of RxJS loads over 200 files, which is a fifth of the time of a short command.
import { lastValueFrom } from 'rxjs/internal/lastValueFrom';
import { Observable as Stream } from 'rxjs/internal/Observable';
import { z } from 'zod';
import type { Backend, OwnBackend, RemoteBackend } from './backends/backend.js';
import { inlineBackend } from './backends/inline.js';
import { outsideBackend } from './backends/outside.js';
import type { WebWorker } from './backends/thread.js';
import { describeAdapter, findAdapter, type GpuDescription } from './backends/webgpu/adapter.js';
import { WebGpuBackend } from './backends/webgpu/backend.js';
import { WorkerPool } from './backends/worker-pool.js';
import { Breather } from './breather.js';
import type { RunEvent } from './events.js';
import { automaticPlacement, OPERATIONS_PER_SECOND } from './placement.js';
import type { Platform } from './platform.js';
import { RUN_ENDED, type Scope } from './resources.js';
import { Runner } from './runner.js';
import { fitSchema, sweepSchema } from './study/schema.js';
import type { Host } from './study/study.js';

export interface EngineOptions<Solvers extends Solver = Solver> extends Parts {
  readonly plugins: readonly Solvers[];
  /** `auto`, the default, uses threads for jobs that are long enough to gain by them, and never the GPU. */
  readonly backend?: 'auto' | 'inline' | 'workers' | 'webgpu' | 'queue' | Backend;
  /** For `queue`: redis://:PASSWORD@HOST:6379, or rediss:// for TLS. */
  readonly redis?: string;
  /** For `queue`: the run is for workers with a GPU, in single precision. */
  readonly gpu?: boolean;
  /** The number of threads; by default one for each core. */
  readonly workers?: number;
  /** In a browser: starts a Web Worker that calls `serve` with the same plugins. Node needs none. */
  readonly startWorker?: () => WebWorker;
  /** `auto`, the default, takes the system's LAPACK if there is one, but on the queue the embedded provider. */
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
  /** A folder that keeps finished units, so that a run that was broken off goes on from there. Only under Node. */
  readonly checkpoint?: string;
}

export interface Check {
  /** With every default filled in. */
  readonly job: Job;
  /** `seconds` is a rough time on one core. */
  readonly estimate: Pick<Estimate, 'bytes' | 'operations'> & { readonly seconds: number };
  readonly warnings: readonly string[];
  /** Those that were read to pose it, by their paths from the job's folder. */
  readonly files: readonly string[];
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
  /** That of `fit` and `sweep`, which any job may have beside them. */
  schema(this: void): JsonSchema;
  /** What there is to compute on. In place of a GPU there may be the reason why there is none. */
  devices(
    this: void,
  ): Promise<{ threads: number; memoryBytes: number; linearAlgebra: string; gpu: GpuDescription | string }>;
  /** Cancels all runs and ends the threads. A program need not call it in order to exit. */
  dispose(this: void): Promise<void>;
}

const LINEAR_ALGEBRA: Token<LinearAlgebra> = Symbol('linear algebra');
const BACKENDS: Token<OwnBackend> = Symbol('backends');

/** The composition root. */
export function assembleEngine<Solvers extends Solver>(
  options: EngineOptions<Solvers>,
  platform: Platform,
): Engine<Solvers> {
  const { backend: choice = 'auto', workers = platform.cores, memoryBytes = platform.memoryBytes } = options;
  if (!Number.isInteger(workers) || workers < 1)
    throw new RangeError(`workers must be a whole number of at least 1, not ${workers}`);

  const { redis = '' } = options;
  const loadQueue = choice === 'queue' ? platform.loadQueue : undefined;
  if (loadQueue && !redis) throw new RangeError('the queue backend needs "redis", the address of a server');
  const isOnGpu = loadQueue ? Boolean(options.gpu) : choice === 'webgpu';
  const provider =
    options.linearAlgebra === 'lapack' ? 'lapack' : loadQueue ? 'embedded' : (options.linearAlgebra ?? 'auto');

  const breather = new Breather(platform.defer);
  const registry = new Registry(options);
  const linearAlgebra = (): LinearAlgebra => registry.get(LINEAR_ALGEBRA);
  registry.provide(LINEAR_ALGEBRA, () => platform.linearAlgebra(provider));
  // Refuses at once if it is missing, rather than deep in some job.
  if (options.linearAlgebra === 'lapack') linearAlgebra();
  registry.provide(BACKENDS, () => inlineBackend(registry, linearAlgebra, breather, platform.loadStateFile));
  const { startThread } = platform;
  if (startThread) registry.provide(BACKENDS, () => new WorkerPool(workers, startThread, provider));

  const onCpu = registry.all(BACKENDS);
  const [inline, threads = inline] = onCpu;
  const gpu = new WebGpuBackend(platform.loadGpu, threads, platform.defer);
  const backends: OwnBackend[] = [...onCpu, gpu];
  const chosen = typeof choice === 'string' ? backends.find(({ name }) => name === choice) : outsideBackend(choice);
  if (!chosen && choice === 'workers') throw new RangeError('in a browser, the workers backend needs "startWorker"');
  if (!chosen && typeof choice === 'string' && choice !== 'auto' && !loadQueue)
    throw new RangeError(
      `there is no backend ${choice} here; use auto, ${backends.map(({ name }) => name).join(' or ')}`,
    );
  let queue: Promise<RemoteBackend> | undefined;
  let remote: RemoteBackend | undefined;
  const runner = new Runner({
    registry,
    memoryBytes,
    linearAlgebra,
    inline,
    isOnGpu,
    get remote() {
      return remote;
    },
    concurrency: (chosen ?? threads).concurrency,
    placement(operations, grain) {
      const fixed = remote ?? chosen;
      return fixed ? () => fixed : automaticPlacement(inline, threads, operations, grain);
    },
  });

  const running = new Set<(reason: unknown) => void>();
  const reader =
    ({ directory, files = {} }: RunOptions): ReadFile =>
    async (path, part) => {
      if (!Object.hasOwn(files, path)) return platform.readFile(path, directory, part);
      const bytes = typeof files[path] === 'string' ? new TextEncoder().encode(files[path]) : files[path];
      return part ? bytes.subarray(part.start, part.start + part.length) : bytes;
    };
  const isPortable = !(isOnGpu || options.terms?.length || options.propagators?.length);
  const hostOf = (
    own: Pick<Scope, 'readFile' | 'signal' | 'checkpoint'>,
    emit: Scope['emit'] = () => undefined,
  ): Host => {
    const scope = { ...own, emit, run: (job: Job) => start(job, hostOf(own)), kernels: isOnGpu ? {} : undefined };
    return { runner, breather, plugins: options.plugins, isPortable, scope };
  };
  const run = async (job: Job, runOptions: RunOptions, signal: AbortSignal, emit: Scope['emit']): Promise<Result> => {
    const notify = (message: string): void => emit({ type: 'notice', message });
    const readFile = reader(runOptions);
    if (chosen === gpu) await gpu.prepare();
    if (loadQueue) {
      remote = await (queue ??= loadQueue({ redis, linearAlgebra: linearAlgebra().name, isOnGpu }));
      await remote.open(signal, notify);
    }
    if (runOptions.checkpoint === undefined) return start(job, hostOf({ readFile, signal }, emit));
    if (!platform.openCheckpoint) throw new RangeError('checkpoints can be kept only under Node');
    const identity = { job, linearAlgebra: linearAlgebra().name, isOnGpu };
    const checkpoint = await platform.openCheckpoint(runOptions.checkpoint, identity, readFile);
    try {
      if (checkpoint.found > 0) notify(`going on from ${checkpoint.found} finished units in ${runOptions.checkpoint}`);
      return await start(job, hostOf({ readFile: checkpoint.readFile, signal, checkpoint }, emit));
    } finally {
      checkpoint.close();
    }
  };
  const stream = (job: Job, runOptions: RunOptions = {}): Observable<RunEvent> =>
    new Stream((subscriber) => {
      const { signal } = runOptions;
      signal?.throwIfAborted();
      const controller = new AbortController();
      const fail = (reason: unknown): void => subscriber.error(reason);
      const onAbort = (): void => (isRecord(job) && job.fit ? controller.abort(signal?.reason) : fail(signal?.reason));
      signal?.addEventListener('abort', onAbort);
      running.add(fail);
      run(job, runOptions, controller.signal, (event) => subscriber.next(event)).then((result) => {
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
      const files = new Set<string>();
      const readFile: ReadFile = async (path, part) => {
        const bytes = await reader(runOptions)(path, part);
        files.add(path);
        return bytes;
      };
      const host = hostOf({ readFile, signal: runOptions.signal ?? new AbortController().signal });
      const { job, estimate, warnings, evaluations } = isStudy(written)
        ? await (await import('./study/run.js')).planStudy(written, host)
        : { ...(await runner.pose(written, host.scope.readFile)), evaluations: 1 };
      const [bytes, operations] = [estimate.bytes, estimate.operations * evaluations];
      return {
        job,
        estimate: { bytes, operations, seconds: operations / OPERATIONS_PER_SECOND },
        warnings,
        files: [...files],
      };
    },
    read: (path, readOptions = {}) => readData(registry.readers(), reader(readOptions), path, readOptions),
    schema: (solver?: string, task: string = '') =>
      solver === undefined
        ? toJsonSchema(z.object({ fit: fitSchema.optional(), sweep: sweepSchema.optional() }))
        : runner.validator.jsonSchema(solver, task),
    devices: async () => ({
      threads: threads.concurrency,
      memoryBytes,
      linearAlgebra: linearAlgebra().name,
      gpu: await findAdapter(platform.loadGpu).then(
        ({ adapter }) => describeAdapter(adapter),
        (error: Error) => error.message,
      ),
    }),
    async dispose() {
      for (const fail of running) fail(new Error('the engine was disposed'));
      await Promise.all([...new Set([...backends, chosen, remote])].map(async (backend) => await backend?.dispose?.()));
    },
  };
  return engine;
}

function isStudy(job: Job): boolean {
  return isRecord(job) && (job.fit ?? job.sweep ?? undefined) !== undefined;
}

function start(job: Job, host: Host): Promise<Result> {
  return isStudy(job)
    ? import('./study/run.js').then(({ runStudy }) => runStudy(job, host))
    : host.runner.run(job, host.scope);
}

// The engine has a thread of its own, since posing a job and running a small one would stall the page.
import {
  JobError,
  type DataResult,
  type FitData,
  type Job,
  type JobPath,
  type JsonSchema,
  type Result,
} from '@spindrift/core';
import { commentedJob, readers } from '@spindrift/formats';
import { createEngine, type BestPoint, type Engine, type Progress, type RunEvent } from '@spindrift/scheduler';
import { expose } from 'comlink';
import { dataSetOf } from './data-set.js';
import { loadSolvers } from './load.js';

export type Place = 'auto' | 'workers' | 'webgpu';
export type Files = Readonly<Record<string, Uint8Array>>;

export interface Request {
  readonly job: Job;
  readonly solvers: readonly string[];
  readonly backend: Place;
}

export interface Fault {
  /** Of a refusal: the key that it is about. */
  readonly path?: JobPath;
  readonly message: string;
}

/** Neither, if the run was cancelled. */
export interface Outcome {
  readonly result?: DataResult;
  readonly fault?: Fault;
}

export type News = Progress | BestPoint | { readonly type: 'partial'; readonly result: DataResult };

/** More messages than this would only be drawn over. */
const MILLISECONDS_BETWEEN_NEWS = 80;

let files: Files = {};
let kept: { key: string; engine: Promise<Engine> } | undefined;
let controller = new AbortController();

/** The latest engine stays, with its warm threads. */
function engineFor({ solvers, backend }: Omit<Request, 'job'>): Promise<Engine> {
  const name = JSON.stringify(solvers);
  if (kept?.key !== name + backend) {
    void kept?.engine.then((engine) => engine.dispose()).catch(() => undefined);
    const startWorker = (): Worker => new Worker(new URL('pool.js', location.href), { type: 'module', name });
    const engine = loadSolvers(solvers).then((plugins) => createEngine({ plugins, readers, backend, startWorker }));
    kept = { key: name + backend, engine };
  }
  return kept.engine;
}

/** Attachments are functions, which cannot be sent. */
const sendable = (result: Result): DataResult => ({ ...result, attachments: undefined }) as DataResult;

function faultOf(error: unknown): Fault {
  const message = error instanceof Error ? error.message : String(error);
  return error instanceof JobError ? { path: error.path, message } : { message };
}

function watch(engine: Engine, job: Job, signal: AbortSignal, tell: (news: News) => void): Promise<Result> {
  const told = new Map<string, number>();
  const pass = (event: Exclude<RunEvent, { type: 'result' }>): void => {
    const now = performance.now();
    const isDue = event.type === 'best' || now >= (told.get(event.type) ?? 0) + MILLISECONDS_BETWEEN_NEWS;
    if (event.type === 'notice' || !isDue) return;
    told.set(event.type, now);
    tell(event.type === 'partial' ? { ...event, result: sendable(event.result) } : event);
  };
  return new Promise((done, failed) => {
    engine.stream(job, { files, signal }).subscribe({
      next: (event) => (event.type === 'result' ? done(event.result) : pass(event)),
      error: failed,
    });
  });
}

const api = {
  setFiles: (given: Files): void => void (files = given),

  async run(request: Request): Promise<Outcome> {
    const { signal } = (controller = new AbortController());
    try {
      const tell = (news: News): void => postMessage({ news });
      return { result: sendable(await watch(await engineFor(request), request.job, signal, tell)) };
    } catch (error) {
      return signal.aborted ? {} : { fault: faultOf(error) };
    }
  },

  /** A fit then ends with its best point. */
  cancel: (): void => controller.abort(),

  /** The schema of the job's task, with those of `fit` and `sweep`. */
  async schema(request: Request): Promise<JsonSchema> {
    const engine = await engineFor(request);
    return {
      properties: { ...engine.schema(request.job.solver, request.job.task).properties, ...engine.schema().properties },
    };
  },

  /** A task's own example, as `spindrift init` prints it. */
  async example(request: Request): Promise<string> {
    const { solver, task } = request.job;
    const { summary, example } = (await loadSolvers([solver]))[0].tasks[task];
    const body = await commentedJob(
      example as Record<string, unknown>,
      (await engineFor(request)).schema(solver, task),
    );
    return `# ${summary}\nsolver: ${solver}\ntask: ${task}\n${body}`;
  },

  /** The data set of the first of these files that can be read. Others may be its companions. */
  async dataSet(request: Request, names: readonly string[]): Promise<FitData> {
    const { read } = await engineFor(request);
    const task = (await loadSolvers([request.job.solver]))[0].tasks[request.job.task];
    const attempts = await Promise.allSettled(names.map((name) => read(name, { files })));
    for (const [index, attempt] of attempts.entries())
      if (attempt.status === 'fulfilled') return dataSetOf(names[index], attempt.value, task);
    throw (attempts[0] as PromiseRejectedResult).reason;
  },
};

export type EngineApi = typeof api;
expose(api);

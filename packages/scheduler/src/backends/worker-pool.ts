import { errorOf } from '../evaluation/evaluation.js';
import type { LinearAlgebraChoice } from '../linear-algebra.js';
import type { OwnBackend, Batch, BatchOutcome, JobBatch } from './backend.js';
import type { PluginAddress, WorkerApi, WorkerRequest } from './worker-api.js';

/** A thread, as each platform provides it. */
export interface Thread extends WorkerApi {
  /** An idle thread must not keep the program alive. */
  setBusy(busy: boolean): void;
  terminate(): Promise<void>;
}

/** Starts a thread. `onDeath` is called if it ends for any reason. */
export type StartThread = (onDeath: (cause: string) => void) => Thread;

interface Assignment {
  readonly request: WorkerRequest;
  readonly signal: AbortSignal;
  resolve(outcome: BatchOutcome): void;
  reject(reason: unknown): void;
  attempts: number;
}

const MOST_ATTEMPTS = 3;

/** Threads that start on demand and stay for later jobs. Cancelling kills those that are working for the job. */
export class WorkerPool implements OwnBackend {
  readonly name = 'workers';
  readonly #startThread: StartThread;
  readonly #linearAlgebra: LinearAlgebraChoice;
  readonly #threads = new Map<Thread, Assignment | undefined>();
  readonly #watched = new WeakSet<AbortSignal>();
  readonly #dying = new Set<Promise<void>>();
  #waiting: Assignment[] = [];

  constructor(
    readonly concurrency: number,
    startThread: StartThread,
    linearAlgebra: LinearAlgebraChoice,
  ) {
    this.#startThread = startThread;
    this.#linearAlgebra = linearAlgebra;
  }

  get isWarm(): boolean {
    return this.#threads.size > 0;
  }

  execute({ solver, kernel, inputs }: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    return this.#enqueue({ plugin: addressOf(solver), kernel, inputs }, signal);
  }

  evaluate(batch: JobBatch, signal: AbortSignal): Promise<BatchOutcome> {
    return this.#enqueue({ ...batch, plugins: batch.plugins.map(addressOf) }, signal);
  }

  async dispose(): Promise<void> {
    this.#cancel(() => true, new Error('the engine was disposed'));
    for (const thread of this.#threads.keys()) this.#kill(thread);
    await Promise.all(this.#dying);
  }

  #enqueue(request: WorkerRequest, signal: AbortSignal): Promise<BatchOutcome> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (!this.#watched.has(signal)) {
        this.#watched.add(signal);
        signal.addEventListener('abort', () =>
          this.#cancel((assignment) => assignment.signal === signal, signal.reason),
        );
      }
      this.#waiting.push({ request, signal, resolve, reject, attempts: 0 });
      this.#assign();
    });
  }

  #assign(): void {
    while (this.#waiting.length > 0) {
      const thread = [...this.#threads].find(([, assignment]) => !assignment)?.[0] ?? this.#start();
      if (!thread) return;
      this.#run(thread, this.#waiting.shift() as Assignment);
    }
  }

  #start(): Thread | undefined {
    if (this.#threads.size >= this.concurrency) return undefined;
    const thread = this.#startThread((cause) => {
      const lost = this.#threads.get(thread);
      this.#threads.delete(thread);
      if (lost && lost.attempts < MOST_ATTEMPTS) this.#waiting.unshift(lost);
      else lost?.reject(new Error(`a worker died ${MOST_ATTEMPTS} times in ${describe(lost.request)}: ${cause}`));
      this.#assign();
    });
    return thread;
  }

  #run(thread: Thread, assignment: Assignment): void {
    assignment.attempts++;
    this.#threads.set(thread, assignment);
    thread.setBusy(true);
    const finish = (settle: () => void): void => {
      if (this.#threads.get(thread) !== assignment) return;
      this.#threads.set(thread, undefined);
      thread.setBusy(false);
      this.#assign();
      settle();
    };
    thread.execute(assignment.request, this.#linearAlgebra).then(
      (reply) => finish(() => ('reason' in reply ? assignment.reject(errorOf(reply)) : assignment.resolve(reply))),
      (error: unknown) => finish(() => assignment.reject(error)),
    );
  }

  #cancel(matches: (assignment: Assignment) => boolean, reason: unknown): void {
    for (const assignment of this.#waiting.filter(matches)) assignment.reject(reason);
    this.#waiting = this.#waiting.filter((assignment) => !matches(assignment));
    for (const [thread, assignment] of this.#threads) {
      if (!assignment || !matches(assignment)) continue;
      this.#kill(thread);
      assignment.reject(reason);
    }
    this.#assign();
  }

  #kill(thread: Thread): void {
    this.#threads.delete(thread);
    const ending = thread.terminate().finally(() => this.#dying.delete(ending));
    this.#dying.add(ending);
  }
}

function addressOf({ name, module }: PluginAddress): PluginAddress {
  return { name, module };
}

function describe(request: WorkerRequest): string {
  return 'kernel' in request
    ? `the kernel ${request.kernel} of ${request.plugin.name}`
    : `a job of ${request.evaluations[0].job.solver}`;
}

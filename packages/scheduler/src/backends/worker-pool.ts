import { errorOf } from '../evaluation/evaluation.js';
import type { LinearAlgebraChoice } from '../linear-algebra.js';
import type { OwnBackend, Batch, BatchOutcome, JobBatch } from './backend.js';
import { dismiss, MOST_SEATS, type Call } from './team.js';
import type { Notice, PluginAddress, WorkerApi, WorkerRequest } from './worker-api.js';

/** A thread, as each platform provides it. */
export interface Thread extends WorkerApi {
  /** An idle thread must not keep the program alive. */
  setBusy(busy: boolean): void;
  terminate(): Promise<void>;
}

/** Starts a thread. `onDeath` is called if it ends for any reason. */
export type StartThread = (onDeath: (cause: string) => void, onNotice: (notice: Notice) => void) => Thread;

interface Assignment {
  readonly request: WorkerRequest;
  readonly signal: AbortSignal;
  readonly linearAlgebra: LinearAlgebraChoice;
  resolve(outcome: BatchOutcome): void;
  reject(reason: unknown): void;
  readonly onProgress: Batch['onProgress'];
  attempts: number;
  /** Set once its unit has split an array. */
  call?: Call;
}

/** What a thread does that had no unit of its own. */
interface Help {
  readonly leader: Thread;
  readonly call: Call;
  readonly seat: number;
}

const MOST_ATTEMPTS = 3;

/**
 * Threads that start on demand and stay for later jobs. Cancelling kills those that are working for the job.
 * While no unit waits, idle threads help the units that split an array.
 */
export class WorkerPool implements OwnBackend {
  readonly name = 'workers';
  readonly #startThread: StartThread;
  readonly #linearAlgebra: LinearAlgebraChoice;
  readonly #threads = new Map<Thread, Assignment | undefined>();
  readonly #helpers = new Map<Thread, Help>();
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

  execute(batch: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    const { solver, kernel, inputs, providers = [], stateFiles } = batch;
    const request = { plugin: addressOf(solver), kernel, inputs, providers: providers.map(addressOf) };
    return this.#enqueue({ ...request, stateFiles, seats: this.concurrency }, signal, batch);
  }

  evaluate(batch: JobBatch, signal: AbortSignal): Promise<BatchOutcome> {
    return this.#enqueue({ ...batch, plugins: batch.plugins.map(addressOf) }, signal, batch);
  }

  async dispose(): Promise<void> {
    this.#cancel(() => true, new Error('the engine was disposed'));
    for (const thread of this.#threads.keys()) this.#kill(thread);
    await Promise.all(this.#dying);
  }

  #enqueue(
    request: WorkerRequest,
    signal: AbortSignal,
    batch: Pick<Batch, 'onProgress' | 'linearAlgebra'>,
  ): Promise<BatchOutcome> {
    const [onProgress, linearAlgebra] = [batch.onProgress, batch.linearAlgebra ?? this.#linearAlgebra];
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (!this.#watched.has(signal)) {
        this.#watched.add(signal);
        signal.addEventListener('abort', () =>
          this.#cancel((assignment) => assignment.signal === signal, signal.reason),
        );
      }
      this.#waiting.push({ request, signal, linearAlgebra, resolve, reject, onProgress, attempts: 0 });
      this.#assign();
    });
  }

  #assign(): void {
    while (this.#waiting.length > 0) {
      const thread = this.#idle();
      if (!thread) {
        for (const { call, seat } of this.#helpers.values()) dismiss(call, seat);
        return;
      }
      this.#run(thread, this.#waiting.shift() as Assignment);
    }
    for (let help = this.#mostNeeded(); help; help = this.#mostNeeded()) {
      const thread = this.#idle();
      if (!thread) return;
      this.#help(thread, help);
    }
  }

  #idle(): Thread | undefined {
    for (const [thread, assignment] of this.#threads) if (!assignment && !this.#helpers.has(thread)) return thread;
    if (this.#threads.size >= this.concurrency) return undefined;
    const thread: Thread = this.#startThread(
      (cause) => this.#lose(thread, cause),
      (notice) => this.#hear(this.#threads.get(thread), notice),
    );
    return thread;
  }

  /** A helper that dies may have left its piece half done, so its leader's unit begins again too. */
  #lose(thread: Thread, cause: string): void {
    const help = this.#helpers.get(thread);
    const leader = help && this.#threads.get(help.leader)?.call === help.call ? help.leader : thread;
    const lost = this.#threads.get(leader);
    this.#kill(leader);
    if (lost && lost.attempts < MOST_ATTEMPTS) this.#waiting.unshift(lost);
    else lost?.reject(new Error(`a worker died ${MOST_ATTEMPTS} times in ${describe(lost.request)}: ${cause}`));
    this.#assign();
  }

  #hear(assignment: Assignment | undefined, notice: Notice): void {
    if (!assignment) return;
    if (notice.notice === 'call') {
      assignment.call = notice.call;
      return this.#assign();
    }
    try {
      assignment.onProgress?.(notice.fraction);
    } catch (reason) {
      this.#cancel((other) => other === assignment, reason);
    }
  }

  /** The lowest free seat of any team. */
  #mostNeeded(): Help | undefined {
    let best: Help | undefined;
    for (const [leader, assignment] of this.#threads) {
      const call = assignment?.call;
      if (!call) continue;
      const taken = new Set([...this.#helpers.values()].filter((help) => help.call === call).map(({ seat }) => seat));
      let seat = 1;
      while (taken.has(seat)) seat++;
      if (seat < (best?.seat ?? MOST_SEATS)) best = { leader, call, seat };
    }
    return best;
  }

  #help(thread: Thread, help: Help): void {
    this.#threads.set(thread, undefined);
    this.#helpers.set(thread, help);
    // The leader keeps the program alive, and a thread that is still starting when the unit ends should not.
    thread.setBusy(false);
    thread.assist(help.call, help.seat).then(
      () => {
        this.#helpers.delete(thread);
        this.#assign();
      },
      (error: unknown) => this.#lose(thread, String(error)),
    );
  }

  #run(thread: Thread, assignment: Assignment): void {
    assignment.attempts++;
    assignment.call = undefined;
    this.#threads.set(thread, assignment);
    thread.setBusy(true);
    const finish = (settle: () => void): void => {
      if (this.#threads.get(thread) !== assignment) return;
      this.#threads.set(thread, undefined);
      thread.setBusy(false);
      for (const { call, seat } of this.#helpers.values()) if (call === assignment.call) dismiss(call, seat);
      this.#assign();
      settle();
    };
    thread.execute(assignment.request, assignment.linearAlgebra).then(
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
    const call = this.#threads.get(thread)?.call;
    if (!this.#threads.delete(thread)) return;
    this.#helpers.delete(thread);
    // They would wait for their leader for ever, and hold on to its memory.
    for (const [helper, help] of this.#helpers) if (help.call === call) this.#kill(helper);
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

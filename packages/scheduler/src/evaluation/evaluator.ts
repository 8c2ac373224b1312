import type { Estimate } from '@spindrift/core';
import type { OwnBackend, BatchOutcome } from '../backends/backend.js';
import { Dispatcher } from '../dispatcher.js';
import { Gate } from '../gate.js';
import { OPERATIONS_PER_SECOND, type Placement } from '../placement.js';
import type { Host } from '../study/study.js';
import { append } from '../task-run.js';
import { evaluate, type Evaluation, type Outcome } from './evaluation.js';

/** A shorter job gains nothing from spreading its units over idle threads. */
const SECONDS_WORTH_SPREADING = 0.02;
/** Of a shorter job, a checkpoint keeps only the outcome. Of a longer one it keeps the units too. */
const SECONDS_WORTH_KEEPING = 5;

/**
 * Runs the many jobs of a fit or a sweep. Each goes whole to a thread, where its own units run inline. A job stays on
 * this thread, and sends out its units, if that keeps more threads busy or if it needs what only the engine has. So no
 * thread ever waits for another, and the numbers are the same either way.
 */
export class Evaluator {
  /** The name of the backend that did the heavy work. */
  backend: string;
  readonly dispatcher: Dispatcher;
  readonly #host: Host;
  readonly #place: Placement;
  readonly #expectedSeconds: number;
  readonly #bytes: number;
  /** For jobs that stay here while other machines compute their units. */
  readonly #memory: Gate;
  #isPortable: boolean;
  /** The most units that a job has had. */
  #mostUnits: number | undefined;
  #inlineTurn: Promise<unknown> = Promise.resolve();

  /** `one` is the estimate for one job, and `count` about how many there will be. */
  constructor(host: Host, one: Estimate, count: number, onProgress: () => void) {
    const { resources } = host.runner;
    this.#host = { ...host, scope: { ...host.scope, emit: () => undefined } };
    this.#place = resources.placement(one.operations * count, 'jobs');
    this.#expectedSeconds = one.operations / OPERATIONS_PER_SECOND;
    this.#isPortable = host.isPortable;
    this.#bytes = one.bytes;
    this.#memory = new Gate(() => resources.memoryBytes);
    this.dispatcher = new Dispatcher(resources, one.bytes, onProgress);
    this.backend = this.#place(0).name;
  }

  /** The mean time of a job. */
  get seconds(): number {
    const { done, seconds } = this.dispatcher.units;
    return done > 0 ? seconds / done : this.#expectedSeconds;
  }

  get hasIdleThread(): boolean {
    const { units, concurrency } = this.dispatcher;
    return this.backend !== 'inline' && units.total - units.done < concurrency;
  }

  /** `among` counts the jobs that are asked for together with this one. */
  async one(evaluation: Evaluation, among: number): Promise<Outcome> {
    this.#host.scope.signal.throwIfAborted();
    const execute = (batch: Evaluation[]): Promise<BatchOutcome> => this.#execute(batch, among);
    const work = { kind: 'job', inputs: [evaluation], count: 1, execute };
    return (await this.dispatcher.reduce(work, append<Outcome>, []))[0];
  }

  all(evaluations: readonly Evaluation[]): Promise<Outcome[]> {
    return this.reduce(evaluations, evaluations.length, append, [] as Outcome[]);
  }

  /** Folds outcomes in the order of the evaluations. */
  async reduce<Sum>(
    inputs: Iterable<Evaluation>,
    count: number,
    fold: (sum: Sum, outcome: Outcome, index: number) => Sum,
    initial: Sum,
  ): Promise<Sum> {
    await this.#breathe();
    const execute = (batch: Evaluation[]): Promise<BatchOutcome> => this.#execute(batch, count);
    return this.dispatcher.reduce({ kind: 'job', inputs, count, execute }, fold, initial);
  }

  async #execute(batch: Evaluation[], count: number): Promise<BatchOutcome> {
    const { scope, plugins } = this.#host;
    if (!scope.checkpoint) return this.#noted(await this.#compute(batch, count));
    // A job may have failed for want of memory or of a file, which need not be so the next time.
    const jobs = { name: 'job', plugins, isFinal: (outcome: unknown) => !('reason' in (outcome as Outcome)) };
    return this.#noted(await scope.checkpoint.through(jobs, batch, (missing) => this.#compute(missing, count)));
  }

  get #keepsUnits(): boolean {
    return this.#host.scope.checkpoint !== undefined && this.#mostUnits !== 0 && this.seconds > SECONDS_WORTH_KEEPING;
  }

  async #compute(batch: Evaluation[], count: number): Promise<BatchOutcome> {
    const { runner, scope, plugins } = this.#host;
    const backend = this.#place(this.dispatcher.units.seconds, count * this.seconds);
    if (!backend.evaluate) {
      // One at a time, or each would be timed together with the others.
      const outcome = this.#inlineTurn.then(() => this.#executeHere(batch, backend));
      this.#inlineTurn = outcome.catch(() => undefined);
      return outcome;
    }
    this.backend = backend.name;
    const spreads = count < backend.concurrency && (this.#mostUnits ?? 2) > 1 && this.seconds > SECONDS_WORTH_SPREADING;
    this.#isPortable &&= !batch.some(({ job }) => holdsFunction(job));
    if (this.#isPortable && !spreads && !this.#keepsUnits) {
      const needed = plugins.filter(
        ({ name, terms, propagators }) => terms ?? propagators ?? batch.some(({ job }) => job.solver === name),
      );
      const { memoryBytes } = runner.resources;
      const outcome = await backend.evaluate(
        { plugins: needed, evaluations: batch, memoryBytes, bytes: this.#bytes },
        scope.signal,
      );
      if (outcome.outputs.length === batch.length) return outcome;
      this.#isPortable = false;
    }
    return this.#memory.pass(this.#bytes, () => this.#executeHere(batch, backend));
  }

  async #executeHere(batch: Evaluation[], backend: OwnBackend): Promise<BatchOutcome> {
    const start = performance.now();
    const outputs: Outcome[] = [];
    let linearAlgebra: string | undefined;
    const { scope: own } = this.#host;
    const scope = this.#keepsUnits ? own : { ...own, checkpoint: undefined };
    for (const evaluation of batch) {
      await this.#breathe();
      const evaluated = await evaluate(this.#host.runner, evaluation, scope, () => backend);
      outputs.push(evaluated.outcome);
      linearAlgebra ??= evaluated.linearAlgebra;
    }
    return { outputs, linearAlgebra, seconds: (performance.now() - start) / 1000 };
  }

  #noted(outcome: BatchOutcome): BatchOutcome {
    for (const output of outcome.outputs as Outcome[])
      if ('units' in output) this.#mostUnits = Math.max(this.#mostUnits ?? 0, output.units);
    return outcome;
  }

  async #breathe(): Promise<void> {
    const { breather, scope } = this.#host;
    if (breather.isDue) await breather.pause();
    scope.signal.throwIfAborted();
  }
}

/** Such a job cannot be sent to another thread. */
function holdsFunction(value: unknown): boolean {
  return typeof value === 'object' && value !== null
    ? Object.values(value).some(holdsFunction)
    : typeof value === 'function';
}

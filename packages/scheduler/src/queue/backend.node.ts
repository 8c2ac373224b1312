import type { Solver } from '@spindrift/core';
import type { Batch, BatchOutcome, JobBatch, RemoteBackend } from '../backends/backend.js';
import { errorOf, type Failure } from '../evaluation/evaluation.js';
import { Gate } from '../gate.js';
import { VERSION } from '../generated/version.js';
import { unpack } from '../packing/pack.node.js';
import { packInputs } from '../packing/parts.node.js';
import type { QueueSettings } from '../platform.js';
import { Server } from './connection.node.js';
import { PROTOCOL } from './messages.js';
import type { Session } from './session.node.js';

/** For each slot of the workers, so many batches are in Redis: one runs, and the others spare it any wait. */
const BATCHES_A_SLOT = 3;
/** Work is cut for at least so many slots, since most workers may be yet to come. */
const LEAST_CONCURRENCY = 16;

/** Sends units to the workers of a Redis server. */
export class QueueBackend implements RemoteBackend {
  readonly name = 'queue';
  readonly #server: Server;
  readonly #settings: QueueSettings;
  readonly #runs = new Map<AbortSignal, { session: Session; gate: Gate }>();
  readonly #closing = new Set<Promise<void>>();
  readonly #origins = new WeakMap<object, number>();
  #originCount = 0;
  #resized?: { promise: Promise<void>; resolve: () => void };

  constructor(settings: QueueSettings) {
    this.#server = new Server(settings.redis);
    this.#settings = settings;
  }

  get concurrency(): number {
    return Math.max(LEAST_CONCURRENCY, ...[...this.#runs.values()].map(({ session }) => session.slots));
  }

  resized(): Promise<void> {
    let resolve = (): void => undefined;
    return (this.#resized ??= { promise: new Promise((settle) => (resolve = settle)), resolve }).promise;
  }

  async open(signal: AbortSignal, notify: (message: string) => void): Promise<void> {
    const { Session } = await import('./session.node.js');
    const redis = await this.#server.connect();
    if (signal.aborted) redis.disconnect();
    signal.throwIfAborted();
    const gate = new Gate(() => BATCHES_A_SLOT * Math.max(1, session.slots));
    const counted = (): void => {
      gate.admit();
      this.#resized?.resolve();
      this.#resized = undefined;
    };
    const session: Session = new Session(this.#server, redis, { notify, counted });
    this.#runs.set(signal, { session, gate });
    signal.addEventListener('abort', () => {
      this.#runs.delete(signal);
      const closing = session.close(signal.reason as Error).finally(() => this.#closing.delete(closing));
      this.#closing.add(closing);
    });
  }

  execute({ solver, providers = [], ...batch }: Batch, signal: AbortSignal): Promise<BatchOutcome> {
    return this.#send([solver, ...providers], batch, signal);
  }

  evaluate({ plugins, evaluations, bytes }: JobBatch, signal: AbortSignal): Promise<BatchOutcome> {
    return this.#send(plugins, { inputs: evaluations, bytes }, signal);
  }

  async dispose(): Promise<void> {
    await Promise.all(this.#closing);
  }

  async #send(
    solvers: readonly Solver[],
    { kernel, inputs, origin = {}, bytes = 0 }: Pick<Batch, 'inputs'> & Partial<Batch>,
    signal: AbortSignal,
  ): Promise<BatchOutcome> {
    signal.throwIfAborted();
    const { session, gate } = this.#runs.get(signal) ?? {};
    if (!session || !gate) throw new Error('this run has left the queue');
    const { linearAlgebra, isOnGpu } = this.#settings;
    const plugins = [...new Set(solvers)].map(({ name, version }) => ({ name, version }));
    const number = this.#origins.get(origin) ?? this.#originCount++;
    this.#origins.set(origin, number);
    const answer = await gate.pass(1, () => {
      signal.throwIfAborted();
      const { packed, parts } = packInputs(inputs, origin);
      const request = {
        kernel,
        origin: number,
        bytes,
        inputs: Buffer.concat(packed).toString('base64'),
        parts: parts.map(({ name }) => name),
      };
      const needs = { protocol: PROTOCOL, version: VERSION, plugins, linearAlgebra, isOnGpu } as const;
      return new Promise<Buffer>((answer, fail) => session.send(needs, { request, parts, answer, fail }));
    });
    const reply = unpack(answer) as BatchOutcome | Failure;
    if ('reason' in reply) throw errorOf(reply);
    if (kernel !== undefined && reply.outputs.length !== inputs.length)
      throw new Error('a worker lost some of its units');
    return reply;
  }
}

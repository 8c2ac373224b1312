/** A client's side of one lane, for as long as Redis remembers it. */
import { randomUUID } from 'node:crypto';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Part } from '../packing/parts.node.js';
import { deleteLane, ignore, within } from './connection.node.js';
import { keysOf, LANES, PREFIX, type Needs, type Presence, type Request } from './messages.js';
import { Uploads } from './uploads.node.js';

/** A client that is silent for so long is taken for dead. Its main thread may compute for a while. */
const LIFE_MILLISECONDS = 120_000;
/** A worker that is silent for so long no longer counts. */
const WORKER_MILLISECONDS = 5000;
const ATTEMPTS = 3;
/** A batch that runs so long, and so many times as long as any before it, is also given to another worker. */
const [SLOW_MILLISECONDS, SLOW_RATIO] = [5000, 4];
const MOST_COPIES = 4;

/** A batch that waits for its answer. */
export interface Errand {
  readonly request: Request;
  readonly parts: readonly Part[];
  answer(packed: Buffer): void;
  fail(error: Error): void;
}

interface Sent {
  readonly errand: Errand;
  copies: number;
  /** When a worker took the latest copy. */
  takenAt?: number;
}

export class Lane {
  /** Of the workers that take its units. */
  slots = 0;
  /** Of those that do not. */
  refusals: string[] = [];
  readonly #name = randomUUID();
  readonly #keys = keysOf(this.#name);
  readonly #redis: Redis;
  readonly #queue: Queue<Request, string>;
  readonly #events: QueueEvents;
  readonly #uploads: Uploads;
  readonly #announced: Promise<unknown>;
  readonly #onError: (error: unknown) => void;
  readonly #sent = new Map<number, Sent>();
  readonly #beats = new Map<string, { beat: number; at: number }>();
  readonly #openedAt = performance.now();
  #count = 0;
  #longest?: number;
  #lastEvent?: string;
  #isClosed = false;

  constructor(redis: Redis, needs: Needs, onError: (error: unknown) => void) {
    this.#redis = redis;
    this.#onError = (error) => void (this.#isClosed || onError(error));
    this.#uploads = new Uploads(redis, this.#keys.parts);
    const { alive } = this.#keys;
    this.#announced = redis
      .set(alive, 1, 'PX', LIFE_MILLISECONDS)
      .then(() => Promise.all([redis.hset(LANES, this.#name, JSON.stringify(needs)), redis.publish(LANES, '')]));
    this.#announced.catch(this.#onError);
    const options = { connection: redis, prefix: PREFIX };
    // An event holds an answer, so BullMQ must drop none. `tick` drops those that have been read.
    this.#queue = new Queue<Request, string>(this.#name, { ...options, streams: { events: { maxLen: 1e8 } } }).on(
      'error',
      ignore,
    );
    this.#events = new QueueEvents(this.#name, { ...options, lastEventId: '0' })
      .on('error', ignore)
      .on('active', ({ jobId }) => {
        const sent = this.#sent.get(parseInt(jobId));
        if (sent) sent.takenAt = performance.now();
      })
      .on('completed', ({ jobId, returnvalue }, event) =>
        this.#end(jobId, event)?.answer(Buffer.from(returnvalue as string, 'base64')),
      )
      .on('failed', ({ jobId, failedReason }, event) => this.#end(jobId, event)?.fail(new Error(failedReason)));
  }

  /** In milliseconds. */
  get age(): number {
    return performance.now() - this.#openedAt;
  }

  /** Those that have no answer yet. */
  get errands(): Errand[] {
    return [...this.#sent.values()].map(({ errand }) => errand);
  }

  send(errand: Errand): void {
    const [id, sent] = [this.#count++, { errand, copies: 0 }];
    this.#sent.set(id, sent);
    Promise.all([this.#announced, this.#uploads.hold(errand.parts)]).then(() => this.#add(id, sent), this.#onError);
  }

  /** Keeps the lane alive and small. False if Redis has forgotten it. */
  async tick(): Promise<boolean> {
    await this.#announced;
    if ((await this.#redis.pexpire(this.#keys.alive, LIFE_MILLISECONDS)) === 0) return false;
    if (this.#lastEvent) await this.#redis.xtrim(this.#queue.keys.events, 'MINID', this.#lastEvent);
    await Promise.all([this.#uploads.tick(), this.countWorkers()]);
    const limit = Math.max(SLOW_MILLISECONDS, SLOW_RATIO * (this.#longest ?? Infinity));
    for (const [id, sent] of this.#sent)
      if (sent.copies < MOST_COPIES && performance.now() - (sent.takenAt ?? Infinity) > limit) this.#add(id, sent);
    return true;
  }

  async countWorkers(): Promise<void> {
    const now = performance.now();
    const living = Object.entries(await this.#redis.hgetall(this.#keys.workers)).flatMap(([worker, text]) => {
      const presence = JSON.parse(text) as Presence;
      const known = this.#beats.get(worker);
      if (known?.beat === presence.beat) return now - known.at < WORKER_MILLISECONDS ? [presence] : [];
      this.#beats.set(worker, { beat: presence.beat, at: now });
      return [presence];
    });
    this.slots = living.reduce((sum, { slots }) => sum + slots, 0);
    this.refusals = [...new Set(living.flatMap(({ refusal }) => refusal ?? []))];
  }

  /** Takes it out of Redis, with all that waits in it. */
  async close(): Promise<void> {
    this.#isClosed = true;
    const remove = async (): Promise<void> => {
      await Promise.all([this.#announced.catch(ignore), this.#queue.waitUntilReady()]);
      await deleteLane(this.#redis, this.#name);
      await this.#redis.publish(LANES, '');
    };
    await within(2000, Promise.all([this.#events.close(), remove()])).catch(ignore);
    void Promise.all([this.#events.disconnect(), this.#queue.close()]).catch(ignore);
  }

  #add(id: number, sent: Sent): void {
    if (this.#isClosed) return;
    sent.takenAt = undefined;
    const options = { jobId: `${id}-${sent.copies++}`, attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true };
    this.#queue.add('batch', sent.errand.request, options).catch(this.#onError);
  }

  /** The errand, for the first answer to it. */
  #end(jobId: string, event: string): Errand | undefined {
    this.#lastEvent = event;
    const sent = this.#sent.get(parseInt(jobId));
    if (!sent || this.#isClosed) return undefined;
    this.#sent.delete(parseInt(jobId));
    this.#uploads.release(sent.errand.parts);
    this.#longest = Math.max(this.#longest ?? 0, performance.now() - (sent.takenAt ?? Infinity));
    return sent.errand;
  }
}

/** One run on the queue. Where Redis has lost a lane, all that was in it is sent again in a new one. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { RunFailure } from '../run-failure.js';
import { ignore, livingLanes, reasonOf, within, type Server } from './connection.node.js';
import { Lane, type Errand } from './lane.node.js';
import { TICK_MILLISECONDS, type Needs } from './messages.js';

/** Workers answer a new lane within milliseconds, so they are counted this often while there are none. */
const EAGER_MILLISECONDS = 50;
const MINUTES_WITHOUT_REDIS = 10;

export interface Listener {
  notify(this: void, message: string): void;
  /** After each count of the workers. */
  counted(this: void): void;
}

export class Session {
  readonly #server: Server;
  readonly #redis: Redis;
  readonly #listener: Listener;
  readonly #lanes = new Map<string, Lane>();
  readonly #closing = new Set<Promise<void>>();
  readonly #ended = new AbortController();
  /** Changes when the server starts again, which may bring back an older state from its disk. */
  #serverId?: string;
  #notice?: string;

  constructor(server: Server, redis: Redis, listener: Listener) {
    this.#server = server;
    this.#redis = redis;
    this.#listener = listener;
    this.#watch().catch((error: unknown) => this.#fail(error));
  }

  get slots(): number {
    return Math.max(0, ...[...this.#lanes.values()].map(({ slots }) => slots));
  }

  send(needs: Needs, errand: Errand): void {
    if (this.#ended.signal.aborted) return errand.fail(this.#ended.signal.reason as Error);
    const key = JSON.stringify(needs);
    const lane = this.#lanes.get(key) ?? new Lane(this.#redis, needs, (error) => this.#fail(error));
    this.#lanes.set(key, lane);
    lane.send(errand);
  }

  async close(reason: Error): Promise<void> {
    this.#ended.abort(reason);
    for (const key of [...this.#lanes.keys()]) for (const errand of this.#drop(key)) errand.fail(reason);
    await Promise.all(this.#closing);
    this.#redis.disconnect();
  }

  #fail(error: unknown): void {
    void this.close(new RunFailure(`cannot use Redis at ${this.#server.name}: ${reasonOf(error)}`));
  }

  #drop(key: string): Errand[] {
    const lane = this.#lanes.get(key) as Lane;
    this.#lanes.delete(key);
    const closing = lane.close().finally(() => this.#closing.delete(closing));
    this.#closing.add(closing);
    return lane.errands;
  }

  async #watch(): Promise<void> {
    const { signal } = this.#ended;
    await this.#patiently(Promise.all([this.#tick(), livingLanes(this.#redis)]));
    for (let due = performance.now() + TICK_MILLISECONDS; !signal.aborted;) {
      const isEager = this.slots === 0 && this.#notice === undefined;
      await sleep(isEager ? EAGER_MILLISECONDS : due - performance.now(), undefined, { signal }).catch(ignore);
      if (signal.aborted) return;
      if (isEager && performance.now() < due)
        await this.#patiently(Promise.all([...this.#lanes.values()].map((lane) => lane.countWorkers())));
      else {
        await this.#patiently(this.#tick());
        due = performance.now() + TICK_MILLISECONDS;
      }
      this.#listener.counted();
    }
  }

  /** Says so if Redis does not answer, and in the end gives up. */
  async #patiently(work: Promise<unknown>): Promise<void> {
    const lost = setTimeout(
      () => this.#say(`Redis at ${this.#server.name} does not answer; waiting for it`),
      3 * TICK_MILLISECONDS,
    );
    const ended = new Promise((resolve) => (this.#ended.signal.onabort = resolve));
    await within(MINUTES_WITHOUT_REDIS * 60_000, Promise.race([work, ended])).finally(() => clearTimeout(lost));
  }

  async #tick(): Promise<void> {
    const id = /run_id:(\w+)/.exec(await this.#redis.info('server'))?.[1];
    const hasRestarted = (this.#serverId ?? id) !== id;
    this.#serverId = id;
    let idle: Lane | undefined;
    for (const [key, lane] of [...this.#lanes]) {
      const isAlive = !hasRestarted && (await lane.tick());
      if (this.#ended.signal.aborted) return;
      if (!isAlive) for (const errand of this.#drop(key)) this.send(JSON.parse(key) as Needs, errand);
      else if (lane.slots === 0 && lane.errands.length > 0 && lane.age > TICK_MILLISECONDS / 2) idle = lane;
    }
    const others = idle?.refusals.map((refusal) => `; one that is there ${refusal}`).join('');
    this.#say(idle && `waiting for a worker on ${this.#server.name}${others || '; start one with "spindrift worker"'}`);
  }

  #say(notice: string | undefined): void {
    if (notice !== undefined && notice !== this.#notice) this.#listener.notify(notice);
    this.#notice = notice;
  }
}

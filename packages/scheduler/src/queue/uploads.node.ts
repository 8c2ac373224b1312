import type { Redis } from 'ioredis';
import type { Part } from '../packing/parts.node.js';

/** A part that no batch needs stays for so many ticks, since the next `map` often has it again. */
const TICKS_KEPT = 3;

/** The large parts of a lane's inputs that are in Redis. */
export class Uploads {
  readonly #redis: Redis;
  readonly #key: string;
  readonly #held = new Map<string, { users: number; idle: number; sent: Promise<unknown> }>();

  constructor(redis: Redis, key: string) {
    this.#redis = redis;
    this.#key = key;
  }

  async hold(parts: readonly Part[]): Promise<void> {
    await Promise.all(
      parts.map(({ name, packed }) => {
        const held = this.#held.get(name) ?? {
          users: 0,
          idle: 0,
          sent: this.#redis.hset(this.#key, name, Buffer.concat(packed)),
        };
        this.#held.set(name, held);
        [held.users, held.idle] = [held.users + 1, 0];
        return held.sent;
      }),
    );
  }

  release(parts: readonly Part[]): void {
    for (const { name } of parts) {
      const held = this.#held.get(name);
      if (held) held.users--;
    }
  }

  async tick(): Promise<void> {
    const stale = [...this.#held]
      .filter(([, held]) => held.users === 0 && ++held.idle > TICKS_KEPT)
      .map(([name]) => name);
    for (const name of stale) this.#held.delete(name);
    if (stale.length > 0) await this.#redis.hdel(this.#key, ...stale);
  }
}

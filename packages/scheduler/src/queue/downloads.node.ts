import type { Redis } from 'ioredis';
import { digestOf, unpack } from '../packing/pack.node.js';
import type { Request } from './messages.js';

const MOST_BYTES = 5e8;

/** A worker's large parts of inputs, by their contents. Those that were used longest ago go first. */
export class Downloads {
  readonly #redis: Redis;
  readonly #parts = new Map<string, { value: Promise<unknown>; bytes: number }>();
  #bytes = 0;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  async inputsOf({ inputs, parts }: Request, key: string): Promise<unknown[]> {
    const values = new Map<string, unknown>();
    for (const name of parts) values.set(name, await this.#part(name, key, values));
    return unpack(Buffer.from(inputs, 'base64'), (name) => values.get(name)) as unknown[];
  }

  #part(name: string, key: string, earlier: ReadonlyMap<string, unknown>): Promise<unknown> {
    const fetch = async (): Promise<unknown> => {
      const bytes = await this.#redis.hgetBuffer(key, name);
      // The cache serves all users, so a name is believed only of the contents that give it.
      if (!bytes || digestOf([bytes]).toString('base64url') !== name) throw new Error('an input is missing from Redis');
      if (this.#parts.get(name) === part) this.#bytes += part.bytes = bytes.length;
      for (const old of this.#parts.keys())
        if (this.#bytes > MOST_BYTES && old !== name && !earlier.has(old)) this.#drop(old);
      return unpack(bytes, (inner) => earlier.get(inner));
    };
    const part: { value: Promise<unknown>; bytes: number } = this.#parts.get(name) ?? { value: fetch(), bytes: 0 };
    if (!this.#parts.delete(name)) part.value.catch(() => this.#drop(name));
    this.#parts.set(name, part);
    return part.value;
  }

  #drop(name: string): void {
    this.#bytes -= this.#parts.get(name)?.bytes ?? 0;
    this.#parts.delete(name);
  }
}

import { JobError } from '@spindrift/core';
import type { Redis } from 'ioredis';
import { RunFailure } from '../run-failure.js';
import { keysOf, LANES, PREFIX } from './messages.js';

const CONNECT_MILLISECONDS = 4000;
const MOST_RETRY_MILLISECONDS = 1000;

/** A Redis server. Its address holds the password, so no message may quote that or an error that came from it. */
export class Server {
  /** The host and the port alone. */
  readonly name: string;
  readonly #address: string;

  constructor(address: string) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    // An unescaped / or # in a password would make a part of it the host.
    if (
      !url ||
      !/^rediss?:$/.test(url.protocol) ||
      !url.host ||
      !/^(\/\d*)?$/.test(url.pathname) ||
      url.hash ||
      url.search ||
      /%(?![\da-f]{2})/i.test(address)
    )
      throw new JobError(
        [],
        'the address of Redis must look like redis://:PASSWORD@HOST:6379, or rediss:// for TLS, with any of / ? # % in the password percent-encoded',
      );
    this.name = `${url.protocol}//${url.host}`;
    this.#address = address;
  }

  /** Fails within seconds. Once it stands, a connection comes back by itself, and commands wait for it. */
  async connect(): Promise<Redis> {
    const { Redis } = await import('ioredis');
    let hasStood = false;
    let cause: Error | undefined;
    const redis = new Redis(this.#address, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      // A broken connection is not worth waiting for at the end.
      disconnectTimeout: 100,
      retryStrategy: (attempt) => (hasStood ? Math.min(100 * attempt, MOST_RETRY_MILLISECONDS) : null),
    });
    redis.on('error', (error: Error) => (cause ??= error));
    try {
      await within(
        CONNECT_MILLISECONDS,
        redis.connect().then(() => redis.ping()),
      );
      if (cause) throw cause;
    } catch (error) {
      redis.disconnect();
      throw new RunFailure(`cannot use Redis at ${this.name}: ${reasonOf(cause ?? error)}`);
    }
    hasStood = true;
    return redis;
  }
}

export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (/^(NOAUTH|WRONGPASS)/.test(message)) return 'the password is missing or wrong';
  if (message.startsWith('OOM')) return 'it is out of memory; raise its maxmemory';
  if (code === 'ECONNREFUSED') return 'nothing listens there';
  // A server that does not know a command quotes its arguments.
  return code === 'ENOTFOUND' || code === 'EAI_AGAIN'
    ? 'there is no such host'
    : message.replace(/,? with args.*/s, '');
}

export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(new Error('it does not answer')), milliseconds)),
  );
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

export const ignore = (): void => undefined;

export async function deleteLane(redis: Redis, lane: string): Promise<void> {
  await redis.hdel(LANES, lane);
  for await (const keys of redis.scanStream({ match: `${PREFIX}:${lane}:*`, count: 1000 }) as AsyncIterable<string[]>)
    if (keys.length > 0) await redis.unlink(keys);
}

/** The lanes whose clients live, with their needs as text. Those of the others are deleted. */
export async function livingLanes(redis: Redis): Promise<Map<string, string>> {
  const lanes = new Map(Object.entries(await redis.hgetall(LANES)).filter(([lane]) => /^[\w-]+$/.test(lane)));
  const names = [...lanes.keys()];
  const signs = names.length > 0 ? await redis.mget(names.map((lane) => keysOf(lane).alive)) : [];
  for (const lane of names.filter((_, index) => signs[index] === null)) {
    lanes.delete(lane);
    await deleteLane(redis, lane);
  }
  return lanes;
}

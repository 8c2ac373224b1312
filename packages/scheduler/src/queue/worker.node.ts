import { randomUUID } from 'node:crypto';
import { deleteLane, ignore, livingLanes, reasonOf, Server, within } from './connection.node.js';
import { Downloads } from './downloads.node.js';
import { Machine, type MachineOptions } from './machine.node.js';
import { keysOf, LANES, needsSchema, TICK_MILLISECONDS, type Presence } from './messages.js';
import { Shift, type Site } from './shift.node.js';

export interface WorkerOptions extends MachineOptions {
  /** As `redis` of `createEngine`. */
  readonly redis: string;
  /** Takes a line for each thing that happens. */
  log?(this: void, message: string): void;
}

export interface QueueWorker {
  /** Hands back the units that it is working on, and leaves. */
  stop(this: void): Promise<void>;
}

const PRESENCE_MILLISECONDS = 60_000;

/** A lane that it works for, or its reason not to. */
function answerTo(site: Site, lane: string, text: string): { shift?: Shift; refusal?: string; what: string } {
  let needs;
  try {
    needs = needsSchema.parse(JSON.parse(text));
  } catch {
    return { refusal: 'has another version of Spindrift', what: 'a run' };
  }
  const what = `a run of ${needs.plugins.map(({ name }) => name).join(' and ')}`;
  const refusal = site.machine.refusalOf(needs);
  return refusal ? { refusal, what } : { shift: new Shift(site, lane, needs), what };
}

/** Works for every run on a Redis server that this machine can match, until it is stopped. */
export async function startWorker({ redis: address, log = ignore, ...options }: WorkerOptions): Promise<QueueWorker> {
  const server = new Server(address);
  const machine = new Machine(options);
  const redis = await machine
    .prepare()
    .then(() => server.connect())
    .catch(async (error: unknown) => {
      await machine.dispose();
      throw error;
    });
  const site = { redis, machine, downloads: new Downloads(redis) };
  const name = randomUUID();
  const lanes = new Map<string, ReturnType<typeof answerTo>>();
  let [beat, isStopped, isWanted, isLost] = [0, false, false, false];
  let round: Promise<void> | undefined;

  const look = async (): Promise<void> => {
    const living = await livingLanes(redis);
    for (const [lane, { shift, what }] of [...lanes].filter(([lane]) => !living.has(lane))) {
      lanes.delete(lane);
      await shift?.end();
      // It may have written to the lane after the client deleted it.
      await deleteLane(redis, lane);
      if (shift) log(`${what} has ended, after ${shift.units} units here`);
    }
    for (const [lane, text] of isStopped ? [] : living) {
      const answer = lanes.get(lane) ?? answerTo(site, lane, text);
      const { refusal, what } = answer;
      if (!lanes.has(lane)) log(refusal ? `leaving ${what} to others: this worker ${refusal}` : `joining ${what}`);
      lanes.set(lane, answer);
      const presence: Presence = { beat: beat++, slots: refusal ? 0 : machine.slots, refusal };
      const { workers } = keysOf(lane);
      await Promise.all([
        redis.hset(workers, name, JSON.stringify(presence)),
        redis.pexpire(workers, PRESENCE_MILLISECONDS),
      ]);
    }
  };
  const wake = (): void => {
    isWanted = true;
    round ??= (async () => {
      while (isWanted && !isStopped) {
        isWanted = false;
        await look().catch((error: unknown) => isStopped || log(`Redis at ${server.name}: ${reasonOf(error)}`));
      }
    })().finally(() => (round = undefined));
  };

  const news = redis.duplicate().on('error', ignore).on('message', wake);
  // Without the channel, new runs are found at the next tick.
  news.subscribe(LANES).then(wake, ignore);
  const timer = setInterval(wake, TICK_MILLISECONDS);
  redis.on('reconnecting', () => {
    if (!isLost) log(`Redis at ${server.name} does not answer; waiting for it`);
    isLost = true;
  });
  redis.on('ready', () => {
    if (isLost) log('Redis is back');
    isLost = false;
  });
  log(
    `ready on ${server.name}, with ${options.gpu ? 'the GPU' : `${machine.slots} thread${machine.slots > 1 ? 's' : ''}`}`,
  );

  return {
    async stop() {
      isStopped = true;
      clearInterval(timer);
      await within(2000, Promise.resolve(round)).catch(ignore);
      await Promise.all([...lanes.values()].map(async ({ shift }) => await shift?.end()));
      const leave = async (): Promise<void> => {
        const living = await livingLanes(redis);
        for (const lane of lanes.keys())
          await (living.has(lane) ? redis.hdel(keysOf(lane).workers, name) : deleteLane(redis, lane));
      };
      await within(2000, leave()).catch(ignore);
      for (const connection of [redis, news]) connection.disconnect();
      await machine.dispose();
    },
  };
}

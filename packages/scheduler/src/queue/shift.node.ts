/** A worker's side of one lane. */
import { Worker, WaitingError, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { failureOf } from '../evaluation/evaluation.js';
import { pack } from '../packing/pack.node.js';
import { ignore, within } from './connection.node.js';
import type { Downloads } from './downloads.node.js';
import type { Machine } from './machine.node.js';
import { keysOf, PREFIX, requestSchema, type Needs } from './messages.js';

/** The units run on other threads, so this one renews its locks on time. A dead worker's batch is free again in 10 s. */
const LOCKS = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 5 };

/** After a batch as short as this, one more is taken ahead of time. A long one would be kept from an idle worker. */
const SHORT_SECONDS = 0.4;

export interface Site {
  readonly redis: Redis;
  readonly machine: Machine;
  readonly downloads: Downloads;
}

export class Shift {
  /** The units that it has computed. */
  units = 0;
  readonly #worker: Worker<unknown, string>;
  readonly #ended = new AbortController();
  #origin = { number: -1 };

  constructor(site: Site, lane: string, needs: Needs) {
    const options = { ...LOCKS, connection: site.redis, prefix: PREFIX, concurrency: site.machine.slots };
    this.#worker = new Worker(lane, (job, token) => this.#process(site, needs, job, token), options);
    // Connections come back by themselves, and a lock that is lost costs only a batch that is done twice.
    this.#worker.on('error', ignore);
  }

  /** Stops the threads, and hands their batches back. */
  async end(): Promise<void> {
    this.#ended.abort();
    await within(2000, this.#worker.close()).catch(() => void this.#worker.disconnect().catch(ignore));
  }

  async #process({ machine, downloads }: Site, needs: Needs, job: Job<unknown>, token?: string): Promise<string> {
    const { signal } = this.#ended;
    let reply: object;
    try {
      const request = requestSchema.parse(job.data);
      const inputs = await downloads.inputsOf(request, keysOf(job.queueName).parts);
      if (request.origin !== this.#origin.number) this.#origin = { number: request.origin };
      const outcome = await machine.run(needs, request, inputs, this.#origin, signal);
      this.#worker.concurrency = machine.slots + Number(outcome.seconds < SHORT_SECONDS);
      reply = outcome;
      this.units += inputs.length;
    } catch (error) {
      if (signal.aborted) {
        await job.moveToWait(token).catch(ignore);
        throw new WaitingError();
      }
      // A fault of the job would be the same anywhere. Anything else may be this machine's, so BullMQ tries again.
      const failure = failureOf(error);
      if (!failure.path) throw error;
      reply = failure;
    }
    return Buffer.concat(pack(reply)).toString('base64');
  }
}

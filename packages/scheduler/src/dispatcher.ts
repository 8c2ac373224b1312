import { mergeMap } from 'rxjs/internal/operators/mergeMap';
import { Subject } from 'rxjs/internal/Subject';
import type { BatchOutcome } from './backends/backend.js';
import type { Resources } from './resources.js';

/** A message to a thread costs about 0.15 ms, so quick units travel in batches of about this long. */
const BATCH_SECONDS = 0.004;
/** One through Redis costs about 1 ms. */
const REMOTE_BATCH_SECONDS = 0.1;
const LARGEST_BATCH = 1024;
/** The outputs of a batch wait together, and each may be as large as the memory of its unit. */
const BATCH_BYTES = 16e6;
/** How far one `reduce` may run ahead of its oldest unfinished batch, for each batch that can run at once. */
const BATCHES_AHEAD = 4;

/** Units of work that are alike. */
export interface Work<Input> {
  /** Units of one kind are taken to be about equally long. */
  readonly kind: string;
  readonly inputs: Iterable<Input>;
  /** The number of inputs, if it is known. */
  readonly count: number | undefined;
  execute(this: void, batch: Input[]): Promise<BatchOutcome>;
}

/** Cuts the units of one job into batches, keeps a bounded number of them in flight, and folds outputs in unit order. */
export class Dispatcher {
  /** `total` counts the units asked for so far, and `seconds` the time in those that are done. */
  readonly units = { done: 0, total: 0, seconds: 0 };
  /** The provider that units have called, if any. */
  linearAlgebra: string | undefined;
  readonly #threads: number;
  readonly #remote: Resources['remote'];
  readonly #largestBatch: number;
  readonly #onProgress: () => void;
  readonly #requests = new Subject<() => Promise<void>>();
  readonly #unitSeconds = new Map<string, number>();

  constructor({ concurrency, memoryBytes, remote }: Resources, unitBytes: number, onProgress: () => void) {
    this.#remote = remote;
    this.#threads = Math.max(1, Math.min(concurrency, Math.floor(memoryBytes / Math.max(1, unitBytes))));
    this.#largestBatch = Math.min(LARGEST_BATCH, BATCH_BYTES / unitBytes);
    this.#onProgress = onProgress;
    this.#requests.pipe(mergeMap((request) => request(), remote ? Infinity : this.#threads)).subscribe();
  }

  /** The most batches that run at once. */
  get concurrency(): number {
    return this.#remote?.concurrency ?? this.#threads;
  }

  async reduce<Input, Output, Sum>(
    work: Work<Input>,
    fold: (sum: Sum, output: Output, index: number) => Sum,
    sum: Sum,
  ): Promise<Sum> {
    const { kind, count } = work;
    this.units.total += count ?? 0;
    const source = work.inputs[Symbol.iterator]();
    const inFlight: Promise<BatchOutcome>[] = [];
    let [taken, folded, exhausted] = [0, 0, false];
    for (;;) {
      while (!exhausted && inFlight.length < BATCHES_AHEAD * this.concurrency) {
        const batch: Input[] = [];
        for (const size = this.#batchSize(kind, (count ?? Infinity) - taken); batch.length < size && !exhausted;) {
          const next = source.next();
          if (next.done) exhausted = true;
          else batch.push(next.value);
        }
        taken += batch.length;
        if (count === undefined) this.units.total += batch.length;
        if (batch.length > 0) inFlight.push(this.#submit(work, batch));
      }
      // Workers that join must not wait for the oldest batch.
      if (this.#remote && inFlight.length > 0 && !(await Promise.race([inFlight[0], this.#remote.resized()]))) continue;
      const oldest = inFlight.shift();
      if (!oldest) return sum;
      for (const output of (await oldest).outputs) sum = fold(sum, output as Output, folded++);
    }
  }

  #batchSize(kind: string, left: number): number {
    const byTime = (this.#remote ? REMOTE_BATCH_SECONDS : BATCH_SECONDS) / (this.#unitSeconds.get(kind) ?? Infinity);
    // Towards the end batches shrink, so that all threads finish together.
    return Math.max(1, Math.floor(Math.min(byTime, this.#largestBatch, left / (2 * this.concurrency))));
  }

  #submit<Input>({ kind, execute }: Work<Input>, batch: Input[]): Promise<BatchOutcome> {
    const run = async (): Promise<BatchOutcome> => {
      const outcome = await execute(batch);
      this.linearAlgebra ??= outcome.linearAlgebra;
      this.#unitSeconds.set(kind, outcome.seconds / batch.length);
      this.units.done += batch.length;
      this.units.seconds += outcome.seconds;
      this.#onProgress();
      return outcome;
    };
    const outcome = new Promise<BatchOutcome>((resolve, reject) =>
      this.#requests.next(() => run().then(resolve, reject)),
    );
    // Failures surface in unit order; those after the first are never awaited.
    outcome.catch(() => undefined);
    return outcome;
  }
}

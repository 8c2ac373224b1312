import type { Kernel, Solver } from '@spindrift/core';
import { mergeMap, Subject } from 'rxjs';
import type { Batch, BatchOutcome } from './backends/backend.js';
import type { Placement } from './placement.js';

/** A message to a thread costs about 0.15 ms, so quick units travel in batches of about this long. */
const BATCH_SECONDS = 0.004;
const LARGEST_BATCH = 1024;
/** The outputs of a batch wait together, and each may be as large as the memory of its unit. */
const BATCH_BYTES = 16e6;
/** How far one `reduce` may run ahead of its oldest unfinished batch, for each batch that can run at once. */
const BATCHES_AHEAD = 4;

interface Request {
  readonly batch: Batch;
  resolve(this: void, outcome: BatchOutcome): void;
  reject(this: void, reason: unknown): void;
}

/** Cuts the units of one job into batches, keeps a bounded number of them in flight, and folds outputs in unit order. */
export class Dispatcher {
  /** `total` counts the units asked for so far. */
  readonly units = { done: 0, total: 0 };
  /** The name of the backend that ran the latest batch. */
  backend: string;
  /** The provider that kernels have called, if any. */
  linearAlgebra: string | undefined;
  readonly #solver: Solver;
  readonly #concurrency: number;
  readonly #largestBatch: number;
  readonly #requests = new Subject<Request>();
  readonly #unitSeconds = new Map<string, number>();

  constructor(
    solver: Solver,
    unitBytes: number,
    place: Placement,
    concurrency: number,
    signal: AbortSignal,
    onProgress: () => void,
  ) {
    this.#solver = solver;
    this.#largestBatch = Math.min(LARGEST_BATCH, BATCH_BYTES / unitBytes);
    this.#concurrency = concurrency;
    this.backend = place(0).name;
    let spent = 0;
    const execute = async ({ batch, resolve, reject }: Request): Promise<void> => {
      try {
        const backend = place(spent);
        this.backend = backend.name;
        const outcome = await backend.execute(batch, signal);
        this.linearAlgebra ??= outcome.linearAlgebra;
        spent += outcome.seconds;
        this.#unitSeconds.set(batch.kernel, outcome.seconds / batch.inputs.length);
        this.units.done += batch.inputs.length;
        resolve(outcome);
        onProgress();
      } catch (error) {
        reject(error);
      }
    };
    this.#requests.pipe(mergeMap(execute, concurrency)).subscribe();
  }

  async reduce<Input, Output, Sum>(
    kernel: Kernel<Input, Output>,
    inputs: Iterable<Input>,
    fold: (sum: Sum, output: Output, index: number) => Sum,
    sum: Sum,
  ): Promise<Sum> {
    const name = Object.keys(this.#solver.kernels).find((key) => this.#solver.kernels[key] === kernel);
    if (name === undefined) throw new Error(`${this.#solver.name} uses a kernel that is not among its "kernels"`);
    const known = Array.isArray(inputs) ? inputs.length : undefined;
    this.units.total += known ?? 0;

    const source = inputs[Symbol.iterator]();
    const inFlight: Promise<BatchOutcome>[] = [];
    let [taken, folded, exhausted] = [0, 0, false];
    for (;;) {
      while (!exhausted && inFlight.length < BATCHES_AHEAD * this.#concurrency) {
        const batch: Input[] = [];
        for (const size = this.#batchSize(name, (known ?? Infinity) - taken); batch.length < size && !exhausted;) {
          const next = source.next();
          if (next.done) exhausted = true;
          else batch.push(next.value);
        }
        taken += batch.length;
        if (known === undefined) this.units.total += batch.length;
        if (batch.length > 0) inFlight.push(this.#submit({ solver: this.#solver, kernel: name, inputs: batch }));
      }
      const oldest = inFlight.shift();
      if (!oldest) return sum;
      for (const output of (await oldest).outputs) sum = fold(sum, output as Output, folded++);
    }
  }

  #batchSize(kernel: string, left: number): number {
    const byTime = BATCH_SECONDS / (this.#unitSeconds.get(kernel) ?? Infinity);
    // Towards the end batches shrink, so that all threads finish together.
    return Math.max(1, Math.floor(Math.min(byTime, this.#largestBatch, left / (2 * this.#concurrency))));
  }

  #submit(batch: Batch): Promise<BatchOutcome> {
    const outcome = new Promise<BatchOutcome>((resolve, reject) => this.#requests.next({ batch, resolve, reject }));
    // Failures surface in unit order; those after the first are never awaited.
    outcome.catch(() => undefined);
    return outcome;
  }
}

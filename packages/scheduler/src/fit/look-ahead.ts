import type { Evaluation, Outcome, Success } from '../evaluation/evaluation.js';
import type { Evaluator } from '../evaluation/evaluator.js';

/**
 * The jobs of one trial point differ in length. A thread that is done with its own goes on to that job's part of the
 * next Jacobian, in the hope that the trial is accepted. This changes when jobs run, and never what a fit computes.
 */
export class LookAhead {
  readonly #evaluator: Evaluator;
  readonly #started = new WeakMap<Success, Map<string, Promise<Outcome>>>();
  #settled: Promise<unknown> = Promise.resolve();

  constructor(evaluator: Evaluator) {
    this.#evaluator = evaluator;
  }

  /** `sequelsOf` gives, by key, the jobs that would follow from the outcome of one of these. */
  run(
    jobs: readonly Evaluation[],
    sequelsOf: (job: number, outcome: Success) => Map<string, Evaluation>,
  ): Promise<Outcome[]> {
    let running = jobs.length;
    const outcomes = jobs.map(async (job, i) => {
      const outcome = await this.#evaluator.one(job, jobs.length);
      if (--running === 0 || 'reason' in outcome || !this.#evaluator.hasIdleThread) return outcome;
      const started = [...sequelsOf(i, outcome)].map(
        ([key, sequel]) => [key, this.#evaluator.one(sequel, Infinity)] as const,
      );
      this.#started.set(outcome, new Map(started));
      this.#settled = Promise.allSettled([this.#settled, ...started.map(([, promise]) => promise)]).then(
        () => undefined,
      );
      return outcome;
    });
    return Promise.all(outcomes);
  }

  /** The sequel of an outcome, if it has been started. */
  find(parent: Success, key: string): Promise<Outcome> | undefined {
    return this.#started.get(parent)?.get(key);
  }

  /** A job that is still running when its fit ends would cost its thread. */
  async settled(): Promise<void> {
    await this.#settled;
  }
}

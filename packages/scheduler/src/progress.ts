import type { RunEvent } from './events.js';

const SECONDS_BETWEEN_REPORTS = 0.05;

/** Times a run, and thins out its reports of progress. */
export class ProgressReporter {
  readonly #emit: (event: RunEvent) => void;
  readonly #start = performance.now();
  #fraction = 0;
  #shownAt = -Infinity;

  constructor(emit: (event: RunEvent) => void) {
    this.#emit = emit;
  }

  get seconds(): number {
    return (performance.now() - this.#start) / 1000;
  }

  report(fraction: number, units: number): void {
    const { seconds } = this;
    if (seconds - this.#shownAt < SECONDS_BETWEEN_REPORTS) return;
    this.#shownAt = seconds;
    if (fraction > this.#fraction) this.#fraction = Math.min(1, fraction);
    this.#emit({ type: 'progress', fraction: this.#fraction, units, seconds });
  }
}

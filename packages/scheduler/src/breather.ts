const MILLISECONDS_BETWEEN_PAUSES = 20;

/** Work made of promises alone starves timers, messages and signals. This gives them a turn now and then. */
export class Breather {
  readonly #defer: (resume: () => void) => unknown;
  #last = performance.now();
  #pause: Promise<void> | undefined;

  /** `defer` calls back after a turn of the event loop. */
  constructor(defer: (resume: () => void) => unknown) {
    this.#defer = defer;
  }

  get isDue(): boolean {
    return performance.now() - this.#last > MILLISECONDS_BETWEEN_PAUSES;
  }

  pause(): Promise<void> {
    return (this.#pause ??= new Promise((resume) =>
      this.#defer(() => {
        this.#last = performance.now();
        this.#pause = undefined;
        resume();
      }),
    ));
  }
}

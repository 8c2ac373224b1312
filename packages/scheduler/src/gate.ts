/** Lets work begin, in order of arrival, while its weights fit a capacity. One that is heavier than that runs alone. */
export class Gate {
  readonly #capacity: () => number;
  readonly #waiting: { weight: number; begin: () => void }[] = [];
  #load = 0;

  constructor(capacity: () => number) {
    this.#capacity = capacity;
  }

  async pass<T>(weight: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((begin) => {
      this.#waiting.push({ weight, begin });
      this.admit();
    });
    try {
      return await work();
    } finally {
      this.#load -= weight;
      this.admit();
    }
  }

  /** To be called when the capacity has grown. */
  admit(): void {
    for (let next; (next = this.#waiting.at(0)); next.begin()) {
      if (this.#load > 0 && this.#load + next.weight > this.#capacity()) return;
      this.#waiting.shift();
      this.#load += next.weight;
    }
  }
}

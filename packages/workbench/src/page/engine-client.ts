/** The page's end of an engine's thread. It runs one job at a time, and always ends on the newest. */
import { wrap, type Remote } from 'comlink';
import type { EngineApi, Files, News, Outcome, Request } from '../engine/engine-worker.js';

/** A run this young may finish: cancelling ends its threads, and a moving slider would then never see a result. */
const GRACE_MILLISECONDS = 250;
/** An engine that has not let go after this long is stuck in one long step, and is replaced. */
const PATIENCE_MILLISECONDS = 1000;

export interface Run {
  readonly request: Request;
  onNews(news: News): void;
  /** Not called for a run that a newer one replaced before it began. */
  onEnd(outcome: Outcome): void;
}

interface Thread {
  readonly api: Remote<EngineApi>;
  readonly death: Promise<never>;
  end(reason: string): void;
  files?: Files;
  /** The solvers that it has loaded. */
  solvers?: string;
}

export class EngineClient {
  #thread?: Thread;
  #running?: { readonly run: Run; readonly since: number; timer?: number; isStopping?: boolean };
  #waiting?: Run;

  constructor(private readonly files: () => Files) {}

  /** Asks the engine something, with the files as they are now. */
  async ask<T>(question: (api: Remote<EngineApi>) => Promise<T>): Promise<T> {
    const thread = (this.#thread ??= this.#start());
    if (thread.files !== this.files()) void thread.api.setFiles((thread.files = this.files()));
    return Promise.race([question(thread.api), thread.death]);
  }

  submit(run: Run): void {
    this.#waiting = run;
    if (!this.#running) return void this.#next();
    const left = this.#running.since + GRACE_MILLISECONDS - performance.now();
    this.#running.timer ??= window.setTimeout(() => this.#cancel(), left);
  }

  /** `patience` is how long the engine may take to let go; a fit needs time to finish its best point. */
  stop(patience?: number): void {
    this.#waiting = undefined;
    this.#cancel(patience);
  }

  #cancel(patience = PATIENCE_MILLISECONDS): void {
    const [running, thread] = [this.#running, this.#thread];
    if (!running || !thread || running.isStopping) return;
    running.isStopping = true;
    void thread.api.cancel();
    clearTimeout(running.timer);
    // A thread that is still loading is not stuck, and a new one would be no quicker.
    const isLoading = thread.solvers !== running.run.request.solvers.join();
    running.timer = window.setTimeout(() => thread.end('cancelled'), patience * (isLoading ? 3 : 1));
  }

  async #next(): Promise<void> {
    for (let run = this.#waiting; run; run = this.#waiting) {
      const { request } = run;
      const running: { run: Run; since: number; timer?: number; isStopping?: boolean } = {
        run,
        since: performance.now(),
      };
      [this.#running, this.#waiting] = [running, undefined];
      const outcome = await this.ask((api) => api.run(request)).catch(({ message }: Error): Outcome =>
        running.isStopping ? {} : { fault: { message } },
      );
      clearTimeout(running.timer);
      if (this.#thread) this.#thread.solvers = request.solvers.join();
      run.onEnd(outcome);
    }
    this.#running = undefined;
  }

  #start(): Thread {
    const worker = new Worker('engine.js', { type: 'module' });
    let die: (error: Error) => void;
    const death = new Promise<never>((_, reject) => (die = reject));
    const end = (reason: string): void => {
      worker.terminate();
      this.#thread = undefined;
      die(new Error(reason));
    };
    worker.addEventListener('error', ({ message }) =>
      end(`the engine stopped: ${message ?? 'it could not be loaded'}`),
    );
    worker.addEventListener('message', ({ data }: MessageEvent<{ news?: News }>) => {
      if (data.news && !this.#running?.isStopping) this.#running?.run.onNews(data.news);
    });
    return { api: wrap<EngineApi>(worker), death, end };
  }
}

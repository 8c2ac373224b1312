/** The job that is open. Its text is the one truth: sliders, ticks and fits all rewrite it, and runs follow it. */
import { isRecord, unknownSolver, withValue, type DataResult, type Job, type JsonSchema } from '@spindrift/core';
import { readJobFile, rewriteJob, type JobFile } from '@spindrift/formats';
import type { BestPoint } from '@spindrift/scheduler';
import { solversFor, type SolverEntry } from '../catalogue.js';
import type { Fault, Files, News, Outcome, Place, Request } from '../engine/engine-worker.js';
import type { Mistake } from './editor.js';
import { EngineClient } from './engine-client.js';
import { asItStands, atBestPoint } from './job-edits.js';

/** What the page is told. */
export interface SessionEvents {
  /** The text changed, or something that is known of it. */
  changed(): void;
  started(what: 'run' | 'fit'): void;
  progressed(fraction: number): void;
  /** `isLast` is false while more is to come. */
  computed(result: DataResult, isLast: boolean): void;
  improved(course: readonly BestPoint[]): void;
  stopped(): void;
  failed(mistake: Mistake): void;
}

const NAME = 'job';
/** For a stopped fit to work out the errors at its best point. */
const FIT_PATIENCE_MILLISECONDS = 10_000;

/** Takes `job:line:column` off the front of a message. */
function mistakeOf(message: string): Mistake {
  const [, line, column, rest] = /^job(?::(\d+):(\d+))?: (.*)/s.exec(message) ?? [];
  return { message: rest ?? message, ...(line && { line: Number(line), column: Number(column) }) };
}

export class Session {
  text = '';
  /** Undefined while the text is not a job. */
  job?: Job;
  /** The job with its defaults, from the latest run of this task. */
  filled?: Job;
  schema?: JsonSchema;
  files: Files = {};
  backend: Place = 'auto';
  isFitting = false;
  readonly engine = new EngineClient(() => this.files);
  /** Fits have an engine of their own, so that the other can draw their best point. */
  readonly #fitter = new EngineClient(() => this.files);
  #file?: JobFile;
  #taskName = '';
  #steps: Promise<void> = Promise.resolve();
  #pending = 0;
  #latest?: object;
  #fit?: object;

  constructor(
    private readonly solvers: readonly SolverEntry[],
    private readonly events: SessionEvents,
  ) {}

  request(job: Job): Request {
    return { job, solvers: solversFor(job, this.solvers), backend: this.backend };
  }

  /** The user's own change, which ends any fit. */
  write(text: string): Promise<void> {
    this.#abandonFit();
    return this.#step(() => this.#read(text).then(() => this.run()));
  }

  edit(change: (job: Job) => Job): Promise<void> {
    this.#abandonFit();
    return this.#step(() => this.#rewrite(change).then(() => this.run()));
  }

  run(): void {
    if (!this.job) return;
    const [ticket, file] = [(this.#latest = {}), this.#file];
    if (!this.isFitting) this.events.started('run');
    const isCurrent = (): boolean => this.#latest === ticket;
    const taskName = this.#taskName;
    this.engine.submit({
      request: this.request(asItStands(this.job)),
      onNews: (news) => isCurrent() && !this.isFitting && this.#pass(news),
      onEnd: ({ result, fault }) => {
        // An older result is still worth a frame while a slider moves.
        if (result && this.#latest && taskName === this.#taskName) this.#take(result, isCurrent() && !this.isFitting);
        else if (isCurrent() && !this.isFitting) void this.#end({ fault }, file);
      },
    });
  }

  fit(): void {
    if (!this.job) return;
    const [ticket, start, file] = [(this.#fit = {}), this.job, this.#file];
    const course: BestPoint[] = [];
    this.isFitting = true;
    this.events.started('fit');
    this.#fitter.submit({
      request: this.request(start),
      onNews: (news) => {
        if (this.#fit !== ticket || news.type === 'partial') return;
        if (news.type === 'progress') return this.#pass(news);
        this.events.improved([...course, news]);
        course.push(news);
        if (start.sweep) return;
        void this.#step(async () => {
          if (this.#fit !== ticket || news !== course.at(-1)) return;
          await this.#rewrite(() => atBestPoint(start, this.filled, news));
          this.run();
        });
      },
      onEnd: ({ result, fault }) =>
        void this.#step(async () => {
          if (this.#fit !== ticket) return;
          [this.#fit, this.#latest, this.isFitting] = [undefined, undefined, false];
          this.engine.stop();
          if (!result) return this.#end({ fault }, file);
          const fitted = result.provenance.fitted ?? [];
          await this.#rewrite(() => fitted.reduce((job, { path, value }) => withValue(job, path, value) as Job, start));
          this.#take(result, true);
        }),
    });
  }

  stop(): void {
    if (this.isFitting) return this.#fitter.stop(FIT_PATIENCE_MILLISECONDS);
    this.#latest = undefined;
    this.engine.stop();
    this.events.stopped();
  }

  #abandonFit(): void {
    [this.#fit, this.isFitting] = [undefined, false];
    this.#fitter.stop();
  }

  /** Changes take their turns, since each reads what the one before wrote. */
  #step(work: () => Promise<void>): Promise<void> {
    this.#pending++;
    const step = this.#steps.then(work).catch((error: Error) => this.#refuse(mistakeOf(error.message)));
    return (this.#steps = step.then(() => {
      this.#pending--;
      this.#announce();
    }));
  }

  /** Not while a change waits: the page would show the text from before it, and so undo what was just typed. */
  #announce(): void {
    if (this.#pending === 0) this.events.changed();
  }

  async #rewrite(change: (job: Job) => Job): Promise<void> {
    if (this.job) await this.#read(await rewriteJob(this.text, change(this.job)));
  }

  async #read(text: string): Promise<void> {
    this.text = text;
    const file = await readJobFile(new TextEncoder().encode(text), NAME).catch((error: unknown) => {
      this.job = undefined;
      throw error;
    });
    const job = isRecord(file.value) ? (file.value as unknown as Job) : undefined;
    [this.#file, this.job] = [file, job];
    if (!job) throw new Error('A job names a solver and a task. Pick one of the examples to start from.');
    const names = this.solvers.map(({ name }) => name);
    if (typeof job.solver === 'string' && !names.includes(job.solver))
      throw new Error(`${await file.locate(['solver'])}: ${unknownSolver(job.solver, names).message}`);
    this.#describe(job);
  }

  #describe(job: Job): void {
    const name = JSON.stringify([job.solver, job.task]);
    if (name === this.#taskName) return;
    [this.#taskName, this.schema, this.filled] = [name, undefined, undefined];
    this.engine
      .ask((api) => api.schema(this.request(job)))
      .then(
        (schema) => {
          if (name !== this.#taskName) return;
          this.schema = schema;
          this.#announce();
        },
        // The run says what is wrong. If the engine was only replaced, the next edit asks again.
        () => name === this.#taskName && (this.#taskName = ''),
      );
  }

  #pass(news: News): void {
    if (news.type === 'progress') this.events.progressed(news.fraction);
    if (news.type === 'partial') this.events.computed(news.result, false);
  }

  #take(result: DataResult, isLast: boolean): void {
    this.filled = result.provenance.job;
    this.events.computed(result, isLast);
    this.#announce();
  }

  async #end({ fault }: Outcome, file: JobFile | undefined): Promise<void> {
    if (fault) this.events.failed(await located(fault, file));
    else this.events.stopped();
  }

  #refuse(mistake: Mistake): void {
    this.#latest = undefined;
    this.engine.stop();
    this.events.failed(mistake);
  }
}

async function located({ path, message }: Fault, file: JobFile | undefined): Promise<Mistake> {
  return path?.length && file ? mistakeOf(`${await file.locate(path)}: ${message}`) : { message };
}

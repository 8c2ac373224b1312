import type { LinearAlgebra, Team } from '@spindrift/numerics';
import type { z } from 'zod';
import type { DropInCommand } from './command.js';
import type { ReadFile } from './data/read.js';
import type { Reader, ReadOptions } from './data/reader.js';
import type { Dataset, ForOutputs, Outputs } from './dataset.js';
import type { Gpu } from './gpu.js';
import type { JobPath } from './job/error.js';
import type { Job } from './job/job.js';
import type { Fit, Sweep } from './job/study.js';
import type { Vocabulary } from './job/vocabulary.js';
import type { FileContent, OutputFormat } from './output-format.js';
import type { Propagator } from './propagators/propagator.js';
import type { DataResult, PlotHint, Result, Variable } from './result.js';
import type { TermKind } from './terms/term.js';

export interface KernelContext {
  readonly linearAlgebra: LinearAlgebra;
  /** Splits a sweep over one large array among the threads that have nothing else to do. */
  readonly team: Team;
  /** The share of this unit that is done, for one that takes long. It throws if the run is known to be cancelled. */
  progress(this: void, fraction: number): void;
  /**
   * For a unit that takes long: offers all that it needs to go on, bit for bit. Call it at every step: `make` is called
   * only when a checkpoint is due, and its plain data may hold views of a workspace.
   */
  save(this: void, make: () => unknown): void;
  /** What this unit last saved before its run was broken off, if anything. */
  restore(this: void): unknown;
  /** A propagator that the task has asked its own context for. */
  propagator(this: void, name: string): Propagator;
}

/**
 * A pure function of plain data. One call is one unit of work, which the scheduler may place anywhere, and repeat.
 * It must not change its input, nor keep the arrays that it returns: large ones move to another thread.
 */
export interface Kernel<Input = never, Output = unknown> {
  cpu(input: Input, context: KernelContext): Output;
  /**
   * The same in single precision, for the `webgpu` backend. It gets many inputs at once, all from one call of `map` or
   * `reduce`, and no output may depend on which others came with its input.
   */
  gpu?(inputs: readonly Input[], gpu: Gpu): Promise<Output[]>;
}

/** What a job will need, known before anything large is allocated. */
export interface Estimate {
  /** The most memory that one unit of work holds. */
  readonly bytes: number;
  /** Floating-point operations in all, to within a small factor. */
  readonly operations: number;
  /** What would make the job smaller, for the message that refuses it. */
  readonly advice: string;
  /** The most that the task can hold in a unit, if that may be less than the machine has. */
  readonly mostBytes?: number;
}

export interface PrepareContext {
  /** The contents of a file that the job names, whole or in part. All jobs of a fit or a sweep get the same function. */
  readonly readFile: ReadFile;
  /** A data file that the job names, through the engine's readers. Its warnings become the job's. */
  readData(this: void, path: string, options?: ReadOptions): Promise<DataResult>;
  warn(this: void, message: string): void;
  /**
   * Settles `options.precision`, for a task whose kernels have `gpu` forms: `double` by default, but on the `webgpu`
   * backend `single`, and there `double` is refused.
   */
  precision(this: void, wanted: 'double' | 'single' | undefined): 'double' | 'single';
  /** Records a default that depends on the job, as the user would write it, in `provenance.job`. */
  chose(this: void, path: JobPath, value: unknown): void;
  /** A registered propagator, which the job's kernels may then look up too. Another name refuses `options.method`. */
  propagator(this: void, name: string): Propagator;
}

export interface TaskContext<O extends Outputs = Outputs> extends PrepareContext {
  readonly linearAlgebra: LinearAlgebra;
  /** Runs one unit for each input. Outputs come in the order of the inputs. */
  map<Input, Output>(this: void, kernel: Kernel<Input, Output>, inputs: Iterable<Input>): Promise<Output[]>;
  /** Like `map`, but folds outputs in that order as they come, so memory does not grow with the number of units. */
  reduce<Input, Output, Sum>(
    this: void,
    kernel: Kernel<Input, Output>,
    inputs: Iterable<Input>,
    fold: (sum: Sum, output: Output, index: number) => Sum,
    initial: Sum,
  ): Promise<Sum>;
  /** This job as it is written, with its defaults: the stuff of another job on the same system. */
  readonly job: Job;
  /** Runs another job, of any installed solver. */
  run(this: void, job: Job): Promise<Result>;
  /** Records in `provenance.jobs` a job that stands for this one, or for a part of it. */
  keep(this: void, job: Job): void;
  /** The share of the work that is done, from 0 to 1. Until it is called, progress counts finished units. */
  progress(this: void, fraction: number): void;
  /** Shows what is known so far. */
  partial(this: void, dataset: Partial<Dataset<O>>): void;
  /**
   * Offers the grids, basis sizes and step counts that this run settled on, as plain data. A fit hands them back as
   * `frozen` to the runs of slightly different jobs, so that differences between those are smooth.
   */
  freeze(this: void, discretisation: unknown): void;
  /** If present, what an earlier run gave to `freeze`: use exactly that, and adapt nothing. */
  readonly frozen?: unknown;
  /** Offers one of the task's `attachments`. `make` is called only if the user asks for the file. */
  attach(this: void, ending: string, make: () => FileContent): void;
  readonly signal: AbortSignal;
}

export interface Task<Schema extends z.ZodType = z.ZodType, Problem = unknown, O extends Outputs = Outputs> {
  readonly summary: string;
  /** The schema of `system`, `experiment` and `options`: the one source of validation, types and documentation. */
  input(vocabulary: Vocabulary): Schema;
  /** Whether `system.units: natural` is allowed. */
  readonly naturalUnits?: boolean;
  /** Options of the other solvers of this task, which only earn a warning. */
  readonly ignoredOptions?: readonly string[];
  readonly outputs: O;
  /** Besides its outputs it may return, under any name, whole variables of the jobs that it runs. */
  readonly passesOn?: boolean;
  readonly plots: readonly PlotHint[];
  /** What each file that it may attach holds, by the ending of the file's name (`.ovf`, `_mag.res`). One `*` stands for any text. */
  readonly attachments?: Readonly<Record<string, string>>;
  /** A small job that runs, for `spindrift init`. */
  readonly example: NoInfer<z.input<Schema>>;
  /** Checks what a schema cannot, and poses the problem. It must stay quick and small however large the job is. */
  prepare(input: z.output<Schema>, context: PrepareContext): Problem | Promise<Problem>;
  estimate(problem: Problem): Estimate;
  run(problem: Problem, context: TaskContext<NoInfer<O>>): Promise<Dataset<NoInfer<O>>>;
  /**
   * Derivatives for fits: how much each variable changes, to first order, from `problem` to each of the `neighbours`,
   * whose jobs differ slightly in some numbers. Where H is linear in those, an energy changes by ⟨ψ|H′ − H|ψ⟩.
   * For a neighbour or a variable that is left out, the fit takes differences.
   */
  linearResponse?(
    problem: Problem,
    neighbours: readonly Problem[],
    context: TaskContext<NoInfer<O>>,
  ): Promise<(Partial<Record<keyof NoInfer<O>, ArrayLike<number>>> | undefined)[]>;
}

export interface Solver<Name extends string = string, Tasks extends Record<string, Task> = Record<string, Task>> {
  readonly name: Name;
  /** The version of this interface that it was written for; 1 if left out. An engine refuses any that it cannot serve. */
  readonly contract?: 1;
  readonly version: string;
  readonly summary: string;
  /** The papers that a user of this solver should cite, each in full. */
  readonly citations?: readonly string[];
  /** `import.meta.url` of the module whose default export is this solver. Worker threads load it from there. */
  readonly module: string;
  readonly tasks: Tasks;
  readonly kernels: Readonly<Record<string, Kernel>>;
  /** Kinds of term, propagators and readers that it adds to the engine, for every solver. */
  readonly terms?: readonly TermKind[];
  readonly propagators?: readonly Propagator[];
  readonly readers?: readonly Reader[];
  /** Kinds of output file that it adds to the command line, for every solver. */
  readonly formats?: readonly OutputFormat[];
  /** Commands that it adds to the command line. Its `package.json` must list them too. */
  readonly commands?: Readonly<Record<string, DropInCommand>>;
}

export function defineKernel<Input, Output>(kernel: Kernel<Input, Output>): Kernel<Input, Output> {
  return kernel;
}

export function defineTask<Schema extends z.ZodType, Problem, const O extends Outputs>(
  task: Task<Schema, Problem, O>,
): Task<Schema, Problem, O> {
  return task;
}

export function defineSolver<const Name extends string, Tasks extends Record<string, Task>>(
  solver: Solver<Name, Tasks>,
): Solver<Name, Tasks> {
  return solver;
}

type TasksOf<Solvers extends Solver, Name> = Extract<Solvers, { name: Name }>['tasks'];
type TaskOf<Solvers extends Solver, Name, TaskName> = TasksOf<Solvers, Name>[TaskName & string];
/** Names that are only known to be strings, as in a job read from a file, are checked when the job runs. */
type IsLoose<Solvers extends Solver, Name, TaskName> = string extends Name | TaskName | Solvers['name'] ? true : false;

/** A job is never changed, so it may be written `as const`. */
type Unchanged<T> = T extends (...args: never[]) => unknown ? T : { readonly [Key in keyof T]: Unchanged<T[Key]> };
type InputOf<Solvers extends Solver, Name, TaskName> = Unchanged<
  z.input<ReturnType<TaskOf<Solvers, Name, TaskName>['input']>>
>;
/** The data of a fit, or the values of a sweep, may supply keys that the task requires. */
type Incomplete<T> = T extends readonly unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Incomplete<T[Key]> }
    : T;
type WithStudies<Input, Swept extends string> =
  | (Input & { fit?: undefined; sweep?: undefined })
  | (Incomplete<Input> & { fit: Fit; sweep?: readonly Sweep<Swept>[] })
  | (Incomplete<Input> & { fit?: undefined; sweep: readonly Sweep<Swept>[] });

/** A job for one task of one of these solvers. `Swept` are the names in its `sweep`. */
export type JobFor<
  Solvers extends Solver,
  Name extends string,
  TaskName extends string,
  Swept extends string = string,
> =
  IsLoose<Solvers, Name, TaskName> extends true
    ? { solver: Name; task: TaskName } & Omit<Job, 'solver' | 'task'>
    : Name extends Solvers['name']
      ? TaskName extends keyof TasksOf<Solvers, Name>
        ? { solver: Name; task: TaskName } & WithStudies<InputOf<Solvers, Name, TaskName>, Swept>
        : { solver: Name; task: keyof TasksOf<Solvers, Name> }
      : { solver: Solvers['name']; task: TaskName };

/** The result of such a job. */
export type ResultFor<
  Solvers extends Solver,
  Name extends string,
  TaskName extends string,
  Swept extends string = never,
> =
  IsLoose<Solvers, Name, TaskName> extends true
    ? Result
    : Result<
        ForOutputs<TaskOf<Solvers, Name, TaskName>['outputs'], Variable> &
          Readonly<Record<Swept | `fit.${string}`, Variable>>
      >;

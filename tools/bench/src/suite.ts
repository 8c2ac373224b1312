/** Paths from the command line, all absolute except a `python` that is looked up on the PATH. */
export interface Paths {
  readonly data?: string;
  readonly easyspin?: string;
  readonly mopac?: string;
  readonly nja?: string;
  readonly nmrProcessing?: string;
  readonly hphi?: string;
  readonly openmolcas?: string;
  readonly pickett?: string;
  readonly python?: string;
  readonly qsim?: string;
  readonly spirit?: string;
}

export interface Measurement {
  readonly seconds: number;
  /** What was computed, to be compared between the two sides of a row. */
  readonly values: ArrayLike<number>;
}

/** A calculation, set up and ready to be repeated. */
export interface Trial {
  /** The timed call. `repetition` counts from 0, for nudging inputs so that no cache can answer. */
  run(repetition: number): ArrayLike<number> | Promise<ArrayLike<number>>;
  dispose?(): Promise<void>;
}

/** Runs in a process of its own. Import the product here, so that no other suite's code adds to the peak memory. */
export type Prepare = (paths: Paths) => Promise<Trial>;

export type Baseline = {
  readonly name: string;
  /** The least acceptable ratio of its time to ours. */
  readonly goal: number;
  /** The largest deviation over the peak at which both sides are still right; null for a bound that computes nothing. */
  readonly tolerance: number | null;
  /** For a peer whose intensity has another scale: each side is divided by its peak first. */
  readonly shapeOnly?: boolean;
} & ({ readonly prepare: Prepare } | { readonly measure: (paths: Paths) => Promise<Measurement> });

export interface Workload {
  readonly name: string;
  /** Files that it reads, relative to `--data`. */
  readonly files?: readonly string[];
  readonly prepare: Prepare;
  /** One row for each. */
  readonly baselines: readonly Baseline[];
}

export interface Suite {
  readonly solver: string;
  readonly workloads: readonly Workload[];
  /** The lines of its paper's table of methods, for `--table`. */
  readonly table?: (paths: Paths) => AsyncIterable<string>;
}

/** Thrown where something optional is absent. The row is skipped, and the message says why. */
export class Unavailable extends Error {}

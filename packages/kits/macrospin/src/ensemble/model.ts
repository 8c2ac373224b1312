/** What an ensemble of stochastic trajectories is made of. */

/** The Euler step and the mean of a `StochasticEquation`, on rows of `LANES` samples. Arrays are addresses. */
export interface LangevinKernels {
  /** `numbers` holds the drive times the step, then the plan's constants. `normals` has a row for each noise. */
  euler(
    single: boolean,
    from: number,
    to: number,
    traits: number,
    normals: number,
    numbers: number,
    step: number,
  ): void;
  mean(single: boolean, state: number, other: number): void;
  /** Of a model that `jumps`: follows each step, with its noise and the drive of its end. */
  jump?(single: boolean, state: number, traits: number, normals: number, numbers: number, step: number): void;
}

/** An equation of motion, as SIMD kernels and as a shader. */
export interface LangevinModel {
  /** How many numbers of a sample move, and how many are fixed. */
  readonly variables: number;
  readonly traits: number;
  /** The normal deviates of a step. */
  readonly noises: number;
  /** Whether it has a `jump` kernel, and in the shader `fn jump(x: State, step: f32) -> State`. */
  readonly jumps?: boolean;
  readonly kernels: () => LangevinKernels;
  /**
   * Defines `fn euler(x: State, step: f32) -> State` and `fn mean(a: State, b: State) -> State`, where State is an array
   * of the variables. They may read the arrays `numbers`, `traits` and `normals`.
   */
  readonly wgsl: string;
}

/** Equal steps, during which the drive changes linearly. */
export interface Stretch {
  readonly duration: number;
  /** 0 only records. */
  readonly steps: number;
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** Whether the states at its end are wanted. */
  readonly record: boolean;
}

/** What all samples share. Choose a unit of time in which rates and steps fit single precision. */
export interface EnsemblePlan {
  readonly stretches: readonly Stretch[];
  readonly constants: readonly number[];
  /** The noise is stream 0 of this seed, so draw the starts from another stream. */
  readonly seed: number;
  readonly precision: 'single' | 'double';
}

/** A block of samples, and what to make of them. */
export interface EnsembleBlock {
  readonly model: LangevinModel;
  readonly plan: EnsemblePlan;
  /** The number of the first sample. */
  readonly first: number;
  /** For each sample, its variables and then its traits. */
  readonly starts: readonly (readonly number[])[];
  /** The output of the unit, which `record` fills. */
  readonly sums: Float64Array;
  /** Gets each record of each sample, counted within the block. The records of one sample come in order. */
  record(this: void, record: number, sample: number, state: Float64Array): void;
}

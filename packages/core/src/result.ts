import type { Job } from './job/job.js';

/** The version of the layout of result files. */
export const RESULT_FORMAT = 1;

/** A labelled array. One whose name is its only dimension is that dimension's coordinate. */
export interface Variable {
  readonly dims: readonly string[];
  readonly shape: readonly number[];
  readonly unit: string;
  /** Flat and row-major. A missing value is NaN here, and null in JSON. */
  readonly values: Float64Array;
  /** One standard error for each value. */
  readonly error?: Float64Array;
  /** Of a coordinate: one for each entry. */
  readonly labels?: readonly string[];
}

/** How a result is best shown. A variable that the result lacks is passed over. */
export type PlotHint =
  /** Curves over the coordinate `x`; a further dimension gives one curve for each entry. */
  | { readonly kind: 'lines'; readonly x: string; readonly y: readonly string[]; readonly yLabel?: string }
  /** Scalars of one unit, side by side. */
  | { readonly kind: 'bars'; readonly y: readonly string[]; readonly yLabel?: string };

export interface Provenance {
  /** With every default filled in, so that it can be run again. */
  readonly job: Job;
  readonly versions: Readonly<Record<string, string>>;
  readonly backend: string;
  readonly linearAlgebra: string;
  readonly seconds: number;
}

export interface Result<Variables = Readonly<Record<string, Variable>>> {
  readonly format: typeof RESULT_FORMAT;
  readonly solver: string;
  readonly task: string;
  readonly variables: Variables;
  readonly plots: readonly PlotHint[];
  readonly warnings: readonly string[];
  readonly provenance: Provenance;
}

/** Makes a variable that `JSON.stringify` writes as result files have it. */
export function variable(fields: Variable): Variable {
  const toJSON = (): object => ({
    ...fields,
    values: Array.from(fields.values),
    error: fields.error && Array.from(fields.error),
  });
  return Object.defineProperty({ ...fields }, 'toJSON', { value: toJSON });
}

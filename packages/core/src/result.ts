import type { JobPath } from './job/error.js';
import type { Job } from './job/job.js';
import type { FileContent } from './output-format.js';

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

interface PlotAxes {
  /** In place of the variable's name; the unit is added. */
  readonly yLabel?: string;
  /** The x axis falls from left to right, as a chemical shift does. */
  readonly reverse?: boolean;
  /** Logarithmic axes. A coordinate in even ratios gets one without being asked. */
  readonly log?: 'x' | 'y' | 'both';
}

/** How a result is best shown. A variable that the result lacks is passed over. */
export type PlotHint = PlotAxes &
  /** Curves of one unit over `x`, with their errors; a further dimension gives one curve for each entry. */
  (
    | { readonly kind: 'lines'; readonly x: string; readonly y: readonly string[] }
    /** Sticks of height `y` at the positions `x`. */
    | { readonly kind: 'sticks'; readonly x: string; readonly y: readonly string[] }
    /** Energy levels: a ladder for each `y`, or curves of one colour over `x`. */
    | { readonly kind: 'levels'; readonly x?: string; readonly y: readonly string[] }
    /** A ladder of the levels `y` at each value of `x`, a quantum number along their first dimension. */
    | { readonly kind: 'ladders'; readonly x: string; readonly y: readonly string[] }
    /** `z` in colour over two coordinates. */
    | { readonly kind: 'map'; readonly x: string; readonly y: string; readonly z: string }
    /** Contour lines of `z` in even ratios, one colour for each sign. With `reverseY` the y axis rises downwards. */
    | {
        readonly kind: 'contours';
        readonly x: string;
        readonly y: string;
        readonly z: string;
        readonly reverseY?: boolean;
      }
    /** A timing diagram. `y` [track, point] runs from −1 to 1, and its points divide evenly among the labels of `x`. */
    | { readonly kind: 'tracks'; readonly x: string; readonly y: readonly string[] }
    /** Vectors `y` in the colour wheel: at the positions `x` [site, axis], or without those on their dimensions x and y. */
    | { readonly kind: 'texture'; readonly x?: string; readonly y: readonly string[] }
    /**
     * `fit.<set>.data` as points, `fit.<set>.model` over them and `fit.<set>.residual` beside. `x` names the variable
     * of their positions (by default the point's number); rows with equal values of all of `series` form one curve.
     */
    | { readonly kind: 'fit'; readonly set: string; readonly x?: string; readonly series?: readonly string[] }
    /** Scalars of one unit, or the entries of short lists, side by side. */
    | { readonly kind: 'bars'; readonly y: readonly string[] }
  );

export interface Provenance {
  /** With every default filled in, so that it can be run again. */
  readonly job: Job;
  /** Of a fit: what to set in the job as it was written, to give it the fitted and tied values. */
  readonly fitted?: readonly { readonly path: JobPath; readonly value: unknown }[];
  /** Of a task that translates a foreign input: the jobs that it became. */
  readonly jobs?: readonly Job[];
  readonly versions: Readonly<Record<string, string>>;
  readonly backend: string;
  /** On the `webgpu` backend: where each kernel ran. */
  readonly kernels?: Readonly<Record<string, readonly string[]>>;
  readonly linearAlgebra: string;
  readonly seconds: number;
  /** In a result file: where the job's relative paths start, seen from that file, if they start elsewhere. */
  readonly directory?: string;
  /** What to cite for the method. */
  readonly citations?: readonly string[];
}

/** The result of a job, or the contents of a data file, whose `solver` is null and whose `task` is `read`. */
export interface DataResult<Variables = Readonly<Record<string, Variable>>> {
  readonly format: typeof RESULT_FORMAT;
  readonly solver: string | null;
  readonly task: string;
  readonly variables: Variables;
  readonly plots: readonly PlotHint[];
  readonly warnings: readonly string[];
  readonly provenance: Partial<Provenance> & { readonly file?: string; readonly reader?: string };
}

export interface Result<Variables = Readonly<Record<string, Variable>>> extends DataResult<Variables> {
  readonly solver: string;
  readonly provenance: Provenance;
  /** Files in the field's own formats, by the ending of their names, made on demand. Result files do not hold them. */
  readonly attachments?: Readonly<Record<string, () => FileContent>>;
}

/** The values of a coordinate whose entries are names. */
export function labelled(labels: readonly string[]): { values: number[]; labels: readonly string[] } {
  return { values: labels.map((_, index) => index), labels };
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

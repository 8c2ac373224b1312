import type { DataResult } from '../result.js';

/** Says what one column of a text table holds. */
export interface Column {
  /** The variable. `skip` leaves the column out, and `sigma` is the standard error of the column before it. */
  readonly name: string;
  /** The values are not converted. If it is left out, the variable's unit is empty, for the caller to fill in. */
  readonly unit?: string;
  /** Takes the fields as labels even if they look like numbers. A column without any number always is. */
  readonly labels?: boolean;
}

/** Those of a fit's job, in kelvin and tesla. */
export interface Conditions {
  readonly temperature?: number;
  readonly bias?: readonly number[];
}

export interface ReadOptions {
  /** Of a file that holds many sweeps, the reader keeps those measured under these. */
  readonly conditions?: Conditions;
  /** For a text table, from the left. The variables then all have the one dimension `row`. */
  readonly columns?: readonly Column[];
}

export interface DataFile {
  /** As the user wrote it. */
  readonly path: string;
  /** In lower case, without the dot. */
  readonly extension: string;
  readonly bytes: Uint8Array;
}

export interface ReadContext extends ReadOptions {
  /** The file of the same stem with another extension, in either case. If there is none, the read is refused. */
  partner(this: void, extension: string): Promise<DataFile>;
  warn(this: void, message: string): void;
}

/**
 * What a file holds. A missing point is NaN, and a unit that the file does not give is empty. What an instrument knows
 * of the experiment is a scalar named as that key of `experiment`.
 */
export type Data = Pick<DataResult, 'variables'> & Partial<Omit<DataResult, 'format'>>;

/** A format of data files. */
export interface Reader {
  readonly name: string;
  readonly summary: string;
  /** In lower case, without the dot. A reader that lists none is offered the files that no other takes. */
  readonly extensions: readonly string[];
  /** Tells apart formats that share an extension. Readers that have it are asked first. */
  recognises?(file: DataFile): boolean;
  /** Whether it heeds `columns`; otherwise they are refused. */
  readonly takesColumns?: boolean;
  /** Refuses a bad file with a `JobError`, in front of whose message the engine puts the file's name. */
  read(file: DataFile, context: ReadContext): Data | Promise<Data>;
}

import type { Method } from '../levels/solve.js';
import type { Spec } from '../model/model.js';

/** What a unit of a prediction is asked for. Frequencies and energies are in MHz. */
export interface Request {
  readonly spec: Spec;
  /** The values of ⌈F⌉ of this unit, rising, and the last of the whole job. */
  readonly totals: readonly number[];
  readonly lastF: number;
  readonly lastV: number;
  readonly highest: number;
  /** kT, and those of the table of partition functions. */
  readonly thermal: number;
  readonly table: readonly number[];
  readonly partition: number;
  readonly cutoffs: readonly [number, number];
  /** A bound on S/(2F + 1), or Infinity. */
  readonly strongest: number;
  /** By parameter line: its row of an upper triangular square root of the covariance. */
  readonly errorRoot: readonly Float64Array[];
  /** The quanta of the levels to list, or all. */
  readonly levels: readonly (readonly number[])[] | 'all';
  /** For the `.str` file: the sets of dipoles, each with a value for every line of the `.int` file. */
  readonly items: readonly (readonly number[])[];
  /** By parameter line: the free parameter that it belongs to, and its ratio to that. */
  readonly ties: readonly (readonly [number, number])[];
  /** EGYFLG */
  readonly details: number;
  readonly method: Method;
}

/** The columns of a line, which the upper and then the lower quanta follow. */
export const LINE = {
  frequency: 0,
  error: 1,
  logIntensity: 2,
  lowerEnergy: 3,
  strength: 4,
  degeneracy: 5,
  quanta: 6,
} as const;
/** The columns of a row of the `.str` file, likewise. */
export const MOMENT = { frequency: 0, dipole: 1, item: 2, quanta: 3 } as const;
/** The columns of a level. If its quanta have a running index, all its quanta follow them. */
export const LEVEL = { energy: 0, error: 1, mixing: 2, degeneracy: 3, block: 4, place: 5, quanta: 6 } as const;

/** Rows of such columns, and where each starts. */
export interface Table {
  readonly data: Float64Array;
  readonly starts: Uint32Array;
}

/** The derivatives of a level, its eigenvector or its row of the Hamiltonian; `first` is the index of the first value. */
export interface Detail {
  readonly first: number;
  readonly values: readonly number[];
}

export interface Part {
  readonly lines: Float64Array;
  readonly moments: Float64Array;
  /** By block and place. */
  readonly levels: Float64Array;
  /** For each level, with EGYFLG above 1. */
  readonly details: Detail[][];
  /** Σ g·exp(−(E − lowest)/kT) at `thermal` and at each of the `table`; and the share of the job's last F in the first. */
  readonly lowest: number;
  readonly sums: number[];
  readonly lastSum: number;
  /** How many levels of the lines have a `mixing` below 0.6. */
  readonly mixed: number;
  readonly cutFrom: number;
}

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
  /** By parameter line: its row of a square root of the covariance. */
  readonly errorRoot: readonly (readonly number[])[];
  /** The quanta of the levels to list, or all. */
  readonly levels: readonly (readonly number[])[] | 'all';
  /** For the `.str` file: the sets of dipoles, each with a value for every line of the `.int` file. */
  readonly items: readonly (readonly number[])[];
  /** EGYFLG */
  readonly details: number;
  readonly isDense: boolean;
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

export interface ListedLevel {
  readonly quanta: readonly number[];
  /** Without the running index, as the `.egy` file has them. */
  readonly allQuanta: readonly number[];
  readonly energy: number;
  readonly error: number;
  readonly mixing: number;
  readonly degeneracy: number;
  /** ⌈F⌉, the block within that F, and the level's place in the block; all from 0. */
  readonly place: readonly [number, number, number];
  readonly derivatives?: readonly number[];
  /** By place in the block: the shares of its eigenvector, or its row of the Hamiltonian. */
  readonly shares?: readonly (readonly [number, number])[];
}

export interface Part {
  readonly lines: Float64Array;
  readonly moments: Float64Array;
  readonly levels: ListedLevel[];
  /** Σ g·exp(−(E − lowest)/kT) at `thermal` and at each of the `table`; and the share of the job's last F in the first. */
  readonly lowest: number;
  readonly sums: number[];
  readonly lastSum: number;
  /** How many levels of the lines have a `mixing` below 0.6. */
  readonly mixed: number;
  readonly cutFrom: number;
}

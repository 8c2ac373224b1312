/** One unbroken stretch of a label's motion. */
export interface Run {
  /** The time between frames, in seconds. */
  readonly interval: number;
  /** R_MN, whose columns are the label's axes in the macromolecule: nine numbers a frame, by rows. */
  readonly frames: Float64Array;
  /** In radians, `angleCount` a frame. */
  readonly dihedrals: Float64Array;
  readonly angleCount: number;
}

/** A run as its file has it. Without times in the file, `times` is empty. */
export type Recording = Omit<Run, 'interval'> & { readonly times: Float64Array };

import type { Result } from '@spindrift/core';

export interface Progress {
  readonly type: 'progress';
  /** From 0 to 1; it never falls. */
  readonly fraction: number;
  /** Units of work finished so far. */
  readonly units: number;
  readonly seconds: number;
}

/** The best point of a fit so far. */
export interface BestPoint {
  readonly type: 'best';
  readonly parameters: readonly { readonly name: string; readonly value: number; readonly unit: string }[];
  readonly objective: number;
  readonly evaluations: number;
}

/** A run emits progress and partial results, and last its result. */
export type RunEvent<Final = Result> =
  | Progress
  | BestPoint
  /** Something that the user should know now, such as that no worker is there. */
  | { readonly type: 'notice'; readonly message: string }
  | { readonly type: 'partial'; readonly result: Result }
  | { readonly type: 'result'; readonly result: Final };

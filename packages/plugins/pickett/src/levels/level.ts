import type { Block } from './space.js';

export interface Level {
  readonly block: Block;
  /** In MHz. */
  readonly energy: number;
  /** The eigenvector: the functions of the space that it has a share of, and the shares. */
  readonly functions: readonly number[];
  readonly real: readonly number[];
  readonly imaginary?: readonly number[];
  /** If the level is right only to first order in the spin terms: the number of the cluster to refine. */
  readonly cluster?: number;
  /** The function whose quanta it bears, and its weight in that function's sub-block. */
  label: number;
  mixing: number;
}

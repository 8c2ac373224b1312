/** What differs between Hilbert space, without relaxation, and Liouville space. */
import type { Complex } from '@spindrift/numerics';
import type { Blocks, Block } from './blocks.js';
import type { Driven } from './driven.js';
import type { Pool } from './memory.js';

/** One block of ρ_k, by rows, with a column for each value of t1. */
export interface Part {
  readonly block: Block;
  data: number;
  columns: number;
  /** The decoupled isotopes, if the data are in the eigenbasis of that Hamiltonian. */
  eigenbasis?: readonly number[];
}

/** Column j lasts first + j·step. */
export interface Times {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

export interface Acquisition {
  readonly channel: number;
  readonly decoupled: readonly number[];
  readonly points: number;
  readonly dwell: number;
}

/** Gets (4/D)·Tr(ρF+) of one column of one part, at the times from `first` on. The array lasts only for the call. */
export type SignalVisitor = (part: number, column: number, first: number, signal: Float64Array) => void;

export interface Space {
  readonly blocks: Blocks;
  /** Owns the eigenvectors and propagators. */
  readonly pool: Pool;
  readonly equilibrium: number;
  readonly relaxes: boolean;
  driven(): Driven;
  /**
   * Free evolution, towards `source` times ρ_eq. A part of one column becomes one of `times.count`, in memory from `pool`.
   * `calls` is how often the same step will be asked for.
   */
  evolve(
    part: Part,
    times: Times,
    decoupled: readonly number[],
    source: Complex | undefined,
    calls: number,
    pool: Pool,
  ): void;
  toProductBasis(part: Part): void;
  /** The parts are of order −1, and are used up. */
  acquire(parts: readonly Part[], acquisition: Acquisition, visit: SignalVisitor): void;
}

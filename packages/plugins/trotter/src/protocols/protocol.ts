import type { LinearAlgebra } from '@spindrift/numerics';
import type { Leg, Part, Quench } from '@spindrift/quench';
import type { Hamiltonian } from '../hamiltonian.js';
import type { Machine, State } from '../machine.js';
import type { Evolution } from '../time/evolution.js';

/** Σ S^axis over some sites. */
export interface SpinOperator {
  readonly axis: number;
  readonly sites: readonly number[];
}

/** What is done to a sample, as plain data. */
export type Experiment =
  | { readonly kind: 'quench' }
  | { readonly kind: 'echo'; readonly perturbation: readonly Part[] }
  | { readonly kind: 'correlation'; readonly a: SpinOperator; readonly b: SpinOperator }
  | { readonly kind: 'otoc'; readonly a: SpinOperator; readonly b: SpinOperator };

/**
 * What the steps must suit. The first state to run may be an eigenstate, on which any step seems exact, so
 * where other states follow, a random one runs ahead.
 */
export type Fit = 'first state' | 'any state';

/** What a protocol works with, on either machine. */
export interface Stage {
  readonly machine: Machine;
  readonly quench: Quench;
  readonly hamiltonian: Hamiltonian;
  readonly legs: readonly Leg[];
  readonly linearAlgebra: LinearAlgebra;
  /** Under H, or under H and further terms. */
  evolution(this: void, perturbation?: readonly Part[], fit?: Fit): Evolution;
  /** For a sample, gives the function that takes these states through a leg under H, with jumps if there are any. */
  mover(this: void, states: readonly State[], fit?: Fit): (sample: number) => (leg: number) => void;
  /** Whether this unit measures at an output time. */
  owns(this: void, output: number | undefined): output is number;
  /** Adds to a number in the row of an output time. */
  add(this: void, member: number, output: number, place: number, value: number): void;
  /** Offers the last state. */
  keep(this: void, state: State): void;
}

/** Runs one sample or, on a GPU, a batch. */
export type Protocol = (sample: number) => void;

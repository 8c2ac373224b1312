import type { Element } from '@spindrift/clusters';
import type { LocalTerm } from './operators.js';

/** The number of a state vector in its machine. */
export type State = number;
export type Amplitudes = Float64Array | Float32Array;

/** Gets a result for one member of the batch. The numbers are its own only during the call. */
export type Take<Values = Float64Array> = (values: Values, member: number) => void;

/**
 * On spins 1/2 with bits b: the diagonal factor c·Π f_i^{b_i}·Π w_ij^{b_i·b_j}, and then [[1, −t_i], [t_i, 1]] on each
 * site. A run of layers ends with one whose tangents are all zero.
 */
export interface Layer {
  /** c, then f, then the rows of the symmetric w, as (re, im) pairs. */
  readonly factors: Float64Array;
  readonly tangents: Float64Array;
}

/**
 * Holds state vectors and works on them. A GPU machine has a batch of samples, and only records the work, so results
 * come through a `Take`: in the order in which they were asked for, but perhaps much later.
 */
export interface Machine {
  /** Otherwise it holds one S_z sector, and drops whatever leaves that. */
  readonly isWhole: boolean;
  allocate(): State;
  /** Sets a vector to ψ(0). */
  start(state: State): void;
  copy(to: State, from: State): void;
  /** to = Σ elements·from */
  apply(to: State, elements: readonly Element[], from: State): void;
  /** ⟨left|row⟩⟨column|right⟩ of each element, as (re, im) pairs. */
  brackets(left: State, elements: readonly Element[], right: State, take: Take): void;
  /** ⟨ψ(0)|state⟩, for a pure ψ(0). */
  overlap(state: State, take: Take): void;
  /** ‖a − b‖² and ‖a‖². */
  distance(a: State, b: State, take: Take): void;
  read(state: State, take: Take<Amplitudes>): void;
}

/** One that product formulas can run on. */
export interface GateMachine extends Machine {
  layer(state: State, layer: Layer): void;
  gate(state: State, gate: LocalTerm): void;
}

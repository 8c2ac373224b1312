import type { LinearAlgebra, LinearOperator, Workspace } from '@spindrift/numerics';

/** The constant A of dψ/dt = −iAψ: a Hamiltonian, or a Liouvillian with relaxation. */
export interface LinearGenerator {
  readonly operator: LinearOperator;
  readonly hermitian: boolean;
  /** If known: for A = H − iΓ, the spectrum of H is within `lowest` and `highest`, and that of Γ within 0 and `damping`. */
  readonly bounds?: { readonly lowest: number; readonly highest: number; readonly damping?: number };
}

export interface PropagatorSettings {
  /** The error aimed at in one step, as a fraction of the state's norm. */
  readonly tolerance: number;
  readonly linearAlgebra: LinearAlgebra;
  /** Holds what the stepper keeps between steps. */
  readonly workspace: Workspace;
}

/** Advances a state in place, from `time` by `step`. */
export type Stepper<State> = (state: State, time: number, step: number) => void;

/** A method of time stepping. By default the state is a complex vector of (re, im) pairs. */
export interface Propagator<Generator = LinearGenerator, State = Float64Array> {
  readonly name: string;
  /** The global error falls as step^order; Infinity if it does not depend on the step. */
  readonly order: number;
  /** What it keeps to its tolerance, where the equation itself does. */
  readonly conserves: readonly ('norm' | 'energy')[];
  stepper(generator: Generator, settings: PropagatorSettings): Stepper<State>;
}

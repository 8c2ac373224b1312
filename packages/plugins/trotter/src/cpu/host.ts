import type { LinearOperator, Workspace } from '@spindrift/numerics';
import type { Amplitudes, Machine, State } from '../machine.js';
import type { Operator } from '../operators.js';

/** A machine in WebAssembly memory. Its results come at once. */
export interface HostMachine extends Machine {
  amplitudes(state: State): Amplitudes;
  copy(to: State, from: State, factor?: number): void;
  /** ‖a − b‖² and ‖a‖², valid until the next sum. */
  squares(a: State, b?: State): Float64Array;
  /** For double precision. It holds one vector of `workspace`. */
  linearOperator(operator: Operator, workspace: Workspace): LinearOperator;
}

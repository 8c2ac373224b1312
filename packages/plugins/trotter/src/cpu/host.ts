/** What the two machines in WebAssembly memory share. Their results come at once. */
import { address, withWorkspace, type LinearOperator, type Workspace } from '@spindrift/numerics';
import type { Amplitudes, Machine, State } from '../machine.js';
import type { Element, Operator } from '../operators.js';

export interface HostMachine extends Machine {
  amplitudes(state: State): Amplitudes;
  copy(to: State, from: State, factor?: number): void;
  /** ‖a − b‖² and ‖a‖², valid until the next sum. */
  squares(a: State, b?: State): Float64Array;
  /** For double precision. It holds one vector of `workspace`. */
  linearOperator(operator: Operator, workspace: Workspace): LinearOperator;
}

/** Below this dimension a sweep is over before other threads have joined it. */
export const SHARED_DIMENSION = 2 ** 16;

/** Sums the diagonal once, into a vector. `product` gives (the vector at an address, or 0, + elements)·x. */
export function withDiagonalSummed(
  dimension: number,
  elements: readonly Element[],
  product: (elements: readonly Element[], diagonal: number) => LinearOperator['apply'],
  workspace: Workspace,
): LinearOperator {
  const diagonal = workspace.float64(2 * dimension);
  const sumDiagonal = product(
    elements.filter(({ row, column }) => row === column),
    0,
  );
  withWorkspace((passing) => {
    const ones = passing.float64(2 * dimension);
    for (let k = 0; k < ones.length; k += 2) ones[k] = 1;
    sumDiagonal(ones, diagonal);
  });
  return {
    dimension,
    apply: product(
      elements.filter(({ row, column }) => row !== column),
      address(diagonal),
    ),
  };
}

/** Adds up the rows of the pieces, in their order, into the first. */
export function totalOf(sums: Float64Array, pieces: number, width: number): Float64Array {
  for (let at = width; at < pieces * width; at += width) for (let k = 0; k < width; k++) sums[k] += sums[at + k];
  return sums.subarray(0, width);
}

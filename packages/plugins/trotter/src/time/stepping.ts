/** Puts product formulas and the propagators of a linear operator behind one interface. */
import type { KernelContext, Propagator } from '@spindrift/core';
import { withWorkspace, type Workspace } from '@spindrift/numerics';
import { modulationAt } from '@spindrift/quench';
import type { HostMachine } from '../cpu/host.js';
import type { Replay } from '../cpu/replay.js';
import { boundsOf, largestDamping, type Hamiltonian } from '../hamiltonian.js';
import type { GateMachine, State } from '../machine.js';
import { weightedSum } from '../operators.js';
import type { ProductFormula, Splitting } from '../splitting/formulas.js';

export interface Stepping {
  /** Infinity if any step is as good. */
  readonly order: number;
  /** Steps back undo steps forward exactly, however long they are. */
  readonly isReversible: boolean;
  /** Takes `count` equal steps; `to` may be before `from`. */
  advance(state: State, from: number, to: number, count: number): void;
}

/** Is told the length of each step, for progress. */
type Tick = (duration: number) => void;

export function productStepping(
  machine: GateMachine,
  formula: ProductFormula,
  splitting: Splitting,
  tick: Tick,
): Stepping {
  const step = formula.stepper(splitting);
  return {
    order: formula.order,
    isReversible: true,
    advance(state, from, to, count) {
      const split = splitting.open(machine, state);
      const length = (to - from) / count;
      for (let k = 0; k < count; k++) {
        step(split, from + k * length, length);
        tick(Math.abs(length));
      }
      split.finish();
    },
  };
}

/** The Gauss nodes, and the weights of the fourth-order commutator-free Magnus method (Blanes and Moan 2006). */
const NODES = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];
const WEIGHTS = [0.5 + Math.sqrt(3) / 3, 0.5 - Math.sqrt(3) / 3];
/** A long leg is cut at about this many radians, so that it can report progress. */
const LONGEST_ANGLE = 300;

/** `tolerance` is that of one exponential. A driven step is two exponentials of averaged Hamiltonians. */
export function linearStepping(
  machine: HostMachine,
  propagator: Propagator,
  { parts, damping, isDriven }: Hamiltonian,
  setting: { tolerance: number; workspace: Workspace; tick: Tick } & Pick<KernelContext, 'linearAlgebra'> &
    Pick<Replay, 'perform'>,
): Stepping {
  const { tolerance, linearAlgebra, tick, perform } = setting;
  const stepperOf = (weights: readonly number[], workspace: Workspace) => {
    const hermitian = parts.flatMap(({ terms }, k) =>
      terms.map(({ sites, matrix }) => ({ sites, matrix: weightedSum([matrix], [weights[k]]) })),
    );
    const bounds = { ...boundsOf(hermitian), damping: largestDamping(damping) };
    const operator = machine.linearOperator([...hermitian, ...damping], workspace);
    const generator = { operator, bounds, hermitian: damping.length === 0 };
    return { bounds, step: propagator.stepper(generator, { tolerance, linearAlgebra, workspace }) };
  };
  const constant = isDriven
    ? undefined
    : stepperOf(
        parts.map(() => 1),
        setting.workspace,
      );
  const halfWidth =
    constant && propagator.order === Infinity ? (constant.bounds.highest - constant.bounds.lowest) / 2 : 0;

  const drivenStep = (amplitudes: Float64Array, time: number, length: number): void => {
    for (const [early, late] of [WEIGHTS, WEIGHTS.toReversed()]) {
      const weights = parts.map(({ modulation }) => {
        const [first, second] = NODES.map((node) => modulationAt(modulation, time + node * length));
        return early * first + late * second;
      });
      withWorkspace((workspace) => stepperOf(weights, workspace).step(amplitudes, time, length / 2));
    }
  };
  return {
    order: Math.min(propagator.order, isDriven ? 4 : Infinity),
    isReversible: false,
    advance(state, from, to, least) {
      const count = Math.max(least, Math.ceil((halfWidth * Math.abs(to - from)) / LONGEST_ANGLE));
      const length = (to - from) / count;
      for (let k = 0; k < count; k++) {
        perform(() =>
          (constant?.step ?? drivenStep)(machine.amplitudes(state) as Float64Array, from + k * length, length),
        );
        tick(Math.abs(length));
      }
    },
  };
}

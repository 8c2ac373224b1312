/** Product formulas, for H as a sum of groups whose exponentials are known. */
import type { Propagator, Stepper } from '@spindrift/core';
import type { GateMachine, State } from '../machine.js';

/** A state under a splitting. It may hold factors back, to merge them, until `finish`. */
export interface SplitState {
  /** Applies exp(−i·duration·H_group(time)). */
  exponential(group: number, time: number, duration: number): void;
  finish(): void;
}

export interface Splitting {
  /** In U1, group 0 acts first. */
  readonly groups: number;
  open(machine: GateMachine, state: State): SplitState;
}

/** A negative step is the exact inverse of the positive one that ends at its `time`. */
export interface ProductFormula extends Propagator<Splitting, SplitState> {
  stepper(splitting: Splitting): Stepper<SplitState>;
  /** Its cost, in applications of U1. */
  readonly stages: number;
  /** Roughly, its error per unit time is this times √N·rate·(rate·step)^order. */
  readonly errorConstant: number;
}

const lieTrotter: ProductFormula = {
  name: 'lie-trotter',
  order: 1,
  conserves: ['norm'],
  stages: 1,
  errorConstant: 0.05,
  stepper:
    ({ groups }) =>
    (state, time, step) => {
      for (let k = 0; k < groups; k++) state.exponential(step > 0 ? k : groups - 1 - k, time + step / 2, step);
    },
};

/**
 * U1(g₁τ), V(g₂τ), U1(g₃τ), … with V(τ) = U1(−τ)†, and the second half of the g mirroring the first. The clock runs
 * with the signed sub-steps, and H is taken at the time between a U1 and its V, which keeps the order under a drive.
 */
function composition(name: string, order: number, errorConstant: number, half: readonly number[]): ProductFormula {
  const shares = [...half, ...half.toReversed()];
  return {
    name,
    order,
    conserves: ['norm'],
    stages: shares.length,
    errorConstant,
    stepper:
      ({ groups }) =>
      (state, time, step) => {
        for (let k = 0, clock = 0; k < shares.length; clock += shares[k] + shares[k + 1], k += 2) {
          const now = time + (clock + shares[k]) * step;
          for (let group = 0; group < groups; group++) state.exponential(group, now, shares[k] * step);
          for (let group = groups - 1; group >= 0; group--) state.exponential(group, now, shares[k + 1] * step);
        }
      },
  };
}

const p = 1 / (4 - Math.cbrt(4));
const BY_ORDER = {
  1: lieTrotter,
  2: composition('strang', 2, 0.01, [0.5]),
  4: composition('suzuki', 4, 1e-4, [p / 2, p / 2, p / 2, p / 2, (1 - 4 * p) / 2]),
};

/** Blanes and Moan (2002). */
const blanesMoan = composition(
  'blanes-moan',
  4,
  2e-5,
  [
    0.0792036964311957, 0.1303114101821663, 0.2228614958676077, -0.3667132690474257, 0.3246481886897062,
    0.1096884778767498,
  ],
);

export function formulaOf(order: 1 | 2 | 4 | undefined): ProductFormula {
  return order ? BY_ORDER[order] : blanesMoan;
}

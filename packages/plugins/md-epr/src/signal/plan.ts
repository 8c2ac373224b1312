/**
 * One ensemble of signals, as plain data. With δ and the vectors below from the tensors in the laboratory,
 *
 *     H± = ±δ/2 + (±a/2 + d − γ_n·B·z)·I + I·(P ± M)·I,      s(t) = tr(U₊U₋†)/(number of nuclear states).
 *
 * P is the quadrupole term; d and M are of second order. The table of the paths holds G − γ, then A and P of each
 * nucleus, all times the step of the motion, so that their sums over substeps are angles.
 */
import type { Precision } from '@spindrift/numerics';
import type { PathModel, PathSeed } from '@spindrift/epr';

export interface NucleusPlan {
  /** 2I + 1 */
  readonly states: number;
  /** So many equivalent nuclei. */
  readonly count: number;
  readonly quadrupole: boolean;
  /** −γ_n·Δt, per tesla. */
  readonly zeeman: number;
  readonly method:
    | { readonly kind: 'rotor' }
    | { readonly kind: 'triplet'; readonly symmetric: boolean }
    | { readonly kind: 'multiplet'; readonly orders: number };
}

export interface SignalPlan {
  readonly paths: PathModel;
  readonly seed: PathSeed;
  readonly precision: Precision;
  readonly timeStep: number;
  readonly steps: number;
  /** Steps of the motion in each. */
  readonly substeps: number;
  readonly nuclei: readonly NucleusPlan[];
  /** One signal is made at each of these fields. */
  readonly fields: readonly number[];
  /** If present, the nuclei see this field in all of them, and so are propagated only once. */
  readonly nuclearField?: number;
  /** 1/γ and 1/ω₀, each over the step of the motion; absent at high field. */
  readonly secondOrder?: { readonly perGamma: number; readonly perOmega: number };
  /** Whether some angle of a step is too large for the short series. */
  readonly wide: boolean;
  /** Whether a second set of signals gives the first half of a recording's windows less the second half. */
  readonly halves: boolean;
}

/** The signals come as [whole or halves][field][time][re, im]. */
export function signalsLength({ halves, fields, steps }: SignalPlan): number {
  return (halves ? 2 : 1) * fields.length * 2 * (steps + 1);
}

type Costs = Pick<SignalPlan, 'nuclei' | 'substeps' | 'fields' | 'nuclearField' | 'secondOrder'> & {
  paths?: PathModel;
};

/** Operations for one step of one path, those on random numbers included. Without `paths`, for free diffusion. */
export function operationsPerStep({ nuclei, substeps, fields, nuclearField, secondOrder, paths }: Costs): number {
  const torque = paths?.inner.kind === 'brownian' ? 250 + 7 * (paths.inner.potential?.torque.factors.length ?? 0) : 0;
  const rows = paths?.inner.kind === 'jump' || paths?.inner.kind === 'recorded' ? 4 * paths.width : 0;
  const motion = 50 + rows + (paths && !paths.tumbling ? 0 : 220) + torque + nuclei.length * (secondOrder ? 150 : 30);
  const spins = nuclei.reduce((sum, { method, states }) => {
    return sum + (method.kind === 'multiplet' ? 70 * method.orders * states ** 2 : method.kind === 'rotor' ? 110 : 550);
  }, 0);
  return substeps * motion + spins * (nuclearField === undefined ? fields.length : 1) + 35 * fields.length;
}

import { matrixExponential, embeddedLinearAlgebra } from '@spindrift/numerics';
import { combination, dense, inBasis, timesI, type Matrix } from './matrices.js';

/** An instant rotation about x, or H₁ = nutation·(S_x·cos(carrier·t) + S_y·sin(carrier·t)), in rad/s. */
export type Pulse = { readonly angle: number } | FinitePulse;

export interface FinitePulse {
  readonly nutation: number;
  readonly carrier: number;
  readonly duration: number;
}

/** ρ ↦ exp(−iθS_x)·ρ·exp(iθS_x) − ρ */
export function instantPulse(angle: number, sx: Matrix): (density: Matrix) => Matrix {
  const back = matrixExponential(dense(timesI(sx).map((value) => angle * value)), embeddedLinearAlgebra);
  return (density) => combination([1, -1], [inBasis(density, back), density]);
}

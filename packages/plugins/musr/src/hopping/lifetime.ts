/** (1/τμ) ∫ G(t) e^(−t/τμ) dt, from the Laplace transform of G0 at p = 1/τμ + ν. */
import { added, scaled } from '../arrays.js';
import { MUON_LIFETIME } from '../constants.js';
import type { StaticFunction } from '../static/static-function.js';
import { laplace } from './laplace.js';
import { identityLike, inverse, product } from './small-matrix.js';

/** The most points of one channel. */
export const MOST_POINTS = 2 ** 22;

/** L/(τμ (1 − νL)), as (1 + K)(1 − ντμ K)⁻¹ with K = pL − 1 = ∫ G0′ e^(−pt) dt, which cancels nothing under fast hopping. */
export function lifetimeAverage(slope: Float64Array, hopRate: number): number {
  const one = identityLike(slope);
  return product(added(one, 1, slope), inverse(added(one, -hopRate * MUON_LIFETIME, slope)))[0];
}

/** K by quadrature, for G0 times a precession at `carrier`. Beyond its horizon G0 keeps its last value. */
export function transformedSlope(
  staticFunction: StaticFunction,
  p: number,
  carrier = 0,
): { slope: Float64Array; isResolved: boolean } {
  const duration = Math.min(staticFunction.horizon, staticFunction.settled ?? Infinity, 30 / p);
  const needed = Math.ceil(32 + 4 * duration * (staticFunction.bandwidth + p + carrier));
  const steps = Math.min(needed, MOST_POINTS);
  const [step, isResolved] = [duration / steps, needed === steps];
  const deficit = staticFunction.deficit(step, steps + 1);
  if (carrier === 0) return { slope: scaled(laplace(deficit, step, scaled(identityLike(deficit), p)), p), isResolved };
  // As 2 × 2 matrices, with P = p − iω: K = iω/P + p ∫ (G0 − 1) e^(−Pt) dt.
  const zero = new Float64Array(steps + 1);
  const rate = Float64Array.of(p, carrier, -carrier, p);
  const free = product(Float64Array.of(0, -carrier, carrier, 0), inverse(rate));
  return { slope: added(free, p, laplace([deficit[0], zero, zero, deficit[0]], step, rate)), isResolved };
}

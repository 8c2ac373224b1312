/**
 * Switch-on weights of a mobile particle in a strong field. An isotropic start fills directions whose equilibrium
 * weight is e^(−2h), where the polynomials of the symmetric form are all rounding error. The Gauss nodes of the time
 * domain cover the sphere evenly, so the weights come from inverse iteration there, at the rates already known.
 */
import { withWorkspace } from '@spindrift/numerics';
import { axialStages } from '../motion/axial.js';
import { firstOf } from '../motion/motion.js';
import type { Particle } from '../particle.js';

/** The h from which this is needed. */
export const STRONG_FIELD = 15;

/** How far the shift lies from the rate, in relative terms. */
const DETUNING = 1e-5;
const ITERATIONS = 4;

/** Each pass multiplies the mode's part of m, which starts as −w, by one large factor. */
export function switchOnWeights(particle: Particle, h: number, rates: Float64Array, degree: number): Float64Array {
  return withWorkspace((workspace) => {
    const { size, numbers, spare, solve, firstOrder } = axialStages(particle, degree, workspace);
    return rates.map((rate) => {
      const state = firstOf(2 * size);
      numbers.set([-rate * particle.brownTime * (1 + DETUNING), h]);
      let [before, now] = [0, 0];
      for (let pass = 0; pass < ITERATIONS; pass++) {
        solve(1, spare, pass > 0, state);
        [before, now] = [now, firstOrder(state)];
      }
      return -now * (before / now) ** ITERATIONS;
    });
  });
}

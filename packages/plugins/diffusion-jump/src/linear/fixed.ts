/** The linear response of a particle with a fixed easy axis. */
import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { Arnoldi, hessenbergResolvent, withWorkspace, type LinearOperator } from '@spindrift/numerics';
import { difference, peak } from '../arrays.js';
import { boltzmannState, observerOf } from '../motion/boltzmann.js';
import { BrownResolvent } from '../motion/immobile.js';
import type { Particle } from '../particle.js';
import { areParallel, dot, frameAbout, intoFrame, length, plus, scaled, Z } from '../vectors.js';

/** In units of τ_D: the step whose resolvent spans the Krylov space. */
const STEP = 2;
const MOST_VECTORS = 150;

/**
 * dm/dh along each of `directions`, as [frequency][χ′, χ″], with the bias along z. With g = ∂(equilibrium)/∂h the
 * state changes by g − iω·(iω − A)⁻¹·g, whose static limit is exact at any barrier. One factorisation serves all ω.
 */
export function fixedResponse(
  particle: Particle,
  axis: Vector,
  bias: number,
  omegas: Float64Array,
  directions: readonly Vector[],
  degree: number,
): Float64Array[] {
  const frame = frameAbout(axis, Z);
  const h = intoFrame(frame, scaled(Z, bias));
  const basis = new Harmonics(degree, length(h) === 0 || areParallel(axis, Z) ? 1 : degree);
  const observe = observerOf(basis, frame);
  return withWorkspace((workspace) => {
    const resolvent = particle.model === 'immobile' ? new BrownResolvent(particle, basis, workspace) : undefined;
    resolvent?.factorise(h, STEP);
    const realPart = (vector: Float64Array): Float64Array => vector.filter((_, k) => k % 2 === 0);
    const operator: LinearOperator = {
      dimension: basis.size,
      apply(x, y) {
        const state = realPart(x);
        resolvent?.solve(state);
        state.forEach((value, k) => (y[2 * k] = value));
      },
    };
    return directions.map((direction) => {
      const along = (state: Float64Array): number => dot(direction, observe(state).slice(0, 3) as unknown as Vector);
      const change = 1e-4 * (1 + Math.abs(bias) / 10);
      const [above, below] = [change, -change].map((by) =>
        boltzmannState(particle.barrier, plus(h, by, intoFrame(frame, direction)), basis),
      );
      const slope = difference(above, below).map((value, k) => (k === 0 ? 0 : value / (2 * change)));
      const still = Float64Array.from({ length: 2 * omegas.length }, (_, k) => (k % 2 ? 0 : along(slope)));
      if (!resolvent) return still;

      // With B = (1 − STEP·A)⁻¹ and w = iω·STEP: iω·(iω − A)⁻¹ = w·z·(B + z)⁻¹·B, where z = 1/(w − 1).
      const scaledOmegas = [...omegas].map((omega) => omega * particle.diffusionTime * STEP);
      const shifts = Float64Array.from(scaledOmegas.flatMap((w) => [-1 / (1 + w * w), -w / (1 + w * w)]));
      resolvent.solve(slope);
      const arnoldi = new Arnoldi(
        operator,
        [...slope].flatMap((value) => [value, 0]),
        workspace,
      );
      for (let previous = still; ;) {
        for (let k = 0; k < 10 && !arnoldi.exhausted; k++) arnoldi.step();
        if (arnoldi.steps === 0) return still;
        const moments = arnoldi.vectors
          .slice(0, arnoldi.steps)
          .flatMap((vector) => [arnoldi.startNorm * along(realPart(vector)), 0]);
        const sums = hessenbergResolvent(arnoldi.hessenberg(), moments, shifts);
        const response = still.slice();
        scaledOmegas.forEach((w, f) => {
          const [re, im] = [-w * shifts[2 * f + 1], w * shifts[2 * f]];
          response[2 * f] -= re * sums[2 * f] - im * sums[2 * f + 1];
          response[2 * f + 1] = Math.max(0, re * sums[2 * f + 1] + im * sums[2 * f]);
        });
        const isSettled = peak(difference(response, previous)) < 1e-9 * still[0];
        if (isSettled || arnoldi.exhausted || arnoldi.steps >= MOST_VECTORS) return response;
        previous = response;
      }
    });
  });
}

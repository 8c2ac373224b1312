/**
 * Brown's equation for a fixed particle that nearly follows the field. The density is the equilibrium of the moment
 * times Σ c_b·Y_b, so a few harmonics do however strong the field is. With ⟨·⟩ the mean in that equilibrium, the
 * moments s = M·c obey τ_D·ds/dt = −K·c, where
 *
 *     M_ab = ⟨Y_a·Y_b⟩        K_ab = ⟨∇Y_a·∇Y_b⟩/2 + ⟨u·(∇Y_a × ∇Y_b)⟩/(2α)
 */
import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { gaussLegendre, sparseTimes } from '@spindrift/numerics';
import { counting, remembered } from '../arrays.js';
import { cross, dot, scaled } from '../vectors.js';
import { boltzmannMoments, momentIndex } from './boltzmann.js';
import { fixedMotion } from './immobile.js';
import { kernels, tables } from './kernels.js';
import type { Motion, Setting } from './motion.js';

/** A rule for the mean over the sphere, exact up to four times the degree, with the harmonics and R·Y at its points. */
function gridOf(basis: Harmonics) {
  const { nodes, weights } = gaussLegendre(2 * basis.degree + 1);
  const [around, doubled, generators] = [4 * basis.degree + 1, new Harmonics(2 * basis.degree), basis.rotation()];
  return nodes.flatMap((z, j) =>
    counting(around).map((k) => {
      const [radius, azimuth] = [Math.sqrt(1 - z * z), (2 * Math.PI * k) / around];
      const u: Vector = [radius * Math.cos(azimuth), radius * Math.sin(azimuth), z];
      const values = doubled.at(u).map((value) => Math.sqrt(4 * Math.PI) * value);
      const [x, y, w] = generators.map((generator) => sparseTimes(generator, values));
      const turned = counting(basis.size).map((a) => scaled([x[a], y[a], w[a]], -1));
      return { u, weight: weights[j] / (2 * around), values, turned };
    }),
  );
}

/** For a ≤ b: how much of each moment is in Y_a·Y_b, in ∇Y_a·∇Y_b and in u·(∇Y_a × ∇Y_b). */
const termsOf = remembered((degree: number) => {
  const basis = new Harmonics(degree);
  const grid = gridOf(basis);
  const [entries, which, shares]: number[][] = [[], [], []];
  basis.forEach((la, ma, a) =>
    basis.forEach((lb, mb, b) => {
      if (b < a) return;
      // Two sines or two cosines have a product in the moments, and one of each a bracket.
      const isProduct = ma < 0 === mb < 0;
      const parts = grid.map(({ u, values, turned }) =>
        isProduct ? values[a] * values[b] : dot(u, cross(turned[a], turned[b])),
      );
      const before = which.length;
      for (const m of new Set([Math.abs(ma + mb), Math.abs(ma - mb)])) {
        for (let l = la + lb - Number(!isProduct); l >= Math.max(m, lb - la); l -= 2) {
          const share = grid.reduce(
            (sum, { weight, values }, p) => sum + weight * parts[p] * values[l * (l + 1) + m],
            0,
          );
          if (Math.abs(share) < 1e-11) continue;
          which.push(momentIndex(l, m));
          shares.push(
            ...(isProduct ? [share, (share * (la * (la + 1) + lb * (lb + 1) - l * (l + 1))) / 2] : [0, share]),
          );
        }
      }
      if (which.length > before) entries.push(a, b, which.length - before, Number(!isProduct));
    }),
  );
  return {
    count: entries.length / 4,
    entries: tables.int32(entries).byteOffset,
    which: tables.int32(which).byteOffset,
    shares: tables.float64(shares).byteOffset,
  };
});

/** The degree is odd, so that the matrices have an even size. `highest` is the largest h. */
export function nearEquilibriumMotion(setting: Setting, axis: Vector, degree: number, highest: number): Motion {
  const { particle, workspace } = setting;
  const simd = kernels();
  const basis = new Harmonics(degree);
  const { size } = basis;
  const { count, entries, which, shares } = termsOf(degree);
  const momentsAt = boltzmannMoments(particle.barrier, highest, 2 * degree);
  const [overlap, matrix] = [workspace.float64(size * size), workspace.float64(size * size)];
  const [known, next, pivots] = [workspace.float64(size), workspace.float64(size), workspace.reserve(8 * size)];

  return fixedMotion(setting, axis, basis, ([x, y, z], step, state) => {
    const across = Math.sqrt(x * x + y * y);
    const [cos, sin] = across > 0 ? [x / across, y / across] : [1, 0];
    const moments = momentsAt(across, z);
    const precession = step / (2 * particle.damping);
    simd.assemble(
      overlap.byteOffset,
      matrix.byteOffset,
      size,
      entries,
      count,
      which,
      shares,
      moments.byteOffset,
      step / 2,
      precession,
    );
    known.set(state);
    simd.turnAboutZ(known.byteOffset, degree, cos, -sin);
    simd.factorise(matrix.byteOffset, size, pivots);
    simd.substitute(matrix.byteOffset, size, pivots, known.byteOffset);
    simd.times(next.byteOffset, overlap.byteOffset, known.byteOffset, size);
    simd.turnAboutZ(next.byteOffset, degree, cos, sin);
    next[0] = state[0];
    state.set(next);
  });
}

/** The equilibrium of a fixed particle, ∝ exp(σu_z² + u·h), in the frame of its easy axis. */
import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { gaussLegendre } from '@spindrift/numerics';
import { counting, remembered } from '../arrays.js';
import { intoFrame, outOfFrame, scaled, Z, type Frame } from '../vectors.js';
import type { Observed } from './motion.js';

const MOST_NODES = 2048;

/** Where ⟨Y_lm⟩ stands among the moments with m ≥ 0. */
export const momentIndex = (l: number, m: number): number => (l * (l + 1)) / 2 + m;

/** The nodes above the equator, each with its weight times the polar part of every harmonic. */
const ringsOf = remembered((count: number, degree: number) => {
  const { nodes, weights } = gaussLegendre(count);
  const basis = new Harmonics(degree);
  return nodes.slice(count / 2).map((height, j) => {
    const polar = new Float64Array(momentIndex(degree + 1, 0));
    for (const m of counting(degree + 1))
      basis.polar(m, height).forEach((value, l) => {
        if (l >= m) polar[momentIndex(l, m)] = weights[count / 2 + j] * value;
      });
    return { height, radius: Math.sqrt(1 - height * height), polar };
  });
});

/** Fills in e^(−x)·I_m(x), from the continued fraction of the ratios and I₀ + 2ΣI_m = e^x. */
function scaledBessels(x: number, into: Float64Array): void {
  let [ratio, sum] = [0, 0];
  for (let m = Math.max(into.length + 3, Math.ceil(6 + 7 * Math.sqrt(x))); m > 0; m--) {
    ratio = x / (2 * m + x * ratio);
    sum = ratio * (1 + sum);
    if (m < into.length) into[m] = ratio;
  }
  into[0] = 1 / (1 + 2 * sum);
  for (let m = 1; m < into.length; m++) into[m] *= into[m - 1];
}

/** Makes the function that gives √(4π)·⟨Y_lm⟩ for fields (across, 0, along) up to `highest`. It reuses its array. */
export function boltzmannMoments(barrier: number, highest: number, degree: number) {
  const needed = (degree + 12 + Math.sqrt(44 * highest + 88 * barrier)) / 2;
  const rings = ringsOf(
    needed > 64 ? Math.min(MOST_NODES, 2 ** Math.ceil(Math.log2(needed))) : 4 * Math.ceil(needed / 4),
    degree,
  );
  const [moments, bessels] = [new Float64Array(momentIndex(degree + 1, 0)), new Float64Array(degree + 1)];
  const exponents = new Float64Array(rings.length);
  return (across: number, along: number): Float64Array => {
    let top = 0;
    for (let j = 0; j < rings.length; j++) {
      const { height, radius } = rings[j];
      exponents[j] = (barrier * height + Math.abs(along)) * height + across * radius;
      top = Math.max(top, exponents[j]);
    }
    moments.fill(0);
    for (let j = 0; j < rings.length; j++) {
      if (exponents[j] < top - 50) continue;
      const { height, radius, polar } = rings[j];
      const near = Math.exp(exponents[j] - top);
      const far = near * Math.exp(-2 * Math.abs(along) * height);
      const even = near + far;
      const odd = Math.sign(along) * (near - far);
      scaledBessels(across * radius, bessels);
      for (let l = 0, k = 0; l <= degree; l++)
        for (let m = 0; m <= l; m++, k++) moments[k] += ((l + m) & 1 ? odd : even) * bessels[m] * polar[k];
    }
    const scale = 1 / moments[0];
    for (let k = 0; k < moments.length; k++) moments[k] *= scale;
    return moments;
  };
}

/** The equilibrium state in a basis, for h in the frame of the easy axis. */
export function boltzmannState(barrier: number, [x, y, z]: Vector, basis: Harmonics): Float64Array {
  const moments = boltzmannMoments(barrier, Math.hypot(x, y, z), basis.degree)(Math.hypot(x, y), z);
  const azimuth = Math.atan2(y, x);
  const state = new Float64Array(basis.size);
  basis.forEach((l, m, index) => {
    state[index] = moments[momentIndex(l, Math.abs(m))] * (m < 0 ? Math.sin(-m * azimuth) : Math.cos(m * azimuth));
  });
  return state;
}

/** Makes the function that reads m and ⟨P₂(u_z)⟩ in the laboratory from a state in `frame`. */
export function observerOf(basis: Harmonics, frame: Frame): (state: Float64Array) => Observed {
  const harmonicsAlongZ = new Harmonics(2).at(intoFrame(frame, Z));
  return (state) => {
    const at = (l: number, m: number): number => (Math.abs(m) <= basis.order ? state[basis.index(l, m)] : 0);
    const [x, y, z] = outOfFrame(frame, scaled([at(1, 1), at(1, -1), at(1, 0)], 1 / Math.sqrt(3)));
    let order2 = 0;
    for (let m = -2; m <= 2; m++) order2 += harmonicsAlongZ[6 + m] * at(2, m);
    return [x, y, z, (Math.sqrt(4 * Math.PI) / 5) * order2];
  };
}

/** The equilibrium of a fixed particle, ∝ exp(σu_z² + u·h), in the frame of its easy axis. */
import type { Vector } from '@spindrift/core';
import { Harmonics } from '@spindrift/macrospin';
import { gaussLegendre } from '@spindrift/numerics';
import { counting, remembered } from '../arrays.js';
import { intoFrame, outOfFrame, scaled, Z, type Frame } from '../vectors.js';
import { kernels, tables } from './kernels.js';
import type { Observed } from './motion.js';

const MOST_NODES = 2048;

/** Where ⟨Y_lm⟩ stands among the moments with m ≥ 0. */
export const momentIndex = (l: number, m: number): number => (l * (l + 1)) / 2 + m;

/** The nodes above the equator, as `assembly/implicit/boltzmann.ts` takes them, with its scratch and its result. */
const ringsOf = remembered((count: number, degree: number) => {
  const { nodes, weights } = gaussLegendre(count);
  const [basis, size] = [new Harmonics(degree), momentIndex(degree + 1, 0)];
  const rings = tables.float64((count / 2) * (size + 2));
  nodes.slice(count / 2).forEach((height, j) => {
    const polar = counting(degree + 1).flatMap((m) => [...basis.polar(m, height)].slice(m));
    const entries = [height, Math.sqrt(1 - height * height), ...polar.map((value) => weights[count / 2 + j] * value)];
    entries.forEach((entry, k) => (rings[2 * ((j >> 1) * (size + 2) + k) + (j % 2)] = entry));
  });
  return { rings: rings.byteOffset, scratch: tables.reserve(16 * (size + degree + 1)), moments: tables.float64(size) };
});

/** Makes the function that gives √(4π)·⟨Y_lm⟩ for fields (across, 0, along) up to `highest`. It reuses its array. */
export function boltzmannMoments(barrier: number, highest: number, degree: number) {
  const needed = (degree + 12 + Math.sqrt(44 * highest + 88 * barrier)) / 2;
  const count = needed > 64 ? Math.min(MOST_NODES, 2 ** Math.ceil(Math.log2(needed))) : 4 * Math.ceil(needed / 4);
  const { rings, scratch, moments } = ringsOf(count, degree);
  const [simd, address] = [kernels(), moments.byteOffset];
  return (across: number, along: number): Float64Array => {
    simd.boltzmannMoments(address, rings, count / 4, degree, barrier, across, along, scratch);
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

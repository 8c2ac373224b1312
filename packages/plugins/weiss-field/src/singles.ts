/** Sums over single trajectories at an output. */
import type { Vector } from '@spindrift/core';
import { LANES } from '@spindrift/numerics';
import { Rotations } from './rotations.js';
import type { Batch } from './trajectories.js';

/** The places of the sums. `spins` starts three numbers a site, if they are wanted. */
export const SINGLE = { size: 0, square: 1, amplitude: 2, spins: 4 };

/** Σ|w| and Σ|w|². */
export function addWeights(sums: Float64Array, { weights }: Batch, lanes: number): void {
  for (let lane = 0; lane < lanes; lane++) {
    const square = weights[lane] ** 2 + weights[LANES + lane] ** 2;
    sums[SINGLE.size] += Math.sqrt(square);
    sums[SINGLE.square] += square;
  }
}

/** Σ⟨ψ_j|S|ψ_j⟩, without the weights. */
export function addSpins(sums: Float64Array, { spinors }: Batch, lanes: number): void {
  for (let start = 0, to = SINGLE.spins; start < spinors.length; start += 4 * LANES, to += 3) {
    let [x, y, z] = [0, 0, 0];
    for (let at = start; at < start + lanes; at++) {
      const ur = spinors[at],
        ui = spinors[at + LANES],
        dr = spinors[at + 2 * LANES],
        di = spinors[at + 3 * LANES];
      x += ur * dr + ui * di;
      y += ur * di - ui * dr;
      z += ur * ur + ui * ui - 0.5;
    }
    sums[to] += x;
    sums[to + 1] += y;
    sums[to + 2] += z;
  }
}

/** Re up, Im up, Re down and Im down of each site at t = 0. */
export function initialSpinors(directions: readonly Vector[]): Float64Array {
  const spinors = new Float64Array(4 * directions.length);
  Rotations.towards(directions).take(spinors);
  for (let at = 0; at < spinors.length; at += 4)
    [spinors[at + 1], spinors[at + 3]] = [-spinors[at + 3], -spinors[at + 1]];
  return spinors;
}

/** Σ w·Π⟨ψ_j(0)|ψ_j⟩. */
export function addAmplitudes(
  sums: Float64Array,
  { spinors, weights }: Batch,
  lanes: number,
  initial: Float64Array,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    let re = weights[lane],
      im = weights[LANES + lane];
    for (let k = 0, at = lane; k < initial.length; k += 4, at += 4 * LANES) {
      const ur = spinors[at],
        ui = spinors[at + LANES],
        dr = spinors[at + 2 * LANES],
        di = spinors[at + 3 * LANES];
      const overlapRe = initial[k] * ur + initial[k + 1] * ui + initial[k + 2] * dr + initial[k + 3] * di;
      const overlapIm = initial[k] * ui - initial[k + 1] * ur + initial[k + 2] * di - initial[k + 3] * dr;
      const next = re * overlapRe - im * overlapIm;
      im = re * overlapIm + im * overlapRe;
      re = next;
    }
    sums[SINGLE.amplitude] += re;
    sums[SINGLE.amplitude + 1] += im;
  }
}

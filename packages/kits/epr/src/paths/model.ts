/**
 * Motion as a path generator takes it. In each step a path has a rotation Q and a row of values, which are tensors in
 * the frame that Q turns: a tensor in the laboratory is Q·T·Qᵀ.
 */
import { inMolecule, type Tensor, type Vector } from '@spindrift/core';
import type { Director } from '../directors.js';
import { leavingRates, type JumpProcess } from '../motion/jump.js';
import type { AnyMotion, Motion } from '../motion/motion.js';
import { potentialOf, type Potential } from './boltzmann.js';

export type InnerMotion =
  /** One row of values. */
  | { readonly kind: 'none' }
  /** One row; Q is the rotation of the macromolecule times that of the label in it. */
  | { readonly kind: 'brownian'; readonly rates: Vector; readonly potential?: Potential }
  /** A row for each site. A step has their mean, by the time spent in each. */
  | ({ readonly kind: 'jump' } & JumpProcess)
  /** A row for each step of a recording. A path begins at one of the rows `starts`. */
  | { readonly kind: 'recorded'; readonly starts: Int32Array };

/** Plain data, so that it can be part of a kernel's input. */
export interface PathModel {
  readonly inner: InnerMotion;
  readonly tumbling?: Vector;
  /** Of a macromolecule that does not tumble. */
  readonly director: Director | 'powder';
  /** Rows of `width` values. */
  readonly table: Float64Array;
  readonly width: number;
}

/** Which random paths are drawn. Independent ensembles of one seed differ in `ensemble`. */
export interface PathSeed {
  readonly seed: number;
  readonly ensemble: number;
}

/** The random streams of a path. */
export const STREAMS = { outer: 0, inner: 1, start: 2, boltzmann: 3, block: 4, count: 8 };

/** The paths of model motion, for `tensors` in the molecular frame: nine values for each, row by row. */
export function pathModel(motion: Motion, director: Director | 'powder', tensors: readonly Tensor[]): PathModel {
  const { tumbling } = motion;
  const frames =
    motion.model === 'jump' ? motion.sites : [[-motion.frame[2], -motion.frame[1], -motion.frame[0]] as const];
  const table = Float64Array.from(frames.flatMap((frame) => tensors.flatMap((t) => inMolecule(t, frame).flat())));
  const common = { tumbling, director, table, width: 9 * tensors.length };
  if (motion.model === 'jump')
    return { ...common, inner: { kind: 'jump', rates: motion.rates, populations: motion.populations } };
  const potential = motion.potential.length > 0 ? potentialOf(motion.potential) : undefined;
  // Free diffusion alone is tumbling, whose starts are spread evenly.
  if (!potential && !tumbling) return { ...common, tumbling: motion.rates, inner: { kind: 'none' } };
  return { ...common, inner: { kind: 'brownian', rates: motion.rates, potential } };
}

/** The longest step that diffusion allows: R·Δt ≤ 0.025, and less in a steep potential. Jumps allow any. */
export function longestMotionStep(motion: AnyMotion): number {
  const rates = [...(motion.tumbling ?? [])];
  if (motion.model === 'brownian') {
    // The curvature of a term grows as L(L + 1).
    const steepness = motion.potential.map(({ L, re, im }) => Math.hypot(re, im) * Math.max(1, (L * (L + 1)) / 6));
    rates.push(Math.max(...motion.rates) * Math.max(1, Math.hypot(...steepness)));
  }
  return 0.025 / Math.max(0, ...rates);
}

/**
 * Half the noise √(2R_iΔt) of a step about each axis, then half the drift factor R_iΔt. Finite rotations do not
 * commute, which changes the rates to second order in Δt; these R_i undo that.
 */
export function diffusionStep(rates: Vector, timeStep: number): number[] {
  const plain = rates.map((rate) => rate * timeStep);
  const steps = plain.map((own, i) => {
    const [j, k] = [plain[(i + 1) % 3], plain[(i + 2) % 3]];
    return own - (2 * own * (j + k) - 3 * j * k) / 6;
  });
  return [...steps.map((step) => Math.sqrt(step / 2)), ...steps.map((step) => step / 2)];
}

/** For each site: the mean stay in steps, then the cumulative probabilities of the next site. */
export function jumpTable(process: JumpProcess, timeStep: number): Float32Array {
  const n = process.populations.length;
  const table = new Float32Array(n * (n + 1));
  leavingRates(process).forEach((leaving, i) => {
    table[i * (n + 1)] = Math.min(1e30, 1 / (leaving * timeStep));
    for (let j = 0, sum = 0; j < n; j++)
      table[i * (n + 1) + 1 + j] = leaving > 0 ? (sum += process.rates[i * n + j]) / leaving : 1;
  });
  return table;
}

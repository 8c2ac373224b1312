/**
 * The master equation of the cells, without a subtraction, so that every probability is accurate in relative terms.
 * With the fastest rate Λ, exp(Lt) = Σ_k Poisson(k; Λt)·(1 + L/Λ)^k, and 1 + L/Λ has no negative entry.
 */
import { lazyKernels, realMatrix, withWorkspace, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/cells.js';
import { dot, largest } from '../vectors.js';
import type { Cells } from './cells.js';

const kernels = lazyKernels<Exports>(bytes);

/** Less than this is raised to it or dropped, since denormal numbers are slow. */
export const SMALLEST = 1e-150;
/** The Λt whose exponential is squared. */
const FIRST_SQUARE = 128;

/** The probabilities of the two halves, and ⟨z⟩. */
export type Moments = readonly [survival: number, switched: number, height: number];

/** What is not wanted may come back as zeros. */
interface Wanted {
  readonly state: boolean;
  readonly height: boolean;
}

/** The weights that matter, from k = `first` on. */
function poisson(mean: number): { first: number; weights: Float64Array } {
  const [mode, reach] = [Math.floor(mean), Math.ceil(14 * Math.sqrt(mean) + 40)];
  const first = Math.max(0, mode - reach);
  const weights = new Float64Array(mode + reach - first + 1);
  let total = (weights[mode - first] = 1);
  for (let i = mode - first + 1; i < weights.length; i++) total += weights[i] = (weights[i - 1] * mean) / (first + i);
  for (let i = mode - first - 1; i >= 0; i--) total += weights[i] = (weights[i + 1] * (first + i + 1)) / mean;
  for (let i = 0; i < weights.length; i++) weights[i] = weights[i] > SMALLEST ? weights[i] / total : 0;
  return { first, weights };
}

/** About how many multiplications it takes so many cells to reach Λt = `mean`, by each way. */
const costsOf = (size: number, mean: number): [walking: number, squaring: number] => [
  4 * size * (mean + 100),
  size ** 2 * (2000 + size * Math.log2(2 + mean / FIRST_SQUARE)),
];

/** The same for a time D0·t, the quicker way. Λ/D0 is about 3/width². */
export const costOf = (size: number, time: number): number =>
  Math.min(...costsOf(size, 3 * (size / Math.PI) ** 2 * time));

export class Chain {
  /** Λ/D0 */
  readonly rate: number;
  readonly #heights: Float64Array;
  readonly #diagonals: Float64Array[];

  constructor({ heights, weights, conductances }: Cells) {
    const last = weights.length - 1;
    const [below, stay, above] = (this.#diagonals = [0, 1, 2].map(() => new Float64Array(last + 1)));
    for (let i = 0; i < last; i++) {
      stay[i] += below[i + 1] = Math.exp(conductances[i] - weights[i]);
      stay[i + 1] += above[i] = Math.exp(conductances[i] - weights[i + 1]);
    }
    const rate = (this.rate = 1.01 * largest(stay));
    for (let i = 0; i <= last; i++) {
      below[i] /= rate;
      above[i] /= rate;
      stay[i] = 1 - stay[i] / rate;
    }
    this.#heights = heights;
  }

  /** The moments at ascending times D0·t, and the state at the last of them. */
  follow(
    state: Float64Array,
    times: readonly number[],
    wanted: Wanted,
    linearAlgebra: LinearAlgebra,
  ): { moments: Moments[]; state: Float64Array } {
    const means = times.map((time) => this.rate * time);
    const [walking, squaring] = costsOf(state.length, means[means.length - 1]);
    if (walking <= squaring) return this.#walk(state, means, wanted);
    const states = this.#square(state, means, linearAlgebra);
    const sum = (part: Float64Array): number => part.reduce((all, value) => all + value);
    const half = state.length / 2;
    return {
      moments: states.map((p) => [sum(p.subarray(0, half)), sum(p.subarray(half)), dot(p, this.#heights)]),
      state: states[states.length - 1],
    };
  }

  /** One walk serves all times, each with its own weights. */
  #walk(
    start: Float64Array,
    means: readonly number[],
    wanted: Wanted = { state: true, height: false },
  ): { moments: Moments[]; state: Float64Array } {
    const size = start.length;
    const distributions = means.map(poisson);
    const last = distributions[means.length - 1];
    const steps = last.first + last.weights.length;
    return withWorkspace((workspace) => {
      const padded = (): Float64Array => workspace.float64(size + 4).subarray(2, size + 2);
      const [p, spare, mean] = [padded(), padded(), padded()];
      const [weights, records] = [workspace.float64(steps), workspace.float64(3 * steps)];
      for (let i = 0; i < size; i++) p[i] = Math.max(start[i], SMALLEST);
      if (wanted.state) weights.set(last.weights, last.first);
      const [below, stay, above, heights] = [...this.#diagonals, this.#heights].map(
        (row) => workspace.float64(row).byteOffset,
      );
      // prettier-ignore
      kernels().walk(size, steps, p.byteOffset, spare.byteOffset, below, stay, above, wanted.height ? heights : 0, weights.byteOffset, mean.byteOffset, records.byteOffset);
      const moments = distributions.map(({ first, weights }): Moments => {
        const moment = (which: number): number => {
          let sum = 0;
          for (let i = 0; i < weights.length; i++) sum += weights[i] * records[3 * (first + i) + which];
          return sum;
        };
        return [moment(0), moment(1), moment(2)];
      });
      return { moments, state: mean.slice() };
    });
  }

  /** Squares the exponential of a short time again and again, and applies to each state the powers that its time holds. */
  #square(start: Float64Array, means: readonly number[], linearAlgebra: LinearAlgebra): Float64Array[] {
    const size = start.length;
    const states = means.map((mean) => this.#walk(start, [mean % FIRST_SQUARE]).state);
    // Row i is what becomes of cell i.
    let power: DenseMatrix = realMatrix(size, size);
    for (let i = 0; i < size; i++)
      power.data.set(
        this.#walk(
          start.map((_, j) => Number(i === j)),
          [FIRST_SQUARE],
        ).state,
        i * size,
      );
    for (let span = FIRST_SQUARE; span <= means[means.length - 1]; span *= 2) {
      if (span > FIRST_SQUARE) power = linearAlgebra.multiply(power, power);
      for (let i = 0; i < size; i++) {
        const row = power.data.subarray(i * size, (i + 1) * size);
        const total = row.reduce((sum, value) => sum + value);
        for (let j = 0; j < size; j++) row[j] = row[j] > SMALLEST ? row[j] / total : 0;
      }
      for (const [i, mean] of means.entries())
        if (Math.floor(mean / span) % 2 === 1)
          states[i] = linearAlgebra.multiply(realMatrix(1, size, states[i]), power).data;
    }
    return states;
  }
}

/** From lines to a spectrum on any axis: by binning and convolution, and for far lines by interpolation. */
import { chebyshevInterpolation } from '../chebyshev-interpolation.js';
import { fft, fftLength } from '../fft.js';
import { withWorkspace } from '../memory.js';
import { profileOf, type Widths } from './voigt.js';

export interface Lines {
  readonly frequency: Float64Array;
  readonly intensity: Float64Array;
}

const MOST_BINS = 2 ** 19;
const FAR_NODES = 24;
/** In bins. It is at least 20 widths, beyond which a line is smooth. */
const LEAST_MARGIN = 400;

/** Six-point weights then err by under 1e-5 of a line's height. */
export const binWidthOf = ({ gaussian, lorentzian }: Widths): number => Math.max(gaussian, lorentzian) / 20;

/** Lagrange's weights for the points −2 to 3 at 0 ≤ t < 1. */
export function lagrange(t: number, weights: Float64Array): void {
  const outer = (t + 2) * (t - 3);
  const middle = (t + 1) * (t - 2);
  const inner = t * (t - 1);
  weights[0] = (middle * inner * (3 - t)) / 120;
  weights[1] = (outer * inner * (t - 2)) / 24;
  weights[2] = (outer * middle * (1 - t)) / 12;
  weights[3] = (outer * middle * t) / 12;
  weights[4] = (-outer * inner * (t + 1)) / 24;
  weights[5] = (middle * inner * (t + 2)) / 120;
}

type Profile = (distance: number) => number;

function summed({ frequency, intensity }: Lines, x: number, profile: Profile): number {
  let sum = 0;
  for (let line = 0; line < frequency.length; line++) sum += intensity[line] * profile(x - frequency[line]);
  return sum;
}

function rangeOf(values: Float64Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return [low, high];
}

/** Bins lie at multiples of `step`, so they stay where they are when lines move. */
function convolved(
  { frequency, intensity }: Lines,
  axis: Float64Array,
  profile: Profile,
  step: number,
  [low, high]: readonly number[],
): Float64Array {
  const first = Math.floor(low / step) - 3;
  const length = fftLength(2 * (Math.ceil(high / step) + 4 - first));
  const weights = new Float64Array(6);
  return withWorkspace((workspace) => {
    // With the lines a as the real part and the shape b as the imaginary one, Im (a + ib)∗(a + ib) = 2·a∗b.
    const grid = workspace.float64(2 * length);
    let total = 0;
    for (let line = 0; line < frequency.length; line++) {
      const place = frequency[line] / step - first;
      const bin = Math.floor(place);
      lagrange(place - bin, weights);
      for (let k = 0; k < 6; k++) grid[2 * (bin - 2 + k)] += weights[k] * intensity[line];
      total += Math.abs(intensity[line]);
    }
    const balance = total * step || 1;
    for (let k = 0; k <= length / 2; k++)
      grid[2 * k + 1] = grid[2 * ((length - k) % length) + 1] = balance * profile(k * step);
    fft(grid, -1);
    for (let at = 0; at < grid.length; at += 2) {
      const re = grid[at];
      grid[at] = re * re - grid[at + 1] ** 2;
      grid[at + 1] *= 2 * re;
    }
    fft(grid, 1);
    return axis.map((x) => {
      const place = x / step - first;
      const bin = Math.floor(place);
      lagrange(place - bin, weights);
      let sum = 0;
      for (let k = 0; k < 6; k++) sum += weights[k] * grid[2 * (bin - 2 + k) + 1];
      return sum / (2 * length * balance);
    });
  });
}

/** The lines within a range, and the others. */
function partitioned({ frequency, intensity }: Lines, low: number, high: number): [Lines, Lines] {
  const [places, heights] = [new Float64Array(frequency.length), new Float64Array(frequency.length)];
  let [inside, outside] = [0, frequency.length];
  for (let line = 0; line < frequency.length; line++) {
    const at = frequency[line] >= low && frequency[line] <= high ? inside++ : --outside;
    places[at] = frequency[line];
    heights[at] = intensity[line];
  }
  const part = (from: number, to?: number): Lines => ({
    frequency: places.subarray(from, to),
    intensity: heights.subarray(from, to),
  });
  return [part(0, inside), part(inside)];
}

function render(lines: Lines, axis: Float64Array, profile: Profile, step: number): Float64Array {
  const count = lines.frequency.length;
  if (count === 0) return new Float64Array(axis.length);
  if (axis.length <= FAR_NODES || count * axis.length < 1e5) return axis.map((x) => summed(lines, x, profile));
  const [[low, high], [lowest, highest]] = [rangeOf(axis), rangeOf(lines.frequency)];
  const margin = Math.max((high - low) / 8, LEAST_MARGIN * step);
  if (lowest < low - margin || highest > high + margin) {
    const [near, far] = partitioned(lines, low - margin, high + margin);
    const { nodes, weightsAt } = chebyshevInterpolation(low, high, FAR_NODES);
    const tails = nodes.map((node) => summed(far, node, profile));
    const tailAt = (x: number): number => weightsAt(x).reduce((sum, weight, j) => sum + weight * tails[j], 0);
    return render(near, axis, profile, step).map((value, i) => value + tailAt(axis[i]));
  }
  const range = [Math.min(low, lowest), Math.max(high, highest)];
  if (range[1] - range[0] < MOST_BINS * step) return convolved(lines, axis, profile, step, range);
  const middle = (low + high) / 2;
  const halves = [true, false].map((side) =>
    render(
      lines,
      axis.filter((x) => x <= middle === side),
      profile,
      step,
    ),
  );
  const next = [0, 0];
  return axis.map((x) => halves[Number(x > middle)][next[Number(x > middle)]++]);
}

/** Σ intensity × shape at the frequencies of `axis`. Each line has unit area. */
export const broaden = (lines: Lines, axis: Float64Array, widths: Widths, step: number): Float64Array =>
  render(lines, axis, profileOf(widths), step);

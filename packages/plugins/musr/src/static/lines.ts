/**
 * A static function as a sum of lines, G0 − 1 = Re Σ a (e^(iωt) − 1), and its non-uniform FFT. Interpolating e^(iωt) in ω
 * moves a line onto an even grid of frequencies. That keeps its moments, which are all that fast hopping sees.
 */
import { fft, fftLength, withWorkspace } from '@spindrift/numerics';
import { lagrangeWeights } from '../lagrange.js';
import type { StaticFunction } from './static-function.js';

/** With so many nodes, and this phase between neighbours at the longest time, the error is 1e-10. */
const NODES = 14;
const PHASE = Math.PI / 8;
const BELOW = NODES / 2 - 1;
const weightsAt = lagrangeWeights(NODES);
/** Only pages of bins that hold a line are stored, since a hyperfine spectrum is mostly empty. */
const PAGE = 32;
const LONGEST_BLOCK = 4096;

export interface Lines {
  readonly frequencies: Float64Array;
  /** [line, channel], complex. */
  readonly amplitudes: Float64Array;
}

export type Pages = readonly (readonly [page: number, amplitudes: Float64Array])[];

/** Collects any number of lines, for times up to `horizon`. */
export class LineSum {
  readonly #pages = new Map<number, Float64Array>();
  readonly #width: number;
  readonly #spacing: number;

  constructor(size: number, horizon: number) {
    this.#width = 2 * size * size;
    this.#spacing = PHASE / horizon;
  }

  #page(index: number): Float64Array {
    let page = this.#pages.get(index);
    if (!page) this.#pages.set(index, (page = new Float64Array((PAGE + NODES - 1) * this.#width)));
    return page;
  }

  /** `frequency` is not negative. */
  add(frequency: number, amplitudes: Float64Array): void {
    const width = this.#width;
    const x = frequency / this.#spacing;
    const bin = Math.floor(x);
    const index = Math.floor(bin / PAGE);
    const page = this.#page(index);
    const weights = weightsAt(x - bin + BELOW);
    const start = ((bin - index * PAGE) | 0) * width;
    for (let c = 0; c < width; c++) {
      const amplitude = amplitudes[c];
      if (amplitude !== 0)
        for (let k = 0, at = start + c; k < NODES; k++, at += width) page[at] += weights[k] * amplitude;
    }
  }

  get pages(): Pages {
    return [...this.#pages];
  }

  merge(pages: Pages): this {
    for (const [index, amplitudes] of pages) {
      const page = this.#page(index);
      for (let i = 0; i < page.length; i++) page[i] += amplitudes[i];
    }
    return this;
  }

  /** Nearly in ascending order: neighbouring pages overlap. */
  lines(): Lines {
    const width = this.#width;
    const frequencies = new Float64Array(this.#pages.size * (PAGE + NODES - 1));
    const amplitudes = new Float64Array(frequencies.length * width);
    let count = 0;
    for (const [index, page] of [...this.#pages].sort(([a], [b]) => a - b)) {
      for (let k = 0; k * width < page.length; k++) {
        const own = page.subarray(k * width, (k + 1) * width);
        if (own.every((value) => value === 0)) continue;
        amplitudes.set(own, count * width);
        frequencies[count++] = (index * PAGE + k - BELOW) * this.#spacing;
      }
    }
    return { frequencies: frequencies.slice(0, count), amplitudes: amplitudes.slice(0, count * width) };
  }
}

/** Weak lines need fewer points in a period, but must not be aliased: each hop loses their weight. */
function bandwidthOf({ frequencies, amplitudes }: Lines, width: number): number {
  let most = 0;
  for (let line = frequencies.length - 1, weight = 0; line >= 0; line--) {
    for (let c = 0; c < width; c++) weight += Math.abs(amplitudes[line * width + c]);
    if (weight > 1e-13)
      most = Math.max(most, Math.abs(frequencies[line]) * Math.min(1, Math.max(0.2, weight ** 0.125)));
  }
  return most;
}

/** Transforms the increments from step to step, block by block, and adds them up, so that small deficits keep their digits. */
function deficitOf({ frequencies, amplitudes }: Lines, channels: number, step: number, count: number): Float64Array[] {
  const block = Math.min(LONGEST_BLOCK, fftLength(Math.max(count - 1, 4)));
  const length = (block * Math.PI) / PHASE;
  const result = Array.from({ length: channels }, () => new Float64Array(count));
  withWorkspace((workspace) => {
    const grids = result.map(() => workspace.float64(2 * length));
    for (let first = 0; first < count - 1; first += block) {
      const centre = first + block / 2;
      for (let line = 0; line < frequencies.length; line++) {
        // e^(iωτ) − 1 = 2i sin(ωτ/2) e^(iωτ/2)
        const angle = frequencies[line] * step;
        const chord = 2 * Math.sin(angle / 2);
        const [re, im] = [-chord * Math.sin(angle * (centre + 0.5)), chord * Math.cos(angle * (centre + 0.5))];
        const x = ((angle / (2 * Math.PI)) % 1) * length;
        const bin = Math.floor(x);
        const weights = weightsAt(x - bin + BELOW);
        for (let c = 0; c < channels; c++) {
          const [grid, a, b] = [
            grids[c],
            amplitudes[2 * (line * channels + c)],
            amplitudes[2 * (line * channels + c) + 1],
          ];
          for (let k = 0; k < NODES; k++) {
            const at = 2 * ((bin + k - BELOW) & (length - 1));
            grid[at] += weights[k] * (a * re - b * im);
            grid[at + 1] += weights[k] * (a * im + b * re);
          }
        }
      }
      grids.forEach((grid, c) => {
        fft(grid, 1);
        const sums = result[c];
        for (let n = first; n < Math.min(first + block, count - 1); n++)
          sums[n + 1] = sums[n] + grid[2 * ((n - centre) & (length - 1))];
        grid.fill(0);
      });
    }
  });
  return result;
}

export function sumOfLines(lines: Lines, size: number, horizon: number): StaticFunction {
  const { frequencies, amplitudes } = lines;
  const width = 2 * size * size;
  return {
    size,
    horizon,
    bandwidth: bandwidthOf(lines, width),
    cost: frequencies.length / 10,
    deficit: (step, count) => deficitOf(lines, size * size, step, count),
    at: (times) =>
      times.map((t) => {
        let sum = 1;
        for (let line = 0; line < frequencies.length; line++) {
          const angle = frequencies[line] * t;
          sum += amplitudes[line * width] * (Math.cos(angle) - 1) - amplitudes[line * width + 1] * Math.sin(angle);
        }
        return sum;
      }),
  };
}

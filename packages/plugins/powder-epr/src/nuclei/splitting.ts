/**
 * Convolves the patterns of all satellites, for one transition at the nodes of a cell. Once there are many lines, those
 * that nearly coincide merge into one with their area, mean and variance, so the cost does not multiply with each nucleus.
 */
import type { Line } from '../lines/segment.js';
import { SIGMA_PER_FWHM } from '../units.js';
import type { Patterns } from './patterns.js';

const MOST_UNMERGED = 96;
const MOST_SLOTS = 4e6;

/** For every line and node: its share, its shift, and the square of the FWHM that merging gave it. */
export class SubLines {
  data = new Float64Array(1024);
  count = 0;
  stride = 3;

  reset(nodes: number): this {
    this.count = 0;
    this.stride = 3 * nodes;
    return this;
  }

  /** Gives the place of one more line. */
  append(): number {
    if (++this.count * this.stride > this.data.length) {
      const larger = new Float64Array(2 * this.data.length);
      larger.set(this.data);
      this.data = larger;
    }
    return (this.count - 1) * this.stride;
  }

  /** The line that convolution leaves others alone with, times `share`. */
  single(nodes: number, share: number): this {
    this.reset(nodes).append();
    for (let at = 0; at < this.stride; at++) this.data[at] = at % 3 === 0 ? share : 0;
    return this;
  }

  /** The mean shifts. */
  centres(): number[] {
    const centres = [];
    for (let line = 0; line < this.count; line++) {
      let sum = 0;
      for (let at = line * this.stride + 1; at < (line + 1) * this.stride; at += 3) sum += this.data[at];
      centres.push((3 * sum) / this.stride);
    }
    return centres;
  }
}

let slots = new Int32Array(1024);

function addProducts(a: SubLines, b: SubLines, out: SubLines): void {
  const { stride } = out;
  for (let p = 0; p < a.count * stride; p += stride)
    for (let q = 0; q < b.count * stride; q += stride)
      for (let k = 0, at = out.append(); k < stride; k += 3) {
        out.data[at + k] = a.data[p + k] * b.data[q + k];
        out.data[at + k + 1] = a.data[p + k + 1] + b.data[q + k + 1];
        out.data[at + k + 2] = a.data[p + k + 2] + b.data[q + k + 2];
      }
}

/** Appends the products, merged within `spacing`. */
function addMergedProducts(a: SubLines, b: SubLines, out: SubLines, spacing: number): void {
  const { stride, count: first } = out;
  const [left, right] = [a.centres(), b.centres()];
  const extent = (centres: number[]): number => centres.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const reach = extent(left) + extent(right);
  const step = Math.max(spacing, reach / MOST_SLOTS);
  const middle = Math.ceil(reach / step) + 1;
  if (slots.length <= 2 * middle) slots = new Int32Array(4 * middle);
  slots.fill(-1, 0, 2 * middle + 1);
  const toWidth = 1 / SIGMA_PER_FWHM ** 2;
  for (let i = 0; i < a.count; i++)
    for (let j = 0; j < b.count; j++) {
      const slot = middle + Math.round((left[i] + right[j]) / step);
      if (slots[slot] < 0) {
        slots[slot] = out.append();
        for (let k = 0; k < stride; k++) out.data[slots[slot] + k] = 0;
      }
      const { data } = out;
      for (let at = slots[slot], p = i * stride, q = j * stride, end = at + stride; at < end; at += 3, p += 3, q += 3) {
        const share = a.data[p] * b.data[q] + 1e-30;
        const shift = a.data[p + 1] + b.data[q + 1];
        data[at] += share;
        data[at + 1] += share * shift;
        data[at + 2] += share * (toWidth * shift * shift + a.data[p + 2] + b.data[q + 2]);
      }
    }
  const { data } = out;
  for (let at = first * stride; at < out.count * stride; at += 3) {
    data[at + 1] /= data[at];
    data[at + 2] = Math.max(0, data[at + 2] / data[at] - toWidth * data[at + 1] * data[at + 1]);
  }
}

export class Splitter {
  #total = new SubLines();
  #spare = new SubLines();
  #partial = new SubLines();
  readonly #factor = new SubLines();
  readonly #satellite = new SubLines();

  constructor(
    readonly patterns: Patterns,
    readonly tolerance: number,
  ) {}

  /** Shifts are in MHz, as is the `spacing` within which lines may merge. The result lasts until the next call. */
  split(lines: readonly Line[], spacing: number): SubLines {
    const nodes = lines.length;
    const patterns = lines.map((line) => this.patterns.of(line));
    const convolve = (a: SubLines, b: SubLines, out: SubLines): SubLines => {
      if (a.count * b.count <= MOST_UNMERGED || a.count === 1) addProducts(a, b, out);
      else addMergedProducts(a, b, out, spacing);
      return out;
    };
    this.#total.single(nodes, 1);
    let group = 0;
    for (const { compositions, copies } of this.patterns.solver.matrices.satellites) {
      const satellite = this.#satellite.reset(nodes);
      for (const { weight, groups } of compositions) {
        this.#partial.single(nodes, weight);
        for (let k = 1; k < groups.length; k++)
          [this.#partial, this.#spare] = [
            convolve(this.#partial, this.#read(patterns, group++), this.#spare.reset(nodes)),
            this.#partial,
          ];
        convolve(this.#partial, this.#read(patterns, group++), satellite);
      }
      for (let copy = 0; copy < copies; copy++)
        [this.#total, this.#spare] = [convolve(this.#total, satellite, this.#spare.reset(nodes)), this.#total];
    }
    return this.#total;
  }

  /** One group's lines, without the faint ones. */
  #read(patterns: readonly Float64Array[][], group: number): SubLines {
    const nodes = patterns.length;
    const factor = this.#factor.reset(nodes);
    const { length } = patterns[0][group];
    const faint = (0.2 * this.tolerance) / (length * this.patterns.solver.matrices.satellites.length);
    for (let line = 0; line < length; line += 2) {
      let largest = 0;
      for (let node = 0; node < nodes; node++) largest = Math.max(largest, patterns[node][group][line + 1]);
      if (largest < faint) continue;
      for (let node = 0, at = factor.append(); node < nodes; node++, at += 3) {
        factor.data[at] = patterns[node][group][line + 1];
        factor.data[at + 1] = patterns[node][group][line];
        factor.data[at + 2] = 0;
      }
    }
    return factor;
  }
}

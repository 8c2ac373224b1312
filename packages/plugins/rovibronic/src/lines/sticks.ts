/** Gathers any number of lines on a fine grid, so that one convolution gives their spectrum. */
import { addMultiple, broaden, sixPointWeights, type Widths } from '@spindrift/numerics';

const MOST_BINS = 2 ** 20;
const MOST_KEPT = 2 ** 20;
/** Lines far from the axis go to nodes whose distances from it grow by this step in the logarithm. */
const FAR_STEP = 0.1;
const FAR_NODES = 400;
/** In widths; a Gaussian has fallen to 5e-20 there. */
const GAUSSIAN_REACH = 4;

/** Six-point weights then err by under 1e-4 of the local value, down to 1e-9 of a Gaussian's height. */
export const stepOf = ({ gaussian, lorentzian }: Widths): number => Math.max(gaussian / 30, lorentzian / 20);

/** The derivatives of `sixPointWeights` with t. */
function slopes(t: number, into: Float64Array): void {
  into[0] = (6 - t * (10 + t * (15 + t * (5 * t - 20)))) / 120;
  into[1] = (-12 + t * (32 + t * (-3 + t * (5 * t - 16)))) / 24;
  into[2] = (-4 + t * (-30 + t * (15 + t * (12 - 5 * t)))) / 12;
  into[3] = (12 + t * (16 + t * (-21 + t * (5 * t - 8)))) / 12;
  into[4] = (-6 + t * (-2 + t * (21 + t * (4 - 5 * t)))) / 24;
  into[5] = (4 + t * t * (5 * t * t - 15)) / 120;
}

/** Where the nodes lie for an axis and a line shape: first the fine grid, then the far nodes below and above. */
export class Nodes {
  readonly low: number;
  readonly high: number;
  readonly margin: number;
  readonly first: number;
  readonly bins: number;
  readonly count: number;
  readonly weights = new Float64Array(6);
  readonly slopes = new Float64Array(6);

  constructor(
    readonly axis: Float64Array,
    readonly widths: Widths,
    readonly step: number,
  ) {
    [this.low, this.high] = [Infinity, -Infinity];
    for (let i = 0; i < axis.length; i++) {
      this.low = Math.min(this.low, axis[i]);
      this.high = Math.max(this.high, axis[i]);
    }
    this.margin = 6 * widths.gaussian + 10 * widths.lorentzian;
    this.first = Math.floor((this.low - this.margin) / step) - 3;
    this.bins = Math.ceil((this.high + this.margin) / step) + 4 - this.first;
    this.count = this.bins + (widths.lorentzian > 0 ? 2 * FAR_NODES : 0);
  }

  /** If not, the lines are so narrow that most of a grid would be empty. */
  get fitsGrid(): boolean {
    return this.step > 0 && this.bins <= MOST_BINS;
  }

  /** Fills `weights`, and if asked their `slopes` with the position. It gives the first of the six nodes, or −1. */
  locate(position: number, withSlopes = false): number {
    const distance = Math.max(this.low - position, position - this.high);
    let [place, rate] = [position / this.step - this.first, 1 / this.step];
    if (distance > this.margin) {
      place = Math.log(distance / this.margin) / FAR_STEP + 2;
      if (this.count === this.bins || place >= FAR_NODES - 4) return -1;
      const isAbove = position > this.high;
      place += this.bins + (isAbove ? FAR_NODES : 0);
      rate = (isAbove ? 1 : -1) / (FAR_STEP * distance);
    }
    const node = Math.floor(place);
    sixPointWeights(place - node, this.weights);
    if (withSlopes) {
      slopes(place - node, this.slopes);
      for (let k = 0; k < 6; k++) this.slopes[k] *= rate;
    }
    return node - 2;
  }

  #positionOf(node: number): number {
    if (node < this.bins) return (this.first + node) * this.step;
    const distance = this.margin * Math.exp(FAR_STEP * (((node - this.bins) % FAR_NODES) - 2));
    return node < this.bins + FAR_NODES ? this.low - distance : this.high + distance;
  }

  /** On an even grid the values of a Gaussian follow from each other by two products. */
  #gaussianSum(heights: Float64Array, width: number): Float64Array {
    const rate = 4 * Math.LN2 * (this.step / width) ** 2;
    const [reach, decay, peak] = [
      (GAUSSIAN_REACH * width) / this.step,
      Math.exp(-2 * rate),
      Math.sqrt(rate / Math.PI) / this.step,
    ];
    return this.axis.map((x) => {
      const place = x / this.step - this.first;
      const first = Math.max(0, Math.ceil(place - reach));
      let value = peak * Math.exp(-rate * (first - place) ** 2);
      let ratio = Math.exp(-rate * (2 * (first - place) + 1));
      let sum = 0;
      for (let node = first, last = Math.min(this.bins - 1, place + reach); node <= last; node++) {
        sum += heights[node] * value;
        value *= ratio;
        ratio *= decay;
      }
      return sum;
    });
  }

  spectrumOf(heights: Float64Array, widths = this.widths): Float64Array {
    if (widths.lorentzian === 0 && this.axis.length < this.bins) return this.#gaussianSum(heights, widths.gaussian);
    const [frequency, intensity] = [new Float64Array(this.count), new Float64Array(this.count)];
    let used = 0;
    for (let node = 0; node < this.count; node++) {
      if (heights[node] === 0) continue;
      frequency[used] = this.#positionOf(node);
      intensity[used++] = heights[node];
    }
    const lines = { frequency: frequency.subarray(0, used), intensity: intensity.subarray(0, used) };
    return broaden(lines, this.axis, widths, this.step);
  }
}

/** Lines without a width are shared between the two nearest points, so that their area is kept. */
function histogram(positions: readonly number[], intensities: readonly number[], axis: Float64Array): Float64Array {
  const order = [...axis.keys()].sort((a, b) => axis[a] - axis[b]);
  const x = order.map((index) => axis[index]);
  const spectrum = new Float64Array(axis.length);
  const last = x.length - 1;
  for (const [line, position] of positions.entries()) {
    if (position < x[0] || position >= x[last]) continue;
    let [low, high] = [0, last];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (x[middle] <= position) low = middle;
      else high = middle;
    }
    const share = (position - x[low]) / (x[high] - x[low]);
    spectrum[order[low]] += (2 * (1 - share) * intensities[line]) / (x[high] - x[Math.max(0, low - 1)]);
    spectrum[order[high]] += (2 * share * intensities[line]) / (x[Math.min(last, high + 1)] - x[low]);
  }
  return spectrum;
}

/** The lines of one shape. What it gathers adds up: heights at the nodes or, without a grid, the spectrum itself. */
export class Sticks {
  readonly #sums: Float64Array;
  #positions: number[] = [];
  #intensities: number[] = [];

  constructor(readonly nodes: Nodes) {
    this.#sums = new Float64Array(nodes.fitsGrid ? nodes.count : nodes.axis.length);
  }

  add(position: number, intensity: number): void {
    const { nodes } = this;
    if (nodes.fitsGrid) {
      const first = nodes.locate(position);
      if (first >= 0) for (let k = 0; k < 6; k++) this.#sums[first + k] += intensity * nodes.weights[k];
    } else if (nodes.widths.lorentzian > 0 || Math.max(nodes.low - position, position - nodes.high) <= nodes.margin) {
      this.#intensities.push(intensity);
      if (this.#positions.push(position) >= MOST_KEPT) this.sums();
    }
  }

  sums(): Float64Array {
    const [positions, intensities, { axis, widths, step }] = [this.#positions, this.#intensities, this.nodes];
    if (positions.length === 0) return this.#sums;
    const lines = { frequency: Float64Array.from(positions), intensity: Float64Array.from(intensities) };
    addMultiple(this.#sums, 1, step > 0 ? broaden(lines, axis, widths, step) : histogram(positions, intensities, axis));
    [this.#positions, this.#intensities] = [[], []];
    return this.#sums;
  }
}

export const spectrumOf = (nodes: Nodes, sums: Float64Array): Float64Array =>
  nodes.fitsGrid ? nodes.spectrumOf(sums) : sums;

/**
 * Turns a complex response f(x) into the detected spectrum. Broadening, modulation and derivatives act on the unbounded
 * f: it is sampled on a padded grid, tapered to zero within the padding, and filtered by FFT.
 */
import { besselJ, fft, polar, withWorkspace } from '@spindrift/numerics';
import { largestMagnitude, realParts, sumOfMagnitudes } from './curves.js';

/** How a spectrum is detected along x, which is a field in T or a frequency in rad/s. */
export interface Detection {
  /** The range that is shown. */
  readonly from: number;
  readonly to: number;
  /** A line is f = 1/(r + i·slope·(x − x₀)): γ for a field, −1 for a frequency. */
  readonly slope: number;
  /** The value of x over which the absorption has unit area, and by which it is differentiated. */
  readonly unit: number;
  /** FWHM */
  readonly gaussian: number;
  /** Peak to peak. */
  readonly modulation: number;
  readonly harmonic: number;
  readonly phase: number;
  /**
   * Whether all poles of f lie on one side of the real axis. Then f is sampled off the axis, where even a line without
   * width is smooth, and the Gaussian filter undoes the shift.
   */
  readonly oneSided: boolean;
}

export interface Rendering {
  /** The spectrum at the grid points that are shown. */
  readonly curve: Float64Array;
  readonly peak: number;
  /** A bound on what the grid fails to resolve, in the units of the curve. */
  readonly aliasing: number;
}

export const FEWEST_POINTS = 512;
/** In steps of the coarsest grid: the padding, and the standard deviation of the taper, which then leaks under 1e-8. */
const [PADDING, TAPER_WIDTH, TAPER_LEAK] = [46, 4, 2e-9];
const SIGMA_PER_FWHM = 1 / Math.sqrt(8 * Math.LN2);

/** Complex factors for each Fourier index, and the largest of them. */
interface Filter {
  readonly filter: Float64Array;
  readonly gain: number;
}

const detectors = new WeakMap<Detection, Filter>();
const tapers = new Map<number, Float64Array>();

/** The rising edge: the running sum of a Gaussian. */
function taperEdge(points: number): Float64Array {
  let edge = tapers.get(points);
  if (!edge) {
    const fine = points / FEWEST_POINTS;
    let sum = 0;
    const rising = Float64Array.from(
      { length: PADDING * fine },
      (_, i) => (sum += Math.exp(-(((i / fine - PADDING / 2) / TAPER_WIDTH) ** 2) / 2)),
    );
    tapers.set(points, (edge = rising.map((value) => value / sum)));
  }
  return edge;
}

/** The shown range, what reaches it through broadening and modulation, and the padding. */
export function sampledRange({ from, to, gaussian, modulation }: Detection): [number, number] {
  const reach = 6 * SIGMA_PER_FWHM * gaussian + modulation / 2;
  const margin = reach + (PADDING * (to - from + 2 * reach)) / (FEWEST_POINTS - 2 * PADDING);
  return [from - margin, to + margin];
}

/** Grids of one `Detection` cover the same range, with a power of two of points. Samples are (re, im) pairs. */
export class LineGrid {
  readonly start: number;
  readonly step: number;
  /** The imaginary part of every sampled x. */
  readonly offAxis: number;
  readonly #direction: 1 | -1;
  /** Fourier indices from here on stand for negative wavenumbers. */
  readonly #top: number;

  constructor(
    readonly detection: Detection,
    readonly points: number,
  ) {
    const [start, end] = sampledRange(detection);
    this.start = start;
    this.step = (end - start) / points;
    this.#direction = detection.slope > 0 ? 1 : -1;
    this.offAxis = detection.oneSided ? -1.5 * this.#direction * SIGMA_PER_FWHM * detection.gaussian : 0;
    this.#top = detection.oneSided ? (3 * points) / 4 : points / 2;
  }

  /** Makes samples of f periodic, in place. All other methods take tapered samples. */
  taper(samples: Float64Array): Float64Array {
    const edge = taperEdge(this.points);
    for (let i = 0, last = samples.length - 2; i < edge.length; i++, last -= 2) {
      samples[2 * i] *= edge[i];
      samples[2 * i + 1] *= edge[i];
      samples[last] *= edge[i];
      samples[last + 1] *= edge[i];
    }
    return samples;
  }

  /** Samples from this or a coarser grid, on this one. */
  refined(samples: Float64Array): Float64Array {
    if (samples.length === 2 * this.points) return samples;
    const coarse = new LineGrid(this.detection, samples.length / 2);
    const identity = new Float64Array(samples.length);
    for (let at = 0; at < identity.length; at += 2) identity[at] = 1 / coarse.points;
    return coarse.#filtered(samples, identity, this.points, (values) => values.slice());
  }

  render(samples: Float64Array): Rendering {
    const { filter, gain } = this.#detector();
    const [first, last] = this.#shown();
    const largest = largestMagnitude(samples);
    let tail = 0;
    const measureTail = (coefficients: Float64Array): void => {
      const end = this.#top + (this.detection.oneSided ? 0 : this.points / 8);
      tail = sumOfMagnitudes(coefficients, 2 * (this.#top - this.points / 8), 2 * end) / this.points;
    };
    const curve = this.#filtered(samples, filter, this.points, (values) => realParts(values, first, last), measureTail);
    // Far from every line the spectrum sinks into the rounding errors of f.
    const peak = Math.max(largestMagnitude(curve), 1e-9 * largest * gain);
    return { curve, peak, aliasing: Math.max(0, tail - TAPER_LEAK * largest) * gain };
  }

  /** The area of the absorption within the shown range, which is 1 if it holds all lines. */
  area(samples: Float64Array): number {
    const { filter } = this.#filter({ ...this.detection, harmonic: 0, phase: 0 });
    const [first, last] = this.#shown();
    return this.#filtered(samples, filter, this.points, (values) => {
      return (realParts(values, first, last).reduce((sum, value) => sum + value) * this.step) / this.detection.unit;
    });
  }

  /** The spectrum at any x in the shown range: six-point Lagrange interpolation on a grid four times as fine. */
  spectrum(samples: Float64Array, axis: Float64Array): Float64Array {
    const { filter } = this.#detector();
    return this.#filtered(samples, filter, 4 * this.points, (values) => {
      const spectrum = new Float64Array(axis.length);
      for (let i = 0; i < axis.length; i++) {
        const place = (4 * (axis[i] - this.start)) / this.step;
        const [at, t] = [2 * Math.floor(place), place - Math.floor(place)];
        const [outer, middle, inner] = [(t + 2) * (t - 3), (t + 1) * (t - 2), t * (t - 1)];
        spectrum[i] =
          (middle * inner * ((t + 2) * values[at + 6] - (t - 3) * values[at - 4])) / 120 +
          (outer * inner * ((t - 2) * values[at - 2] - (t + 1) * values[at + 4])) / 24 +
          (outer * middle * (t * values[at + 2] - (t - 1) * values[at])) / 12;
      }
      return spectrum;
    });
  }

  #detector(): Filter {
    let known = detectors.get(this.detection);
    if (known?.filter.length !== 2 * this.points) detectors.set(this.detection, (known = this.#filter(this.detection)));
    return known;
  }

  #shown(): [number, number] {
    const { from, to } = this.detection;
    return [Math.round((from - this.start) / this.step), Math.round((to - this.start) / this.step)];
  }

  /** For f = Σ c_k·exp(∓ikx): the Gaussian, and for harmonic n the factor (∓ik)ⁿ·n!·(2/u)ⁿ·J_n(u) with u = k·A_m/2. */
  #filter({ slope, unit, gaussian, modulation, harmonic, phase }: Detection): Filter {
    const filter = new Float64Array(2 * this.points);
    const factor = polar((Math.abs(slope) * unit) / Math.PI, this.#direction * (phase - (harmonic * Math.PI) / 2));
    const [sigma, shift] = [SIGMA_PER_FWHM * gaussian, Math.abs(this.offAxis)];
    let gain = 0;
    for (let i = 0; i < this.points; i++) {
      const k = (2 * Math.PI * (i < this.#top ? i : i - this.points)) / (this.points * this.step);
      let size = Math.exp(k * (shift - (k * sigma * sigma) / 2));
      if (harmonic > 0) {
        const u = Math.abs(k * modulation) / 2;
        size *= harmonic === 1 ? k * unit : k * k * unit * unit;
        if (u > 0 && size !== 0) size *= harmonic * (2 / u) ** harmonic * besselJ(harmonic, u);
      }
      gain = Math.max(gain, Math.abs(size));
      filter[2 * i] = (size * factor.re) / this.points;
      filter[2 * i + 1] = (size * factor.im) / this.points;
    }
    return { filter, gain: gain * Math.hypot(factor.re, factor.im) };
  }

  /** Filters the samples onto a grid of so many points. The arrays that the callbacks get last only for the call. */
  #filtered<T>(
    samples: Float64Array,
    filter: Float64Array,
    points: number,
    read: (values: Float64Array) => T,
    inspect?: (coefficients: Float64Array) => void,
  ): T {
    return withWorkspace((workspace) => {
      const coefficients = workspace.float64(samples);
      fft(coefficients, this.#direction);
      inspect?.(coefficients);
      const values = points === this.points ? coefficients : workspace.float64(2 * points);
      const [top, gap] = [2 * this.#top, 2 * (points - this.points)];
      for (let i = 0; i < samples.length; i += 2) {
        const re = coefficients[i];
        const im = coefficients[i + 1];
        const to = i < top ? i : i + gap;
        values[to] = re * filter[i] - im * filter[i + 1];
        values[to + 1] = re * filter[i + 1] + im * filter[i];
      }
      fft(values, this.#direction === 1 ? -1 : 1);
      return read(values);
    });
  }
}

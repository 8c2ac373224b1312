/** From the unbroadened spectrum to what the spectrometer shows, in Fourier space. */
import { besselJ, fftLength, realFft, withWorkspace } from '@spindrift/numerics';
import { classWidth, type Bins } from './average/histogram.js';
import type { Linewidth } from './model.js';
import { SIGMA_PER_FWHM } from './units.js';

export interface Detection {
  readonly harmonic: number;
  /** Peak to peak. */
  readonly modulation: number;
  readonly phase: number;
  /** Left out if the bins hold values that are already broadened. */
  readonly linewidth?: Linewidth;
}

/** In steps, the padding within which such values are tapered to zero. */
export const TAPER = 48;

function broadening({ gaussian, lorentzian, share }: Linewidth, strain: number, k: number): number {
  const square = gaussian * gaussian + strain;
  const bell = (square * (k * SIGMA_PER_FWHM) ** 2) / 2;
  return share === undefined
    ? Math.exp(-bell - (k * lorentzian) / 2)
    : share * Math.exp((-k * Math.sqrt(square)) / 2) + (1 - share) * Math.exp(-bell);
}

function taper(values: Float64Array): Float64Array {
  let sum = 0;
  const edge = Array.from({ length: TAPER }, (_, i) => (sum += Math.exp(-(((i - TAPER / 2) / 4) ** 2) / 2)));
  return values.map((value, i) => (value * (edge[Math.min(i, values.length - 1 - i)] ?? sum)) / sum);
}

/** A smaller factor ends the wavenumbers that count. */
const NEGLIGIBLE = 1e-14;

export class Detector {
  readonly #size: number;
  /** By class of width, the factor of each wavenumber. */
  readonly #filters = new Map<number, Float64Array>();
  readonly #gains: Float64Array;

  constructor(
    readonly bins: Bins,
    readonly detection: Detection,
  ) {
    this.#size = fftLength(detection.phase === 0 ? bins.count : 4 * bins.count);
    this.#gains = new Float64Array(this.#size / 2).fill(NaN);
  }

  /** The spectrum on the bins, from their contents in each class of width. */
  detect(classes: ReadonlyMap<number, Float64Array>): Float64Array {
    const { step, count } = this.bins;
    const { harmonic, phase, linewidth } = this.detection;
    const [cos, sin] = [Math.cos((harmonic * Math.PI) / 2 - phase), Math.sin((harmonic * Math.PI) / 2 - phase)];
    const curve = withWorkspace((workspace) => {
      const [total, work] = [workspace.float64(this.#size), workspace.float64(this.#size)];
      for (const [widthClass, values] of classes) {
        work.fill(0, count).set(linewidth ? values : taper(values));
        realFft(work, -1);
        work[1] = 0;
        const filter = this.#filter(widthClass);
        for (let i = 0; i < filter.length; i++) {
          total[2 * i] += filter[i] * (work[2 * i] * cos - work[2 * i + 1] * sin);
          total[2 * i + 1] += filter[i] * (work[2 * i] * sin + work[2 * i + 1] * cos);
        }
      }
      total[1] = 0;
      realFft(total, 1);
      return total.slice(0, count);
    });
    if (phase === 0 || harmonic > 1) return curve;
    // Over a period Λ, the dispersion's 1/(πx) becomes cot(πx/Λ)/Λ, which is less by πx/(3Λ²).
    const lack = (Math.sin(phase) * Math.PI) / (3 * (this.#size * step) ** 2);
    let [area, centre] = [0, 0];
    for (const values of classes.values())
      for (let i = 0; i < count; i++) {
        area += values[i];
        centre += i * values[i];
      }
    return curve.map((value, i) => value + lack * (harmonic === 0 ? step * (i * area - centre) : area));
  }

  #filter(widthClass: number): Float64Array {
    let filter = this.#filters.get(widthClass);
    if (filter) return filter;
    const { linewidth } = this.detection;
    const [strain, wavenumber] = [classWidth(this.bins, widthClass), (2 * Math.PI) / (this.#size * this.bins.step)];
    filter = new Float64Array(this.#size / 2);
    let end = 0;
    for (; end < filter.length; end++) {
      const factor = linewidth ? broadening(linewidth, strain, end * wavenumber) : 1;
      if (factor < NEGLIGIBLE) break;
      if (Number.isNaN(this.#gains[end])) this.#gains[end] = this.#gain(end * wavenumber);
      filter[end] = factor * this.#gains[end];
    }
    this.#filters.set(widthClass, (filter = filter.slice(0, end)));
    return filter;
  }

  /** Of the derivative and the modulation. */
  #gain(k: number): number {
    const { harmonic, modulation, linewidth } = this.detection;
    const { step } = this.bins;
    const [u, x] = [(k * modulation) / 2, (k * step) / 2];
    let gain = (harmonic === 0 ? 1 : harmonic === 1 ? k : k * k) / this.#size;
    if (u > 0) gain *= harmonic * (2 / u) ** harmonic * besselJ(harmonic, u);
    // This undoes the histogram's hat.
    return linewidth ? (gain * (k === 0 ? 1 : (x / Math.sin(x)) ** 2)) / step : gain;
  }
}

/** By cubic interpolation. */
export function valuesAt(curve: Float64Array, { start, step }: Bins, axis: Float64Array): Float64Array {
  return axis.map((x) => {
    const i = Math.floor((x - start) / step);
    const t = (x - start) / step - i;
    const s = 1 - t;
    return (
      ((1 + t) * (1 + s) * (s * curve[i] + t * curve[i + 1])) / 2 -
      (t * s * ((1 + s) * curve[i - 1] + (1 + t) * curve[i + 2])) / 6
    );
  });
}

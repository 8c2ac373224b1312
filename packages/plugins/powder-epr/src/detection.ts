/** From the unbroadened spectrum to what the spectrometer shows, in Fourier space. */
import { besselJ, fft, fftLength } from '@spindrift/numerics';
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

/** The spectrum on the bins, from their contents in each class of width. */
export function detect(
  classes: ReadonlyMap<number, Float64Array>,
  bins: Bins,
  { harmonic, modulation, phase, linewidth }: Detection,
): Float64Array {
  const { step, count } = bins;
  const size = fftLength(phase === 0 ? count : 4 * count);
  const [total, work] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const wavenumber = (2 * Math.PI) / (size * step);
  let [area, centre] = [0, 0];
  for (const [widthClass, values] of classes) {
    work.fill(0);
    (linewidth ? values : taper(values)).forEach((value, i) => {
      work[2 * i] = value;
      area += value;
      centre += i * value;
    });
    fft(work, -1);
    const strain = classWidth(bins, widthClass);
    // The curve is real, so the positive wavenumbers are enough.
    for (let i = 0; i < size / 2; i++) {
      const factor = linewidth ? broadening(linewidth, strain, i * wavenumber) : 1;
      if (factor < 1e-18) break;
      total[2 * i] += factor * work[2 * i];
      total[2 * i + 1] += factor * work[2 * i + 1];
    }
  }
  const [cos, sin] = [Math.cos((harmonic * Math.PI) / 2 - phase), Math.sin((harmonic * Math.PI) / 2 - phase)];
  for (let i = 0; i < size / 2; i++) {
    const [re, im] = [total[2 * i], total[2 * i + 1]];
    if (re === 0 && im === 0) continue;
    const [k, x] = [i * wavenumber, (Math.PI * i) / size];
    const u = (k * modulation) / 2;
    let factor = ((i === 0 ? 1 : 2) * k ** harmonic) / size;
    if (u > 0) factor *= harmonic * (2 / u) ** harmonic * besselJ(harmonic, u);
    // This undoes the histogram's hat.
    if (linewidth) factor *= (i === 0 ? 1 : (x / Math.sin(x)) ** 2) / step;
    total[2 * i] = factor * (re * cos - im * sin);
    total[2 * i + 1] = factor * (re * sin + im * cos);
  }
  fft(total, 1);
  // Over a period Λ, the dispersion's 1/(πx) becomes cot(πx/Λ)/Λ, which is less by πx/(3Λ²).
  const lack = (Math.sin(phase) * Math.PI) / (3 * (size * step) ** 2);
  const curve = new Float64Array(count);
  for (let i = 0; i < count; i++)
    curve[i] = total[2 * i] + lack * (harmonic === 0 ? step * (i * area - centre) : harmonic === 1 ? area : 0);
  return curve;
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

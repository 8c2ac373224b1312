/** The harmonics of a `PeriodicDrive`'s response. */
import { fft, fftLength } from '@spindrift/numerics';
import type { Drive, PeriodicDrive } from '../drive.js';
import { difference, peak } from '../arrays.js';

/** The numbers of one harmonic: real and imaginary for each axis. */
export const PER_HARMONIC = 6;

/** From m at a power of two of even steps, as [step][axis]. */
export function harmonicsOf(samples: Float64Array): Float64Array {
  const steps = samples.length / 3;
  const harmonics = new Float64Array((PER_HARMONIC * steps) / 2);
  const data = new Float64Array(2 * steps);
  for (let axis = 0; axis < 3; axis++) {
    data.fill(0);
    for (let k = 0; k < steps; k++) data[2 * k] = samples[3 * k + axis];
    if (peak(data) === 0) continue;
    fft(data, -1);
    harmonics[2 * axis] = data[0] / steps;
    for (let n = 1; n < steps / 2; n++)
      for (let part = 0; part < 2; part++)
        harmonics[PER_HARMONIC * n + 2 * axis + part] = (2 * data[2 * n + part]) / steps;
  }
  return harmonics;
}

/** The error that the difference of two responses stands for. */
export function distance(drive: Drive, a: Float64Array, b: Float64Array): number {
  const apart = difference(a, b);
  if (drive.kind === 'transient') return peak(apart);
  if (drive.wanted === 'harmonics') return peak(apart.subarray(0, PER_HARMONIC * (drive.harmonics + 1)));
  let sum = 0;
  for (let k = 0; k < apart.length; k += 2) {
    const weight = drive.wanted === 'slope' ? 1 + k / (10 * PER_HARMONIC) : 1;
    sum += weight * Math.sqrt(apart[k] ** 2 + apart[k + 1] ** 2);
  }
  return sum;
}

/** Halving the steps of a method of order 4 or 5 leaves at most this share of the difference that it makes. */
const LEFT_BY_HALVING = 0.1;

/**
 * The error of `fine`, which took twice the steps of `coarse`. Much of their difference may be only harmonics that
 * `coarse` cannot hold. So they are also compared at their common times, with the fall of the spectrum as the rest.
 */
export function stepError(drive: PeriodicDrive, coarse: Float64Array, fine: Float64Array): number {
  const plain = LEFT_BY_HALVING * distance(drive, coarse, fine);
  const half = coarse.length;
  if (half < 8 * PER_HARMONIC || fine.length !== 2 * half) return plain;
  const folded = fine.slice(0, half);
  for (let k = PER_HARMONIC; k < half; k++) folded[k] += (k % 2 ? -1 : 1) * fine[2 * half - k + 2 * (k % PER_HARMONIC)];
  const whole = { ...drive, harmonics: Infinity };
  const [lower, upper] = [half, 1.5 * half].map((start) =>
    distance(whole, fine.slice().fill(0, start, start + half / 2), fine),
  );
  return Math.min(plain, LEFT_BY_HALVING * distance(whole, coarse, folded) + upper * Math.min(1, upper / lower || 0));
}

/** m_z as a function of the phase ωt. */
export class Cycle {
  /** c_n, as (re, im) pairs. */
  readonly harmonics: Float64Array;

  constructor(response: Float64Array) {
    this.harmonics = response.filter((_, k) => k % PER_HARMONIC >= 4);
  }

  /** With `order` 1, the derivative by the phase. */
  at(phase: number, order: 0 | 1 = 0): number {
    const { harmonics } = this;
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    let [re, im] = [0, 0];
    for (let n = harmonics.length / 2 - 1; n >= 0; n--) {
      const weight = order ? n : 1;
      const turned = re * cos - im * sin + weight * harmonics[2 * n];
      im = re * sin + im * cos + weight * harmonics[2 * n + 1];
      re = turned;
    }
    return order ? -im : re;
  }

  /** The same at even steps from 0, close enough to show every feature. */
  scan(order: 0 | 1): Float64Array {
    const { harmonics } = this;
    const data = new Float64Array(2 * fftLength(Math.max(128, 2 * harmonics.length)));
    data.set(harmonics.map((part, k) => (order ? part * (k >> 1) : part)));
    fft(data, 1);
    return data.filter((_, k) => k % 2 === order).map((value) => (order ? -value : value));
  }
}

/** The point between two phases at which a function changes its sign. */
export function crossing(of: (phase: number) => number, negative: number, positive: number): number {
  for (let halving = 0; halving < 44; halving++) {
    const middle = (negative + positive) / 2;
    if (of(middle) < 0) negative = middle;
    else positive = middle;
  }
  return (negative + positive) / 2;
}

/**
 * A harmonic band from its thermal correlation function. With Z = diag(z), z″ = exp(−ω″/kT + iω″t) and z′ = exp(−iω′t),
 * Σ I(n)²·zⁿ = I(0)²·det(1 − ZRZR)^−½·exp(rᵀ(1 − ZR)⁻¹Z·r).
 */
import { defineKernel, type TaskContext } from '@spindrift/core';
import { largest, fft, fftLength, sixPointWeights, type Widths } from '@spindrift/numerics';
import { stepOf } from '../lines/sticks.js';
import type { Vibronic } from './walk.js';

export interface Harmonic extends Vibronic {
  /** The lower modes, and then the upper ones. */
  readonly frequencies: Float64Array;
}

const MOST_BINS = 2 ** 22;
const MOST_TIMES = 2 ** 18;
const COLD = 1e-14;
/** The correlation function is followed until the line shape has damped it by so many powers of e. */
const DAMPING = 22;

/**
 * Eliminates the complex symmetric 1 − sign·WRW with W = Z^½, bordered by W·r. Its real part is positive, and so is that of
 * each pivot: their logarithms add up on the right branch. It gives log det, and the quadratic form of the inverse.
 */
function eliminate(
  { r, R }: Harmonic['recursion'],
  modes: readonly number[],
  w: readonly (readonly number[])[],
  sign: number,
): number[] {
  const n = modes.length;
  const width = n + 1;
  const [re, im] = [new Float64Array(width * width), new Float64Array(width * width)];
  for (let i = 0; i < n; i++) {
    const [a, b] = w[i];
    for (let j = i; j < n; j++) {
      const own = -sign * R[modes[i] * r.length + modes[j]];
      re[i * width + j] = own * (a * w[j][0] - b * w[j][1]) + Number(i === j);
      im[i * width + j] = own * (a * w[j][1] + b * w[j][0]);
    }
    [re[i * width + n], im[i * width + n]] = [a * r[modes[i]], b * r[modes[i]]];
  }
  let [size, angle] = [0, 0];
  for (let k = 0, row = 0; k < n; k++, row += width) {
    const [p, q] = [re[row + k], im[row + k]];
    const square = p * p + q * q;
    size += Math.log(square) / 2;
    angle += Math.atan2(q, p);
    for (let i = k + 1; i <= n; i++) {
      const a = (re[row + i] * p + im[row + i] * q) / square;
      const b = (im[row + i] * p - re[row + i] * q) / square;
      if (Math.abs(a) + Math.abs(b) < 1e-15) continue;
      for (let j = i, to = i * width; j <= n; j++) {
        re[to + j] -= a * re[row + j] - b * im[row + j];
        im[to + j] -= a * im[row + j] + b * re[row + j];
      }
    }
  }
  return [size, angle, -re[width * width - 1], -im[width * width - 1]];
}

/** The logarithm of ⟨exp(−i(E′ − E″)t)⟩, without the origin. */
function logCorrelation({ recursion, factors, frequencies }: Harmonic, time: number): [number, number] {
  const d = factors.length;
  const modes = [...frequencies.keys()].filter((mode) => mode >= d || factors[mode] > COLD);
  const w = modes.map((mode) => {
    const [size, phase] =
      mode < d ? [Math.sqrt(factors[mode]), (frequencies[mode] * time) / 2] : [1, (-frequencies[mode] * time) / 2];
    return [size * Math.cos(phase), size * Math.sin(phase)];
  });
  const [minus, plus] = [1, -1].map((sign) => eliminate(recursion, modes, w, sign));
  const first = factors.reduce((sum, own) => sum + Math.log1p(-own), 2 * recursion.logFirst);
  return [first - (minus[0] + plus[0]) / 2 + minus[2], -(minus[1] + plus[1]) / 2 + minus[3]];
}

export const correlations = defineKernel({
  cpu: ({ band, times }: { band: Harmonic; times: readonly number[] }) =>
    times.map((time) => logCorrelation(band, time)),
});

/** `axis` counts from the 0-0 line. Nothing comes back for lines so narrow that a list serves better. */
export async function harmonicSpectrum(
  band: Harmonic,
  axis: Float64Array,
  widths: Widths,
  context: Pick<TaskContext, 'map'>,
): Promise<Float64Array | undefined> {
  const highest = Math.max(...band.frequencies);
  const [[start], [size, angle]] = [0, 1e-3 / highest].map((time) => logCorrelation(band, time));
  const [mean, spread] = [-1e3 * highest * angle, 1e3 * highest * Math.sqrt(Math.max(0, 2 * (start - size)))];
  const [sigma, half] = [widths.gaussian / Math.sqrt(8 * Math.LN2), widths.lorentzian / 2];
  const farthest = largest(axis.map((x) => x - mean));
  const reach = 10 * (spread + sigma) + 6 * highest;
  const step = stepOf(widths);
  const length = fftLength(Math.max((half > 0 ? 2 : 1) * (farthest + reach), 2 * reach, 100 * half) / step);
  const period = length * step;
  const interval = (2 * Math.PI) / period;
  const count = Math.min(
    length / 2,
    Math.ceil((2 * DAMPING) / (half + Math.hypot(half, sigma * Math.sqrt(2 * DAMPING))) / interval),
  );
  if (!(length <= MOST_BINS && count <= MOST_TIMES)) return undefined;

  const perUnit = Math.ceil(3e7 / (band.frequencies.length + 8) ** 3);
  const units = Array.from({ length: Math.ceil(count / perUnit) }, (_, unit) => ({
    band,
    times: Array.from(
      { length: Math.min(perUnit, count - unit * perUnit) },
      (__, i) => (unit * perUnit + i) * interval,
    ),
  }));
  const grid = new Float64Array(2 * length);
  for (const [k, [log, phase]] of (await context.map(correlations, units)).flat().entries()) {
    const time = k * interval;
    const height = ((k === 0 ? 1 : 2) * Math.exp(log - half * time - (sigma * time) ** 2 / 2)) / period;
    [grid[2 * k], grid[2 * k + 1]] = [height * Math.cos(phase + mean * time), height * Math.sin(phase + mean * time)];
  }
  fft(grid, 1);
  const weights = new Float64Array(6);
  // The transform is periodic, so the Lorentzian wings of the band's images are taken off again.
  const images = (x: number): number => {
    let sum = 2 / (period ** 2 * 40.5);
    for (let m = -40; m <= 40; m++)
      if (m !== 0)
        sum += (1 + (3 * (spread ** 2 + sigma ** 2) - half ** 2) / (x + m * period) ** 2) / (x + m * period) ** 2;
    return (Math.exp(start) * half * sum) / Math.PI;
  };
  return axis.map((x) => {
    const place = (x - mean) / step;
    const bin = Math.floor(place);
    sixPointWeights(place - bin, weights);
    return weights.reduce(
      (sum, weight, k) => sum + weight * grid[2 * ((bin - 2 + k + 2 * length) % length)],
      half > 0 ? -images(x - mean) : 0,
    );
  });
}

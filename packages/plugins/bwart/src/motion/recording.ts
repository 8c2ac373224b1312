/** Correlation functions of the frames of a file, over all time origins. Runs are never joined. */
import { JobError } from '@spindrift/core';
import type { Run } from '@spindrift/epr';
import { fft, fftLength } from '@spindrift/numerics';
import { signalsAt, signalsOf, type Channel } from '../tensors.js';
import { writtenTime } from '../words.js';
import type { Correlation } from './correlation.js';

/** One array of frames for each signal. */
export type Stretch = readonly Float64Array[];

const MOST_BLOCKS = 10;

export function stretchOf({ frames }: Run, channels: readonly Channel[]): Stretch {
  const stretch = signalsOf(channels).map(() => new Float64Array(frames.length / 9));
  for (let i = 0; 9 * i < frames.length; i++)
    signalsAt(channels, [...frames.subarray(9 * i, 9 * i + 9)]).forEach((value, p) => (stretch[p][i] = value));
  return stretch;
}

const framesOf = (stretches: readonly Stretch[]): number => stretches.reduce((all, [first]) => all + first.length, 0);
const longestOf = (stretches: readonly Stretch[]): number => Math.max(...stretches.map(([first]) => first.length));

export function meanOf(stretches: readonly Stretch[]): number[] {
  const sumOf = (p: number): number =>
    stretches.reduce((all, stretch) => stretch[p].reduce((sum, f) => sum + f, all), 0);
  return stretches[0].map((_, p) => sumOf(p) / framesOf(stretches));
}

/** For each group of pairs (p, q), the sum of their (C_pq + C_qp)/2 at lags 0 to `lags`. */
function correlate(
  stretches: readonly Stretch[],
  groups: readonly (readonly number[][])[],
  lags: number,
): Float64Array[] {
  const mean = meanOf(stretches);
  const sums = groups.map(() => new Float64Array(lags + 1));
  const pairs = new Float64Array(lags + 1);
  for (const stretch of stretches) {
    const frames = stretch[0].length;
    const [length, last] = [fftLength(frames + lags), Math.min(lags, frames - 1)];
    const spectra = stretch.map((signal, p) => {
      const data = new Float64Array(2 * length);
      for (let i = 0; i < frames; i++) data[2 * i] = signal[i] - mean[p];
      fft(data, -1);
      return data;
    });
    const power = new Float64Array(2 * length);
    groups.forEach((group, k) => {
      power.fill(0);
      for (const [a, b] of group.map((pair) => pair.map((p) => spectra[p])))
        for (let at = 0; at < power.length; at += 2) power[at] += a[at] * b[at] + a[at + 1] * b[at + 1];
      fft(power, 1);
      for (let lag = 0; lag <= last; lag++) sums[k][lag] += power[2 * lag] / length;
    });
    for (let lag = 0; lag <= last; lag++) pairs[lag] += frames - lag;
  }
  return sums.map((sum) => sum.map((value, lag) => value / pairs[lag]));
}

/** The last lag: the one asked for, or where the summed autocorrelation sinks into its noise (Bartlett 1946). */
export function lagsOf(
  stretches: readonly Stretch[],
  interval: number,
  maxLag: number | undefined,
  warn: (message: string) => void,
): number {
  const frames = longestOf(stretches);
  if (maxLag !== undefined) {
    if (maxLag > (frames * interval) / 2)
      throw new JobError(
        ['options', 'maxLag'],
        `cannot exceed half the run, which is ${writtenTime((frames * interval) / 2)}`,
      );
    return Math.min(frames - 1, Math.max(1, Math.round(maxLag / interval)));
  }
  const most = Math.min(frames - 1, Math.max(1, Math.floor(frames / 10)));
  const [trace] = correlate(stretches, [stretches[0].map((_, p) => [p, p])], most);
  if (trace[0] < 1e-20) return Math.min(1, most);
  for (let lag = 1, squares = 1; lag <= most; lag++) {
    if (trace[lag] / trace[0] < Math.sqrt(squares / framesOf(stretches))) {
      if (lag === 1)
        warn(
          'the motion has lost its memory from one frame to the next, so the rates depend on the spacing of the frames; save them more often',
        );
      return lag;
    }
    squares += 2 * (trace[lag] / trace[0]) ** 2;
  }
  warn(
    `the run is too short for its correlation functions, which are cut off at a tenth of it, ${writtenTime(most * interval)}`,
  );
  return most;
}

export function recordedCorrelation(stretches: readonly Stretch[], interval: number, lags: number): Correlation {
  const size = stretches[0].length;
  const pairs = stretches[0].flatMap((_, p) => Array.from({ length: p + 1 }, (_, q) => [p, q]));
  const values = new Float64Array((lags + 1) * size * size);
  let [variance, area] = [0, 0];
  correlate(
    stretches,
    pairs.map((pair) => [pair]),
    lags,
  ).forEach((curve, k) => {
    const [p, q] = pairs[k];
    curve.forEach((value, lag) => (values[(lag * size + p) * size + q] = values[(lag * size + q) * size + p] = value));
    if (p !== q) return;
    variance += curve[0];
    area += interval * curve.reduce((sum, value) => sum + value, -curve[0] / 2);
  });
  const slowest = area > 0 && variance > 1e-20 ? variance / area : Infinity;
  return {
    kind: 'table',
    interval,
    values,
    mean: meanOf(stretches),
    covariance: values.slice(0, size * size),
    slowest,
  };
}

/** Equal blocks, each of at least twice the lags where the runs allow two such. */
export function blocksOf(stretches: readonly Stretch[], lags: number): Stretch[] {
  const frames = Math.max(
    1,
    Math.floor(Math.min(longestOf(stretches) / 2, Math.max(2 * lags, framesOf(stretches) / MOST_BLOCKS))),
  );
  return stretches.flatMap((stretch) =>
    Array.from({ length: Math.floor(stretch[0].length / frames) }, (_, i) =>
      stretch.map((signal) => signal.subarray(i * frames, (i + 1) * frames)),
    ),
  );
}

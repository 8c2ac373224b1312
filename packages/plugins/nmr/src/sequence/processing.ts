/** FT[s](f) = exp(i·phase)·Δt·Σ w_n·s_n·exp(−2πi·f·t_n), with the first point halved. */
import { address, chirpZ, fftLength, lazyKernels, withWorkspace } from '@spindrift/numerics';
import { bytes, type Exports } from '../generated/planes.js';
import { kernels } from '../propagation/memory.js';
import { shiftOf, type Channel } from '../system/sample.js';
import { rowsPerTime, type Mode } from './rows.js';

const planes = lazyKernels<Exports>(bytes);

/** Frequencies are in Hz. */
export interface Dimension {
  readonly isotope: number;
  readonly channel: Channel;
  readonly points: number;
  readonly width: number;
  readonly size: number;
  readonly lineBroadening: number;
  readonly window: 'none' | 'cosine-squared';
  readonly phase0: number;
  readonly phase1: number;
}

export function axesOf({ size, width, points, channel }: Dimension): {
  time: Float64Array;
  frequency: Float64Array;
  shift: Float64Array;
} {
  const frequency = new Float64Array(size).map((_, j) => ((j - size / 2) * width) / size);
  return {
    time: new Float64Array(points).map((_, n) => n / width),
    frequency,
    shift: frequency.map((f) => shiftOf(channel, f)),
  };
}

export function partOf(pairs: Float64Array, part: 0 | 1): Float64Array {
  const values = new Float64Array(pairs.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = pairs[2 * i + part];
  return values;
}

/** Signals in kernel memory. Strides count bytes. */
interface Signals {
  readonly at: number;
  readonly pointStride: number;
  readonly signalStride: number;
}

const FORMS = ['complex', 'real', 'magnitude'] as const;
const SIGNALS_AT_ONCE = 8;

/** With `isTppi` the times are twice as dense, and twice the transform is taken at f + width/2. */
function transform(
  dimension: Dimension,
  from: Signals,
  to: Signals,
  count: number,
  form: (typeof FORMS)[number],
  isTppi = false,
): void {
  const { points, width, size, lineBroadening, window, phase0, phase1 } = dimension;
  const [period, dwell] = isTppi ? [2 * size, 0.5 / width] : [size, 1 / width];
  const isFast = period === fftLength(period) && period >= points;
  const chirp = isFast ? undefined : chirpZ(new Float64Array(points).fill(1), 0, (-2 * Math.PI) / period, size);
  withWorkspace((workspace) => {
    const [weights, phases, twiddles, places] = [
      workspace.float64(points),
      workspace.float64(2 * size),
      workspace.float64(isFast ? 2 * period : 0),
      workspace.int32(size),
    ];
    for (let n = 0; n < points; n++) {
      const taper = window === 'none' ? 1 : Math.cos((Math.PI * n) / (2 * points)) ** 2;
      // The axis starts at −width/2, which alternates the signs.
      weights[n] =
        (taper / width) *
        Math.exp(-Math.PI * lineBroadening * n * dwell) *
        (n === 0 ? 0.5 : isTppi || n % 2 === 0 ? 1 : -1);
    }
    for (let j = 0; j < size; j++) {
      phases[2 * j] = Math.cos(phase0 + phase1 * (j / size - 0.5));
      phases[2 * j + 1] = Math.sin(phase0 + phase1 * (j / size - 0.5));
      places[j] = isFast ? (places[j >> 1] >> 1) + (j & 1) * (period / 2) : j;
    }
    for (let k = 0; 2 * k < twiddles.length; k++) {
      twiddles[2 * k] = Math.cos((2 * Math.PI * k) / period);
      twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / period);
    }
    const most = chirp ? 1 : Math.min(count, SIGNALS_AT_ONCE);
    const data = workspace.float64(2 * Math.max(period, points) * most);
    for (let first = 0; first < count; first += most) {
      const columns = Math.min(most, count - first);
      kernels().clear(address(data), period * columns);
      planes().weigh(
        address(data),
        columns,
        from.at + first * from.signalStride,
        points,
        from.pointStride,
        from.signalStride,
        address(weights),
      );
      if (chirp) data.set(chirp(data.subarray(0, 2 * points)));
      else planes().transform(address(data), period, columns, address(twiddles));
      planes().place(
        to.at + first * to.signalStride,
        to.pointStride,
        to.signalStride,
        address(data),
        columns,
        address(places),
        address(phases),
        size,
        FORMS.indexOf(form),
      );
    }
  });
}

/** (re, im) pairs */
export function spectrumOf(fid: Float64Array, dimension: Dimension): Float64Array {
  return withWorkspace((workspace) => {
    const [from, to] = [workspace.float64(fid), workspace.float64(2 * dimension.size)];
    const signals = (array: Float64Array): Signals => ({ at: address(array), pointStride: 16, signalStride: 0 });
    transform(dimension, signals(from), signals(to), 1, 'complex');
    return to.slice();
  });
}

/** From the echo and the antiecho to s_c = s_1 + s_0 and s_s = −i·(s_1 − s_0). */
function recombine(rows: number, points: number, count: number): void {
  const { addTimes, scale } = kernels();
  for (let n = 0; n < count; n++) {
    const [echo, antiecho] = [rows + 32 * n * points, rows + 16 * (2 * n + 1) * points];
    addTimes(echo, antiecho, points, 1, 0);
    scale(antiecho, 1, points, 0, -2);
    addTimes(antiecho, echo, points, 0, 1);
  }
}

/** [frequency1, frequency2] */
export function planeOf(fid: Float64Array, indirect: Dimension, direct: Dimension, mode: Mode): Float64Array {
  return withWorkspace((workspace) => {
    const [{ points, size }, count, perTime] = [direct, indirect.points, rowsPerTime(mode)];
    const [rows, mixed] = [address(workspace.float64(fid)), workspace.reserve(16 * count * size)];
    if (mode === 'echo-antiecho') recombine(rows, points, count);
    if (mode === 'tppi') kernels().clear(mixed, count * size);
    // The second row of a pair gives the imaginary part.
    for (let row = 0; row < perTime; row++) {
      const from = { at: rows + 16 * row * points, pointStride: 16, signalStride: 16 * perTime * points };
      transform(
        direct,
        from,
        { at: mixed + 8 * row, pointStride: 16, signalStride: 16 * size },
        count,
        mode === 'magnitude' ? 'complex' : 'real',
      );
    }
    const spectrum = workspace.float64((indirect.size + 1) * size);
    const from = { at: mixed, pointStride: 16 * size, signalStride: 16 };
    if (mode !== 'magnitude') {
      transform(
        indirect,
        from,
        { at: address(spectrum), pointStride: 8 * size, signalStride: 8 },
        size,
        'real',
        mode === 'tppi',
      );
      return spectrum.slice(0, -size);
    }
    // At −f the rows run backwards, and +width/2 is the same as −width/2.
    transform(
      indirect,
      from,
      { at: address(spectrum) + 8 * indirect.size * size, pointStride: -8 * size, signalStride: 8 },
      size,
      'magnitude',
    );
    return spectrum.copyWithin(0, -size).slice(0, -size);
  });
}

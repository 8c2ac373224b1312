/**
 * The discrete-time strong-collision model of Allodi and De Renzi (2014). With q = e^(−ντ), λ = 1 − q and
 * F = Σ_{n≥1} qⁿ⁻¹ G0_n zⁿ, their Ĝ = qĤ/(1 − λĤ) is (1 − λF)⁻¹ (1 + qF), which cancels nothing when q is small.
 */
import { fft, fftLength, withWorkspace, type Workspace } from '@spindrift/numerics';

/** The longest grid that fits in memory, by the size of the matrix. */
export function mostSteps(size: number): number {
  return size === 1 ? 2 ** 21 - 8 : 2 ** 19 - 8;
}

export interface Collisions {
  /** ντ */
  readonly hops: number;
  /** Every so manyth value of a channel is used. */
  readonly stride: number;
  /** Pads twice as much, for an error of 1e-12 in place of 1e-9. */
  readonly isFine?: boolean;
}

/** Transforms of series that are damped by e^(−αn), so that what wraps around is e^(−αM) at the padded length M. */
function transformsOf(values: number, { hops, stride, isFine }: Collisions, workspace: Workspace) {
  const count = (values - 1) / stride + 1;
  const length = fftLength((isFine ? 4 : 2) * count);
  const damping = Math.exp(-(isFine ? 30 : 22) / length);
  const survival = Math.exp(-hops);
  return {
    length,
    survival,
    chance: -Math.expm1(-hops),
    /** F of the channel plus `offset`. */
    forward(this: void, channel: Float64Array, offset: number): Float64Array {
      const data = workspace.float64(2 * length);
      for (let n = 1, weight = damping; n < count && weight > 1e-30; n++, weight *= damping * survival)
        data[2 * n] = weight * (channel[n * stride] + offset);
      fft(data, -1);
      return data;
    },
    /** Reads only the first half of the spectrum, since the series is real. */
    backward(this: void, data: Float64Array): Float64Array {
      data[0] /= 2;
      data[length] /= 2;
      fft(data.fill(0, length + 2), 1);
      const series = new Float64Array(count);
      const growth = 1 / damping;
      for (let n = 0, weight = 2 / length; n < count; n++, weight *= growth) series[n] = weight * data[2 * n];
      return series;
    },
  };
}

/** Gauss–Jordan on [A | B], complex. A = 1 − λF has a positive Hermitian part, and so needs no pivoting. */
function solveInPlace(rows: Float64Array, size: number): void {
  const width = 4 * size;
  for (let p = 0; p < size; p++) {
    const pivot = p * width;
    const norm = rows[pivot + 2 * p] ** 2 + rows[pivot + 2 * p + 1] ** 2;
    const re = rows[pivot + 2 * p] / norm;
    const im = -rows[pivot + 2 * p + 1] / norm;
    for (let j = 2 * p + 2; j < width; j += 2) {
      const x = rows[pivot + j] * re - rows[pivot + j + 1] * im;
      const y = rows[pivot + j] * im + rows[pivot + j + 1] * re;
      rows[pivot + j] = x;
      rows[pivot + j + 1] = y;
      for (let row = 0; row < rows.length; row += width) {
        if (row === pivot) continue;
        rows[row + j] -= rows[row + 2 * p] * x - rows[row + 2 * p + 1] * y;
        rows[row + j + 1] -= rows[row + 2 * p] * y + rows[row + 2 * p + 1] * x;
      }
    }
  }
}

/** The channels of G_n, from those of G0_n − 1. */
export function collide(deficit: readonly Float64Array[], collisions: Collisions): Float64Array[] {
  const size = Math.sqrt(deficit.length) | 0;
  return withWorkspace((workspace) => {
    const { length, survival, chance, forward, backward } = transformsOf(deficit[0].length, collisions, workspace);
    const spectra = deficit.map((channel, c) => forward(channel, Number(c % (size + 1) === 0)));
    if (size === 1) {
      const [f] = spectra;
      for (let k = 0; k <= length; k += 2) {
        const a = 1 + survival * f[k];
        const b = survival * f[k + 1];
        const c = 1 - chance * f[k];
        const d = -chance * f[k + 1];
        const scale = 1 / (c * c + d * d);
        f[k] = (a * c + b * d) * scale;
        f[k + 1] = (b * c - a * d) * scale;
      }
      return [backward(f)];
    }
    const rows = new Float64Array(4 * size * size);
    const places = spectra.map((_, c) => 2 * (c + size * Math.floor(c / size)));
    for (let k = 0; k <= length; k += 2) {
      for (let c = 0; c < spectra.length; c++) {
        const f = spectra[c];
        const at = places[c];
        const one = c % (size + 1) === 0 ? 1 : 0;
        rows[at] = one - chance * f[k];
        rows[at + 1] = -chance * f[k + 1];
        rows[at + 2 * size] = one + survival * f[k];
        rows[at + 2 * size + 1] = survival * f[k + 1];
      }
      solveInPlace(rows, size);
      for (let c = 0; c < spectra.length; c++) {
        spectra[c][k] = rows[places[c] + 2 * size];
        spectra[c][k + 1] = rows[places[c] + 2 * size + 1];
      }
    }
    return spectra.map(backward);
  });
}

/** The first-order change of a scalar G_n for a change of G0_n at fixed ν: δĜ = δF/(1 − λF)². */
export function collisionResponse(deficit: Float64Array, change: Float64Array, collisions: Collisions): Float64Array {
  return withWorkspace((workspace) => {
    const { length, chance, forward, backward } = transformsOf(deficit.length, collisions, workspace);
    const [f, moved] = [forward(deficit, 1), forward(change, 0)];
    for (let k = 0; k <= length; k += 2) {
      const [x, y] = [1 - chance * f[k], -chance * f[k + 1]];
      const [a, b, c, d] = [moved[k], moved[k + 1], x * x - y * y, 2 * x * y];
      const scale = 1 / (c * c + d * d);
      moved[k] = (a * c + b * d) * scale;
      moved[k + 1] = (b * c - a * d) * scale;
    }
    return backward(moved);
  });
}

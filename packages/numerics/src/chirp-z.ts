import { fft, fftLength } from './fft.js';
import { withWorkspace } from './memory.js';

/** exp(i·angle(j)) for each j below `length`, as (re, im) pairs. */
function phases(length: number, angle: (j: number) => number): Float64Array {
  const values = new Float64Array(2 * length);
  for (let j = 0; j < length; j++) {
    values[2 * j] = Math.cos(angle(j));
    values[2 * j + 1] = Math.sin(angle(j));
  }
  return values;
}

/** to = a·b, over the length of b. */
function multiply(to: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < b.length; i += 2) {
    const re = a[i] * b[i] - a[i + 1] * b[i + 1];
    to[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    to[i] = re;
  }
  return to;
}

/**
 * The transform X_k = Σ_j w_j·x_j·exp(ij(start + k·step)) for k below `points`, with real weights w, on (re, im) pairs.
 * Since jk = (j² + k² − (k − j)²)/2 it is a convolution (Bluestein 1970).
 */
export function chirpZ(
  weights: Float64Array,
  start: number,
  step: number,
  points: number,
): (values: Float64Array) => Float64Array {
  const length = fftLength(weights.length + points - 1);
  const before = phases(weights.length, (j) => j * (start + (j * step) / 2)).map((x, i) => x * weights[i >> 1]);
  const after = phases(points, (k) => (k * k * step) / 2).map((x) => x / length);
  const chirp = phases(length, (m) => (-((m < points ? m : length - m) ** 2) * step) / 2);
  fft(chirp, -1);
  return (values) =>
    withWorkspace((workspace) => {
      const padded = multiply(workspace.float64(2 * length), values, before);
      fft(padded, -1);
      fft(multiply(padded, padded, chirp), 1);
      return multiply(new Float64Array(2 * points), padded, after);
    });
}

import { added, scaled } from '../arrays.js';
import { exponential, identityLike, inverse, product } from './small-matrix.js';

/** Gregory's weights for the first points of ∫₀^∞ on an even grid; all later ones are 1. */
const WEIGHTS = ((order: number): Float64Array => {
  const gregory = [1];
  for (let n = 1; n <= order + 1; n++)
    gregory.push(gregory.reduce((sum, g, k) => sum - (g * (-1) ** (n - k)) / (n - k + 1), 0));
  const weights = new Float64Array(order + 1).fill(1);
  for (let k = 0; k <= order; k++)
    for (let j = 0, binomial = 1; j <= k; binomial *= (k - j) / ++j)
      weights[j] -= gregory[k + 1] * (-1) ** (k - j) * binomial;
  return weights;
})(11);

/** ∫₀^∞ D(t) e^(−Pt) dt for matrices D and P. The channels of D are `step` apart, and keep their last value. */
export function laplace(channels: readonly Float64Array[], step: number, rate: Float64Array): Float64Array {
  const size = Math.sqrt(rate.length) | 0;
  const last = channels[0].length - 1;
  const factor = exponential(rate, -step);
  const final = Float64Array.from(channels, (channel) => channel[last]);
  let sum = product(final, inverse(added(identityLike(rate), -1, factor)));
  let next: Float64Array = new Float64Array(rate.length);
  for (let n = last - 1; n >= 0; n--) {
    const weight = n < WEIGHTS.length ? WEIGHTS[n] : 1;
    for (let i = 0, c = 0; i < size; i++) {
      for (let j = 0; j < size; j++, c++) {
        let element = weight * channels[c][n];
        for (let k = 0; k < size; k++) element += sum[i * size + k] * factor[k * size + j];
        next[c] = element;
      }
    }
    const free = sum;
    sum = next;
    next = free;
  }
  return scaled(sum, step);
}

/** Transforms of real data, through a complex one of half the length. */
import { fft } from './fft.js';

const tables = new Map<number, Float64Array>();

/** Splits the transform of the even and odd samples as (re, im) into that of all samples, or joins it again. */
function untangle(data: Float64Array, sign: 1 | -1): void {
  const n = data.length;
  let table = tables.get(n);
  if (!table) {
    table = new Float64Array(n / 2 + 2);
    for (let at = 0; at < table.length; at += 2) {
      table[at] = Math.cos((Math.PI * at) / n);
      table[at + 1] = Math.sin((Math.PI * at) / n);
    }
    tables.set(n, table);
  }
  const scale = sign === 1 ? 1 : 0.5;
  for (let p = 2, q = n - 2; p <= q; p += 2, q -= 2) {
    const evenRe = scale * (data[p] + data[q]);
    const evenIm = scale * (data[p + 1] - data[q + 1]);
    const x = scale * (data[p] - data[q]);
    const y = scale * (data[p + 1] + data[q + 1]);
    const oddRe = -table[p + 1] * x - sign * table[p] * y;
    const oddIm = sign * table[p] * x - table[p + 1] * y;
    data[p] = evenRe + oddRe;
    data[p + 1] = evenIm + oddIm;
    data[q] = evenRe - oddRe;
    data[q + 1] = oddIm - evenIm;
  }
  [data[0], data[1]] = [data[0] + data[1], data[0] - data[1]];
}

/**
 * With sign −1, n real samples become X_k = Σ_j x_j exp(−2πi jk/n) for k < n/2 as (re, im), in place; X_{n/2} stands for
 * the imaginary part of X₀. Sign +1 takes that back to n times the samples. n is a power of two, and at least 2.
 */
export function realFft(data: Float64Array, sign: 1 | -1): void {
  if (sign === 1) untangle(data, sign);
  fft(data, sign);
  if (sign === -1) untangle(data, sign);
}

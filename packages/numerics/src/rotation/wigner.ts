import { logFactorial } from './clebsch-gordan.js';

/**
 * d^j_mk(β) = ⟨j m|exp(−iβJ_y)|j k⟩ for j = j₀, j₀ + 1, … up to `highest`, where j₀ = max(|m|, |k|),
 * by the three-term recurrence in j, which is stable upwards.
 */
export function wignerLadder(highest: number, m: number, k: number, beta: number): number[] {
  const lowest = Math.max(Math.abs(m), Math.abs(k));
  if (highest < lowest) return [];
  const [difference, sum] = [Math.abs(m - k), Math.abs(m + k)];
  const binomial = Math.exp((logFactorial(2 * lowest) - logFactorial(difference) - logFactorial(sum)) / 2);
  const sign = m > k && difference % 2 === 1 ? -1 : 1;
  const values = [sign * binomial * Math.sin(beta / 2) ** difference * Math.cos(beta / 2) ** sum];
  const cosine = Math.cos(beta);
  for (let j = lowest, i = 0, below = 0; j < highest; j++, i++) {
    const above = Math.sqrt(((j + 1) ** 2 - m * m) * ((j + 1) ** 2 - k * k)) / (j + 1);
    const middle = (2 * j + 1) * (cosine - (j === 0 ? 0 : (m * k) / (j * (j + 1))));
    values.push((middle * values[i] - (i === 0 ? 0 : below * values[i - 1])) / above);
    below = above;
  }
  return values;
}

/** d^j_mk(β), for whole or half-integer j. D^j_mk(α, β, γ) = exp(−imα) d^j_mk(β) exp(−ikγ). */
export function wignerSmallD(j: number, m: number, k: number, beta: number): number {
  return wignerLadder(j, m, k, beta).at(-1) ?? 0;
}

/** ⟨j, m + 1|J₊|j m⟩ */
export function raising(j: number, m: number): number {
  return Math.sqrt(Math.max(0, j * (j + 1) - m * (m + 1)));
}

/** Kubo–Toyabe functions for a Gaussian width Δ and a Lorentzian half-width Λ. */
import { evenTimes, type StaticFunction } from './static-function.js';

/** The time at which exp(−Δ²t²/2 − Λt) is e⁻⁴⁰. */
function settlingTime(delta: number, lambda: number): number {
  return 80 / (lambda + Math.sqrt(lambda ** 2 + 80 * delta ** 2));
}

/** The outer nodes of three-point Gauss–Legendre quadrature, in panels from its centre. */
const NODE = Math.sqrt(0.15);
const PANEL_RADIANS = 0.4;

/**
 * In a longitudinal field, ω = γB. The formulas of Hayano et al. (1979) and Uemura et al. (1985) divide by ω³, so this
 * integrates G0′ = 2 exp(−Δ²t²/2 − Λt) [−u j0(x) + (t u² + Λ) j1(x)/x], with x = ωt and u = Δ²t + Λ.
 */
export function longitudinalKuboToyabe(delta: number, lambda: number, omega: number): StaticFunction {
  const variance = delta * delta;
  const bandwidth = delta + lambda > 0 ? omega + 2.5 * delta + 2 * lambda : 0;
  const settled = settlingTime(delta, lambda);
  const slope = (t: number): number => {
    const x = omega * t;
    const s = x * x;
    const u = variance * t + lambda;
    const j0 = x === 0 ? 1 : Math.sin(x) / x;
    const j1OverX =
      x < 0.2 ? 1 / 3 - s * (1 / 30 - s * (1 / 840 - s * (1 / 45360 - s / 3991680))) : (j0 - Math.cos(x)) / s;
    return 2 * Math.exp(-t * (0.5 * variance * t + lambda)) * ((t * u * u + lambda) * j1OverX - u * j0);
  };
  /** G0 − 1 at times that ascend. */
  const integrated = (times: Float64Array): Float64Array => {
    const values = new Float64Array(times.length);
    for (let i = 0, from = 0, sum = 0; i < times.length; i++) {
      const to = Math.min(times[i], settled);
      const panels = Math.ceil(((to - from) * bandwidth) / PANEL_RADIANS);
      const width = (to - from) / panels;
      for (let k = 0; k < panels; k++) {
        const t = from + (k + 0.5) * width;
        sum += (width * (8 * slope(t) + 5 * (slope(t - NODE * width) + slope(t + NODE * width)))) / 18;
      }
      values[i] = sum;
      from = to;
    }
    return values;
  };
  return {
    size: 1,
    bandwidth,
    horizon: Infinity,
    settled,
    cost: 1,
    deficit: (step, count) => [integrated(evenTimes(step, count))],
    at(times) {
      const order = Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
      const values = new Float64Array(times.length);
      integrated(times.map((_, k) => times[order[k]])).forEach((value, k) => (values[order[k]] = 1 + value));
      return values;
    },
  };
}

/** The envelope exp(−Δ²t²/2 − Λt) in a strong transverse field. Hopping commutes with the precession. */
export function transverseKuboToyabe(delta: number, lambda: number): StaticFunction {
  const exponent = (t: number): number => -t * (0.5 * delta * delta * t + lambda);
  return {
    size: 1,
    bandwidth: 2.5 * delta + 2 * lambda,
    horizon: Infinity,
    settled: settlingTime(delta, lambda),
    cost: 0,
    deficit: (step, count) => [evenTimes(step, count).map((t) => Math.expm1(exponent(t)))],
    at: (times) => times.map((t) => Math.exp(exponent(t))),
  };
}

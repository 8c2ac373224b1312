/** Functions of an orientation Ω = (α, β, γ), as sums of Wigner functions. */
import { raising } from './wigner.js';

/** (re + i·im)·D^L_MK(Ω) */
export interface WignerTerm {
  readonly L: number;
  readonly M: number;
  readonly K: number;
  readonly re: number;
  readonly im: number;
}

export type WignerSeries = readonly WignerTerm[];

/** Adds like terms, and drops real and imaginary parts below `relative` times the largest. */
export function collectTerms(series: WignerSeries, relative = 1e-14): WignerTerm[] {
  const sums = new Map<number, { L: number; M: number; K: number; re: number; im: number }>();
  for (const { L, M, K, re, im } of series) {
    const key = (L * 1024 + M + 512) * 1024 + K + 512;
    const sum = sums.get(key);
    if (!sum) sums.set(key, { L, M, K, re, im });
    else {
      sum.re += re;
      sum.im += im;
    }
  }
  const threshold = relative * series.reduce((most, { re, im }) => Math.max(most, Math.abs(re), Math.abs(im)), 0);
  const terms = [...sums.values()];
  for (const term of terms) {
    if (Math.abs(term.re) <= threshold) term.re = 0;
    if (Math.abs(term.im) <= threshold) term.im = 0;
  }
  return terms.filter(({ re, im }) => re !== 0 || im !== 0);
}

/** The derivative for rotation about body axis 0, 1 or 2: ∂_i D^L = D^L·(−iJ_i). */
export function bodyDerivative(series: WignerSeries, axis: number): WignerTerm[] {
  const terms = series.flatMap(({ L, M, K, re, im }): WignerTerm[] => {
    if (axis === 2) return [{ L, M, K, re: K * im, im: -K * re }];
    return [1, -1].map((step) => {
      const half = raising(L, step * K) / 2;
      return axis === 0
        ? { L, M, K: K + step, re: half * im, im: -half * re }
        : { L, M, K: K + step, re: -step * half * re, im: -step * half * im };
    });
  });
  return collectTerms(terms);
}

/**
 * Wigner functions combined over ±K, with s = (−1)^(L+K):
 *
 *     even: (D^L_MK + s·D^L_M,−K)/√2        odd: i·(D^L_MK − s·D^L_M,−K)/√2
 *
 * At K = 0 there is only D^L_M0 for even L, and i·D^L_M0 for odd L. These are unchanged by conjugation followed by a half
 * turn about y, as is a Hamiltonian that is even in time. So its matrix is real (Lehner and Stoll 2020, Eq. 38).
 */
import type { WignerSeries } from '@spindrift/numerics';

/** L, K ≥ 0 and the parity in one number, which ascends with L. */
export type BodyFunction = number;

export const bodyFunction = (L: number, K: number, odd: number): BodyFunction => (L << 12) | (K << 1) | odd;
export const rankOf = (f: BodyFunction): number => f >> 12;
export const projectionOf = (f: BodyFunction): number => (f >> 1) & 2047;
export const parityOf = (f: BodyFunction): number => f & 1;
export const CONSTANT = bodyFunction(0, 0, 0);

export function exists(L: number, K: number, odd: number): boolean {
  return K <= L && (K > 0 || L % 2 === odd);
}

/** The weight of D^L_MK in the function, for K of either sign, without the factor i of an odd one. */
export function weightOf(f: BodyFunction, K: number): number {
  if (K === 0) return 1;
  return K > 0 || (rankOf(f) + projectionOf(f) + parityOf(f)) % 2 === 0 ? Math.SQRT1_2 : -Math.SQRT1_2;
}

/** (re + i·im) times a body function with a given M. */
export interface BodyTerm {
  readonly f: BodyFunction;
  readonly M: number;
  readonly re: number;
  readonly im: number;
}

/** The series of Ω ↦ g(Rz(azimuth)·Ω) in body functions. */
export function bodySeries(series: WignerSeries, azimuth = 0): BodyTerm[] {
  const sums = new Map<number, { f: BodyFunction; M: number; re: number; im: number }>();
  let noise = 0;
  for (const term of series) {
    const { L, M, K } = term;
    const [cosine, sine] = [Math.cos(M * azimuth), Math.sin(M * azimuth)];
    const [re, im] = [term.re * cosine + term.im * sine, term.im * cosine - term.re * sine];
    noise = Math.max(noise, 1e-11 * Math.abs(re), 1e-11 * Math.abs(im));
    for (let odd = 0; odd < 2; odd++) {
      if (!exists(L, Math.abs(K), odd)) continue;
      const f = bodyFunction(L, Math.abs(K), odd);
      let sum = sums.get(1024 * f + M);
      if (!sum) sums.set(1024 * f + M, (sum = { f, M, re: 0, im: 0 }));
      sum.re += weightOf(f, K) * (odd ? im : re);
      sum.im += weightOf(f, K) * (odd ? -re : im);
    }
  }
  return [...sums.values()].filter((sum) => {
    if (Math.abs(sum.re) <= noise) sum.re = 0;
    if (Math.abs(sum.im) <= noise) sum.im = 0;
    return sum.re !== 0 || sum.im !== 0;
  });
}

/** Potential surfaces, in hartree, of the three distances in bohr. */
import { below, JobError, unitScale } from '@spindrift/core';
import type { SurfaceFunction, SurfaceKeys } from '../schema.js';
import { HARTREE, WAVENUMBER } from '../units.js';

export type Surface = (r12: number, r13: number, r23: number) => number;

/** The straight line from the minimum is searched at so many points for a ridge. */
const RIDGE_POINTS = 16;
const CAP = 200_000 * WAVENUMBER;

/** Σ c·aⁱ·bʲ·third[k], where `fillThird` sets the factors of k. */
function polynomial(terms: SurfaceKeys['terms'], scale: number) {
  const [is, js, ks] = [0, 1, 2].map((n) => Int32Array.from(terms, (term) => term[n]));
  const factors = Float64Array.from(terms, (term) => scale * term[3]);
  const [first, second, third] = [is, js, ks].map((own) => new Float64Array(Math.max(1, ...own) + 1).fill(1));
  return (a: number, b: number, c: number, kind: 'power' | 'chebyshev'): number => {
    for (let n = 1; n < first.length; n++) first[n] = first[n - 1] * a;
    for (let n = 1; n < second.length; n++) second[n] = second[n - 1] * b;
    for (let n = 1; n < third.length; n++)
      third[n] = kind === 'power' || n === 1 ? third[n - 1] * c : 2 * c * third[n - 1] - third[n - 2];
    let sum = 0;
    for (let n = 0; n < factors.length; n++) sum += factors[n] * first[is[n]] * second[js[n]] * third[ks[n]];
    return sum;
  };
}

export function surfaceOf(keys: SurfaceKeys | SurfaceFunction): Surface {
  if (typeof keys === 'function') {
    return (r12, r13, r23) => {
      const value = keys(r12, r13, r23);
      if (typeof value !== 'number' || Number.isNaN(value))
        throw new JobError(['system', 'rotor', 'surface'], `gives no number at ${r12}, ${r13} and ${r23} bohr`);
      return Math.min(CAP, value * WAVENUMBER) / HARTREE;
    };
  }
  const sum = polynomial(keys.terms, below(['unit'], () => unitScale(keys.unit, 'energy')) / HARTREE);
  const cap = keys.cap / HARTREE;
  if (keys.form === 'valence-polynomial') {
    const { re, a, thetaE } = keys;
    const morse = (r: number, bond: number): number => 1 - Math.exp(-(a[bond] ?? a[0]) * (r - (re[bond] ?? re[0])));
    return (r12, r13, r23) =>
      Math.min(
        cap,
        sum(
          morse(r12, 0),
          morse(r13, 1),
          (r12 ** 2 + r13 ** 2 - r23 ** 2) / (2 * r12 * r13) - Math.cos(thetaE),
          'power',
        ),
      );
  }
  const { re, beta, degenerate } = keys;
  const morse = (x: number): number => (1 - Math.exp((-beta * x) / re)) / beta;
  const plain = (x1: number, x2: number, x3: number): number => {
    const [y1, y2, y3] = [morse(x1), morse(x2), morse(x3)];
    const along = (degenerate === 'morse' ? 2 * y3 - y1 - y2 : 2 * x3 - x1 - x2) / Math.sqrt(6);
    const size = Math.sqrt(along ** 2 + (degenerate === 'morse' ? y2 - y1 : x2 - x1) ** 2 / 2);
    return sum((y1 + y2 + y3) / Math.sqrt(3), size, size > 0 ? along / size : 1, 'chebyshev');
  };
  // Such fits have holes far from the minimum, which are filled to the ridge before them.
  return (r12, r13, r23) => {
    let highest = -Infinity;
    for (let n = RIDGE_POINTS; n > 0 && highest < cap; n--) {
      const t = n / RIDGE_POINTS;
      highest = Math.max(highest, plain(t * (r12 - re), t * (r13 - re), t * (r23 - re)));
    }
    return Math.min(cap, highest);
  };
}

/** r₁₂, r₁₃ and θ near the minimum, where the form tells them. */
export function roughMinimum(keys: SurfaceKeys | SurfaceFunction): [number, number, number] | undefined {
  if (typeof keys === 'function') return undefined;
  return keys.form === 'x3-polynomial'
    ? [keys.re, keys.re, Math.PI / 3]
    : [keys.re[0], keys.re[1] ?? keys.re[0], keys.thetaE];
}

/** The ground term and multiplet of lⁿ by Hund's rules. */
import { stevensOperator } from '@spindrift/core';
import { clebschGordan } from '@spindrift/numerics';
import { racahElement } from './one-electron.js';
import { wybournePerStevens } from './wybourne.js';

export interface HundTerm {
  readonly S: number;
  readonly L: number;
  readonly J: number;
}

export function hundTerm(l: number, n: number): HundTerm {
  const half = 2 * l + 1;
  const S = Math.min(n, 2 * half - n) / 2;
  const L = ((n % half) * (half - (n % half))) / 2;
  return { S, L, J: n < half ? Math.abs(L - S) : L + S };
}

/** θₖ = λ(k,0)·⟨J J|Σᵢ Cᵏ₀(i)|J J⟩/⟨J J|Oₖ⁰|J J⟩ for k = 2, 4 and 6 (Stevens 1952); for the term, with L in place of J. */
export function stevensFactors(l: number, n: number, of: 'term' | 'multiplet'): number[] {
  const hund = hundTerm(l, n);
  const { L } = hund;
  const [S, J] = of === 'term' ? [0, L] : [hund.S, hund.J];
  return [2, 4, 6].map((k) => {
    if (k > 2 * Math.min(l, L, J)) return 0;
    let [stretched, share] = [0, 0];
    for (let m = l; m > l - (n % (2 * l + 1)); m--) stretched += racahElement(l, k, m, m);
    for (let M = -L; M <= L; M++) share += clebschGordan(L, M, S, J - M, J) ** 2 * clebschGordan(L, M, k, 0, L);
    const mean = (stretched * share) / clebschGordan(L, L, k, 0, L);
    return (wybournePerStevens({ k, q: 0 }) * mean) / stevensOperator(J, k, 0).data[0];
  });
}

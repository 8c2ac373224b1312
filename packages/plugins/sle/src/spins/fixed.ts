import type { Director } from '@spindrift/epr';
import { polar, times, wignerSmallD, type Complex } from '@spindrift/numerics';
import { CONSTANT, parityOf, projectionOf, rankOf, weightOf, type BodyFunction } from '../orientation/body-function.js';
import type { SpinModel } from './coherences.js';
import type { SpinTerm } from './expansion.js';

/** f_m at Ω = (0, −tilt, −azimuth), which turns the direction of the field onto z. */
function valueAt(f: BodyFunction, m: number, { tilt, azimuth }: Director): Complex {
  const K = projectionOf(f);
  const parts = (K === 0 ? [0] : [K, -K]).map((k) =>
    polar(weightOf(f, k) * wignerSmallD(rankOf(f), m, k, -tilt), k * azimuth),
  );
  const sum = parts.reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im }));
  return parityOf(f) ? times(sum, { re: 0, im: 1 }) : sum;
}

/** A block on a body that stands still: each site has one term, and no projection is conserved. */
export function heldAt(block: SpinModel, director: Director): SpinModel {
  const { M } = block;
  const summed = (terms: readonly SpinTerm[]): SpinTerm => {
    const sum = { f: CONSTANT, constant: terms[0].constant.slice(), perField: terms[0].perField.slice() };
    for (const term of terms.slice(1)) {
      const l = rankOf(term.f);
      const values = Array.from({ length: 2 * l + 1 }, (_, i) => valueAt(term.f, i - l, director));
      for (let a = 0, at = 0; a < M.length; a++) {
        for (let b = 0; b < M.length; b++, at += 2) {
          if (Math.abs(M[a] - M[b]) > l) continue;
          const { re, im } = values[M[a] - M[b] + l];
          for (const part of ['constant', 'perField'] as const) {
            sum[part][at] += re * term[part][at] - im * term[part][at + 1];
            if (a !== b) sum[part][at + 1] += re * term[part][at + 1] + im * term[part][at];
          }
        }
      }
    }
    return sum;
  };
  return { ...block, sites: block.sites.map((terms) => [summed(terms)]), M: M.map(() => 0) };
}

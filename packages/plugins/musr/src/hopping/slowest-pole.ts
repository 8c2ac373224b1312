/** After some tens of hops only the slowest pole of the Laplace transform is left, and G(t) = e^(S(t − t₁)) G(t₁). */
import { added, largest, scaled } from '../arrays.js';
import type { StaticFunction } from '../static/static-function.js';
import { laplace } from './laplace.js';
import { exponential, identityLike, inverse, product } from './small-matrix.js';

/**
 * Solves L(S) = ν ∫ G0(t) e^(−(ν + S)t) dt = 1, which is S = νK(S + ν). The step S → S + ν(L − 1) converges even if the
 * muon precesses faster than it hops.
 */
function poleNear(
  guess: Float64Array,
  deficit: readonly Float64Array[],
  step: number,
  hopRate: number,
): Float64Array | undefined {
  const one = identityLike(guess);
  for (let pole = guess, before = Infinity, i = 0; i < 200 && largest(pole) * step < 1; i++) {
    const rate = added(pole, hopRate, one);
    const excess = added(scaled(laplace(deficit, step, rate), hopRate), -1, product(pole, inverse(rate)));
    pole = added(pole, hopRate, excess);
    const change = largest(excess);
    if (change <= (1e-15 * largest(pole)) / hopRate || (change >= before && change < 1e-12)) return pole;
    before = change;
  }
  return undefined;
}

/** Continues the first channel of G, which is known at even steps up to t₁. Nothing if one pole does not explain its end. */
export function tailOf(
  known: readonly Float64Array[],
  step: number,
  staticFunction: StaticFunction,
  hopRate: number,
  tolerance: number,
): ((t: number) => number) | undefined {
  const last = known[0].length - 1;
  const earlier = (3 * last) / 4;
  if (largest(known.map((channel) => largest(channel.subarray(earlier)))) < tolerance / 30) return () => 0;

  const at = (n: number): Float64Array => Float64Array.from(known, (channel) => channel[n]);
  const slope = added(added(at(last - 4), -1, at(last)), 8, added(at(last - 1), -1, at(last - 3)));
  const guess = scaled(product(slope, inverse(at(last - 2))), 1 / (12 * step));
  const pole = poleNear(guess, staticFunction.deficit(step / 2, 2 * last + 1), step / 2, hopRate);
  if (!pole) return undefined;
  const end = at(last);
  const continued = (t: number): Float64Array => product(exponential(pole, t - last * step), end);
  if (!(largest(added(continued(earlier * step), -1, at(earlier))) <= tolerance)) return undefined;
  return known.length === 1 ? (t) => end[0] * Math.exp(pole[0] * (t - last * step)) : (t) => continued(t)[0];
}

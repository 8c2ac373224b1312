/** Total spin in a space of determinants. */
import { addMultiple } from '@spindrift/numerics';
import { binomial, ciSpace, signBelow, type CiSpace } from './strings.js';

const raised = ({ orbitals, alpha, beta }: CiSpace): CiSpace =>
  ciSpace(orbitals, alpha.electrons + 1, beta.electrons - 1);

/** Visits the elements ⟨to|a†_pα a_qβ|from⟩, with `from` in the given space. */
export function forEachFlip(
  space: CiSpace,
  p: number,
  q: number,
  visit: (to: number, from: number, sign: number) => void,
): void {
  const { alpha, beta } = space;
  const upper = raised(space);
  const moves: number[] = [];
  beta.masks.forEach((mask, j) => {
    if (mask & (1 << q)) moves.push(upper.beta.indexOf[mask ^ (1 << q)], j, signBelow(mask, q));
  });
  alpha.masks.forEach((mask, i) => {
    if (mask & (1 << p)) return;
    const sign = signBelow(mask, p) * (alpha.electrons % 2 ? -1 : 1);
    const [to, from] = [upper.alpha.indexOf[mask | (1 << p)] * upper.beta.count, i * beta.count];
    for (let k = 0; k < moves.length; k += 3) visit(to + moves[k], from + moves[k + 1], sign * moves[k + 2]);
  });
}

const raisings = new Map<string, Int32Array>();

/** S₊ from this space, as pairs of ±(to + 1) and from. */
function raising(space: CiSpace): Int32Array {
  const { orbitals: n, alpha, beta } = space;
  const key = `${n} ${alpha.electrons} ${beta.electrons}`;
  const earlier = raisings.get(key);
  if (earlier) return earlier;
  const entries = new Int32Array(2 * n * binomial(n - 1, alpha.electrons) * binomial(n - 1, beta.electrons - 1));
  let at = 0;
  for (let p = 0; p < n; p++) {
    forEachFlip(space, p, p, (to, from, sign) => {
      entries[at++] = sign * (to + 1);
      entries[at++] = from;
    });
  }
  // A few are kept: a job has one for each of its spins.
  if (raisings.size >= 8) raisings.clear();
  raisings.set(key, entries);
  return entries;
}

/** S₋·vector, not normalised, in the space with one α electron fewer and one β electron more. */
export function lowerSpin({ orbitals, alpha, beta }: CiSpace, vector: Float64Array): Float64Array {
  const lower = ciSpace(orbitals, alpha.electrons - 1, beta.electrons + 1);
  const [entries, result] = [raising(lower), new Float64Array(lower.dimension)];
  for (let k = 0; k < entries.length; k += 2)
    result[entries[k + 1]] += Math.sign(entries[k]) * vector[Math.abs(entries[k]) - 1];
  return result;
}

/** The part of a vector with S = M ≥ 0, by Löwdin's (1964) product over the higher spins. */
export function projectSpin(space: CiSpace, vector: Float64Array): Float64Array {
  const { orbitals, alpha, beta } = space;
  const result = vector.slice();
  for (let k = Math.min(beta.electrons, orbitals - alpha.electrons); k > 0; k--) {
    const [entries, upper] = [raising(space), raised(space)];
    const up = new Float64Array(upper.dimension);
    for (let at = 0; at < entries.length; at += 2)
      up[Math.abs(entries[at]) - 1] += Math.sign(entries[at]) * result[entries[at + 1]];
    // S₋S₊ is k(2M + k + 1) on the spin M + k.
    addMultiple(result, -1 / (k * (alpha.electrons - beta.electrons + k + 1)), lowerSpin(upper, up));
  }
  return result;
}

/** The number of states with S = M. */
export function multipletCount({ orbitals, alpha, beta, dimension }: CiSpace): number {
  return dimension - binomial(orbitals, alpha.electrons + 1) * binomial(orbitals, beta.electrons - 1);
}

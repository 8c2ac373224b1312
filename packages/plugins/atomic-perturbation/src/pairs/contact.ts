/** f_n = dE_n/dμ, where h0 gains +μ·d·dᵀ for α and −μ·d·dᵀ for β on s waves, with d·P = P′(0). V is held. */
import { addMultiple, inner, multiple, total } from '@spindrift/numerics';
import { applied, times } from '../arrays.js';
import { coulomb, type ZerothOrder } from '../zeroth-order.js';
import { addSource, alike, HOLES, holes, overHoles, PAIRS, resolved, spinOf } from './first-order.js';
import type { Doubles, Singles } from './first-order.js';

export interface ContactOrders {
  readonly zeroth: number;
  /** From the perturbed orbitals, and from Ψ1. */
  readonly first: readonly number[];
  readonly secondByL: readonly number[];
}

export function contactOrders(zeroth: ZerothOrder, singles: Singles, waves: readonly Doubles[]): ContactOrders {
  const { grid } = zeroth;
  const { orbitals: o, amplitudes: t, sources } = singles;
  const d = grid.slope;
  const shifts = holes.map((i) => spinOf(i) * inner(d, o[i]) ** 2);
  const changes = holes.map((i) =>
    resolved(zeroth, i, multiple(spinOf(i) * inner(d, o[i]), d), (p) => p !== HOLES[i].orbital),
  );

  // The virtual orbitals stay orthogonal to the holes: δa = −Σ_k o_k·(δo_k·a).
  const ofSingles = overHoles((i) => {
    const source = applied(waves[0].fields[i], changes[i]);
    for (const j of holes) addMultiple(source, 2, times(o[i], coulomb(grid, o[j], changes[j])));
    for (const j of alike(i)) {
      addMultiple(source, -1, times(changes[j], coulomb(grid, o[j], o[i])));
      addMultiple(source, -1, times(o[j], coulomb(grid, changes[j], o[i])));
      addMultiple(source, -inner(o[j], sources[i]), changes[j]);
    }
    return 2 * inner(t[i], source) + spinOf(i) * inner(d, t[i]) ** 2 - shifts[i] * inner(t[i], t[i]);
  });

  /** The changes of the virtual s orbitals at r₂ in A_ij, and of their block of h0. */
  const ofVirtuals = (i: number, j: number): number => {
    const A = waves[0].amplitude(i, j);
    const pair = PAIRS.find((own) => own.i + own.j === i + j) ?? PAIRS[0];
    const source = addSource(new Float64Array(A.length), zeroth, 0, pair, [o[i], o[j]]);
    const atOrigin = applied(A, d);
    const mixing = overHoles((k) => inner(applied(A, changes[k]), applied(source, o[k])), alike(j));
    return spinOf(j) * inner(atOrigin, atOrigin) - 2 * mixing;
  };

  const secondByL = waves.map(({ l, amplitude }) => {
    const ofPairs = PAIRS.map((pair) => {
      const { i, j, weight } = pair;
      const A = amplitude(i, j);
      const source = addSource(new Float64Array(A.length), zeroth, l, pair, [changes[i], o[j]]);
      addSource(source, zeroth, l, pair, [o[i], changes[j]]);
      const own = 2 * inner(A, source) - (shifts[i] + shifts[j]) * inner(A, A);
      return weight * (2 * l + 1) * (own + (l === 0 ? ofVirtuals(i, j) + ofVirtuals(j, i) : 0));
    });
    return total(ofPairs) + (l === 0 ? ofSingles : 0);
  });

  return {
    zeroth: total(shifts),
    first: [
      2 * overHoles((i) => inner(changes[i], sources[i])),
      2 * overHoles((i) => spinOf(i) * inner(d, t[i]) * inner(d, o[i])),
    ],
    secondByL,
  };
}

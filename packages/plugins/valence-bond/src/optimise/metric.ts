/**
 * Mixing active orbitals and recoupling their spins change Ψ in nearly the same ways, which makes the Hessian stiff.
 * The overlap of those changes shows it, and serves as a preconditioner, as in the method of Gauss and Newton.
 */
import { signBelow } from '@spindrift/fermions';
import { addMultiple, fromRows, identityMatrix, joined, range, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, rowsFrom, type Algebra, type Spectrum } from '../algebra.js';
import { overlapsOf } from '../determinants.js';
import type { Expansion } from '../structures.js';
import type { StructureCoupling } from './couplings.js';
import type { Frame } from './energy.js';
import type { Move } from './moves.js';

/** Twice a typical energy of charge transfer, and the curvature left where Ψ does not change in first order. */
const [TRANSFER, FLOOR] = [2.5, 0.02];

/** The CI vector with orbital q replaced by p. */
function replaced(expansion: Expansion, vector: Float64Array, p: number, q: number): Map<number, number> {
  const { alpha, beta } = expansion.space;
  const entries = new Map<number, number>();
  for (const place of expansion.places) {
    const masks = [alpha.masks[Math.floor(place / beta.count)], beta.masks[place % beta.count]];
    masks.forEach((mask, spin) => {
      if (!(mask & (1 << q)) || mask & (1 << p) || vector[place] === 0) return;
      const rest = mask ^ (1 << q);
      const [a, b] = spin ? [masks[0], rest | (1 << p)] : [rest | (1 << p), masks[1]];
      const to = alpha.indexOf[a] * beta.count + beta.indexOf[b];
      entries.set(to, (entries.get(to) ?? 0) + signBelow(rest, p) * signBelow(rest, q) * vector[place]);
    });
  }
  return entries;
}

/** The estimated Hessian, diagonalised, over one move for each active orbital and then the coupling's coordinates. */
export function activeModes(
  moves: readonly Move[],
  frame: Frame,
  coupling: StructureCoupling,
  expansion: Expansion,
  algebra: Algebra,
): Spectrum {
  const [{ space, places }, { activeLower: lower, active }] = [expansion, frame];
  const { orbitals: n, alpha, beta } = space;
  const vector = expansion.vectorOf(coupling.coefficients);
  const vectors = [
    ...range(n * n).map((at) => replaced(expansion, vector, at % n, Math.floor(at / n))),
    ...places.map((place) => new Map([[place, 1]])),
  ];
  const gram = overlapsOf(space, algebra.overlaps(lower, lower), vectors);

  // Each change of Ψ over those vectors, after Ψ itself.
  const inverse = algebra.la.solve(lower, identityMatrix(n, false));
  const ofOrbitals = moves.flatMap(({ directions }, q) => {
    const held = places.map((place) => {
      const [a, b] = [alpha.masks[Math.floor(place / beta.count)], beta.masks[place % beta.count]];
      return vector[place] * (((a >> q) & 1) + ((b >> q) & 1));
    });
    return rowsOf(algebra.times(algebra.overlaps(directions, active), inverse)).map((shares) => {
      const row = new Float64Array(vectors.length);
      row.set(shares, q * n);
      addMultiple(row.subarray(n * n), shares[q], held);
      return row;
    });
  });
  const [own, ...ofRoots] = rowsOf(coupling.roots).map((c) =>
    joined([new Float64Array(n * n), expansion.amplitudesOf(c)]),
  );
  const all = algebra.between(fromRows([own, ...ofOrbitals, ...ofRoots], vectors.length), gram);
  const [withOwn, metric] = [
    rowsFrom(all, 0, 1).data.subarray(1),
    (i: number, j: number): number => entry(all, i + 1, j + 1),
  ];
  const scales = [...ofOrbitals.map(() => TRANSFER), ...coupling.curvature].map(Math.sqrt);
  return algebra.eigen(
    realMatrixOf(
      scales.length,
      scales.length,
      (i, j) =>
        scales[i] * scales[j] * (metric(i, j) - withOwn[i] * withOwn[j]) +
        (i === j && i < ofOrbitals.length ? FLOOR : 0),
    ),
  );
}

/** The energies of a repeated term: the repulsion among the determinants of M_L = L and M_S = S that L₊ and S₊ annihilate. */
import { defineKernel } from '@spindrift/core';
import { determinantBasis, gaunt, squaredNorm, twoBodyMatrix } from '@spindrift/fermions';
import { raising, range, submatrix } from '@spindrift/numerics';
import type { Shell } from './configuration.js';
import { integralsOf, joins } from './integrals.js';
import { spinOrbitalsOf } from './terms.js';

export interface RootsUnit {
  readonly shells: readonly Shell[];
  /** Of each of `integralsOf` the shells. */
  readonly values: readonly number[];
  readonly multiplicity: number;
  readonly L: number;
  readonly count: number;
}

export const termRoots = defineKernel({
  cpu({ shells, values, multiplicity, L, count }: RootsUnit, { linearAlgebra: la }): Float64Array {
    const [orbitals, integrals] = [spinOrbitalsOf(shells), integralsOf(shells)];
    const basis = determinantBasis(
      orbitals,
      shells.map(({ electrons }) => electrons),
      { m: L, twiceMs: multiplicity - 1 },
    );
    const repulsion = twoBodyMatrix(basis, orbitals.length, (...indices) => {
      const [p, q, r, s] = indices.map((index) => orbitals[index]);
      if (p.twiceMs !== r.twiceMs || q.twiceMs !== s.twiceMs || p.m + q.m !== r.m + s.m) return 0;
      const kind =
        p.shell === r.shell && q.shell === s.shell ? 'F' : p.shell === s.shell && q.shell === r.shell ? 'G' : undefined;
      return integrals.reduce((sum, own, x) => {
        if (own.kind !== kind || !joins(own, p.shell, q.shell)) return sum;
        return sum + values[x] * gaunt(own.k, p.l, p.m, r.l, r.m) * gaunt(own.k, s.l, s.m, q.l, q.m);
      }, 0);
    });
    const raised = squaredNorm(basis, (from) => (orbitals[from].twiceMs < 0 ? { to: from + 1, factor: 1 } : undefined));
    const { data } = squaredNorm(basis, (from) => {
      const { l, m } = orbitals[from];
      return m < l ? { to: from + 2, factor: raising(l, m) } : undefined;
    });
    data.forEach((value, at) => (raised.data[at] += value));
    const kernel = submatrix(la.eigenHermitian(raised).vectors, range(basis.dimension), range(count));
    return la.eigenvaluesHermitian(la.multiply(kernel, la.multiply(repulsion, kernel), { a: 'transpose' }));
  },
});

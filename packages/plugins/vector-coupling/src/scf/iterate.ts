/** The self-consistent field of an atom. */
import { selfConsistent } from '@spindrift/fermions';
import { inner, joined, realMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { couplingOf } from './coupling.js';
import type { Atom, Orbitals } from './energy.js';

const CONVERGED = 1e-7;
const ATTEMPTS = [
  { damped: 0, most: 50 },
  { damped: 30, most: 150 },
];

/** The Thomas-Fermi atom in the form of Tietz (1954), with the tail that the last electron sees. */
function screenedNucleus({ basis, charge, shells }: Atom, l: number): Float64Array {
  const tail = Math.max(1, charge + 1 - shells.reduce((sum, { electrons }) => sum + electrons, 0));
  const kinetic = basis.kinetic(l);
  const screened = (r: number): number => -(tail + (charge - tail) / (1 + 0.6057 * Math.cbrt(charge) * r) ** 2) / r;
  return basis.potential(l, screened).map((value, at) => value + kinetic[at]);
}

/** None if it does not converge. Shell nl is root n − l of its symmetry, so that a hole does not collapse. */
export function converge(atom: Atom, la: LinearAlgebra): Orbitals | undefined {
  const ls = [...new Set(atom.shells.map(({ l }) => l))];
  const orbitalsOf = (matrices: Float64Array): Orbitals => {
    let end = 0;
    const roots = ls.map((l) => {
      const size = atom.basis.size(l);
      return la.eigenHermitian(realMatrix(size, size, matrices.subarray(end, (end += size * size)))).vectors;
    });
    return atom.shells.map(({ n, l }) => {
      const { rows, data } = roots[ls.indexOf(l)];
      return new Float64Array(rows).map((_, i) => data[i * rows + n - l - 1]);
    });
  };
  return selfConsistent(
    joined(ls.map((l) => screenedNucleus(atom, l))),
    (matrices) => {
      const state = orbitalsOf(matrices);
      const latest = ls.map((l) => couplingOf(atom, state, l));
      const residual = joined(latest.map(({ gradient }) => gradient));
      const isConverged = Math.sqrt(inner(residual, residual) / 2) < CONVERGED;
      return { next: joined(latest.map(({ matrix }) => matrix)), residual, isConverged, state };
    },
    ATTEMPTS,
    la,
  );
}

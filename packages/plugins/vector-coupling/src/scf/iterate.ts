/** The self-consistent field, by Pulay's (1980) extrapolation. */
import { realMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { couplingOf, type Coupling } from './coupling.js';
import { dot, type Atom, type Orbitals } from './energy.js';

const CONVERGED = 1e-7;
const HISTORY = 8;
/** For each try: the iterations that are only damped, and the most in all. */
const TRIES = [
  [0, 50],
  [30, 150],
];
const DAMPING = 0.3;

/** The Thomas-Fermi atom in the form of Tietz (1954), with the tail that the last electron sees. */
function screenedNucleus({ basis, charge, shells }: Atom, l: number): Float64Array {
  const tail = Math.max(1, charge + 1 - shells.reduce((sum, { electrons }) => sum + electrons, 0));
  const kinetic = basis.kinetic(l);
  const screened = (r: number): number => -(tail + (charge - tail) / (1 + 0.6057 * Math.cbrt(charge) * r) ** 2) / r;
  return basis.potential(l, screened).map((value, at) => value + kinetic[at]);
}

/** The weights, of sum 1, that make the combined gradient least. */
function pulayWeights(overlaps: readonly (readonly number[])[], la: LinearAlgebra): number[] {
  const n = overlaps.length;
  const scales = overlaps.map((row, i) => row[i] ** -0.5);
  const matrix = realMatrix(
    n,
    n,
    Float64Array.from(
      overlaps.flatMap((row, i) => row.map((x, j) => x * scales[i] * scales[j] + (i === j ? 1e-12 : 0))),
    ),
  );
  const weights = la.solve(matrix, realMatrix(n, 1, Float64Array.from(scales))).data.map((x, i) => x * scales[i]);
  return Array.from(weights, (weight) => weight / weights.reduce((sum, x) => sum + x));
}

function mixed(matrices: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(matrices[0].length);
  matrices.forEach((matrix, k) => {
    for (let at = 0; at < sum.length; at++) sum[at] += weights[k] * matrix[at];
  });
  return sum;
}

/** None if it does not converge. Shell nl is root n − l of its symmetry, so that a hole does not collapse. */
export function converge(atom: Atom, la: LinearAlgebra): Orbitals | undefined {
  const ls = [...new Set(atom.shells.map(({ l }) => l))];
  const orbitalsOf = (matrices: readonly Float64Array[]): Orbitals => {
    const roots = matrices.map(
      (data, k) => la.eigenHermitian(realMatrix(atom.basis.size(ls[k]), atom.basis.size(ls[k]), data)).vectors,
    );
    return atom.shells.map(({ n, l }) => {
      const { rows, data } = roots[ls.indexOf(l)];
      return new Float64Array(rows).map((_, i) => data[i * rows + n - l - 1]);
    });
  };
  for (const [damped, most] of TRIES) {
    let matrices = ls.map((l) => screenedNucleus(atom, l));
    let [history, overlaps]: [Coupling[][], number[][]] = [[], []];
    for (let iteration = 0; iteration < most; iteration++) {
      const orbitals = orbitalsOf(matrices);
      const latest = ls.map((l) => couplingOf(atom, orbitals, l));
      const kept = iteration <= damped ? history.length : Math.max(0, history.length + 1 - HISTORY);
      history = [...history.slice(kept), latest];
      const row = history.map((earlier) =>
        earlier.reduce((sum, { gradient }, k) => sum + dot(gradient, latest[k].gradient), 0),
      );
      if (Math.sqrt(row[row.length - 1] / 2) < CONVERGED) return orbitals;
      overlaps = [...overlaps.slice(kept).map((old, i) => [...old.slice(kept), row[i]]), row];
      const weights = pulayWeights(overlaps, la);
      matrices = matrices.map((before, k) =>
        iteration < damped
          ? mixed([before, latest[k].matrix], [1 - DAMPING, DAMPING])
          : mixed(
              history.map((own) => own[k].matrix),
              weights,
            ),
      );
    }
  }
  return undefined;
}

/** H and Δ between structures (Friis-Jensen, Cooper and Rettrup 1998). The constant energy is left out. */
import { addMultiple, fromRows, range, realMatrix, realMatrixOf, rowsOf } from '@spindrift/numerics';
import { entry, plus, transposed, type Algebra, type Matrix } from './algebra.js';
import { forEachKet, type OrbitalIntegrals } from './determinants.js';
import { functionCount } from './spin/bases.js';
import { spinSpaceOf, type Expansion } from './structures.js';

export interface StructureMatrices {
  readonly hamiltonian: Matrix;
  readonly overlap: Matrix;
}

/** Eq. 18: all N_d(N_d + 1)/2 pairs of determinants. */
export function byDeterminants({ space, places, terms }: Expansion, integrals: OrbitalIntegrals): StructureMatrices {
  const { length: count } = terms;
  const users = places.map((): [structure: number, value: number][] => []);
  terms.forEach(({ determinants, values }, k) => determinants.forEach((i, at) => users[i].push([k, values[at]])));
  const matrices = range(2).map(() => realMatrix(count, count));
  const [targets, half] = [matrices.map(rowsOf), new Float64Array(count)];
  const braCount = (ket: number): number => (users[ket].length > 0 ? ket + 1 : 0);
  forEachKet(space, integrals, { bras: places, kets: places, braCount }, (i, rows) => {
    for (const [which, row] of users[i].length > 0 ? rows.entries() : []) {
      row[i] /= 2;
      for (let l = 0; l < count; l++) {
        const { determinants, values } = terms[l];
        let sum = 0;
        for (let at = 0; at < values.length && determinants[at] <= i; at++) sum += values[at] * row[determinants[at]];
        half[l] = sum;
      }
      for (const [k, value] of users[i]) addMultiple(targets[which][k], value, half);
    }
  });
  const [hamiltonian, overlap] = matrices.map((own) => plus(own, 1, transposed(own)));
  return { hamiltonian, overlap };
}

/** Eq. 21, for covalent structures: only the f determinants of the paths enter the ket. */
export function byProjection(
  { space, structures, places, signs }: Expansion,
  integrals: OrbitalIntegrals,
  algebra: Algebra,
): StructureMatrices {
  const spin = spinSpaceOf(space.orbitals, space.alpha.electrons - space.beta.electrons);
  const paths = spin.paths.map((path) => spin.indexOf[path]);
  const halves = range(2).map(() => realMatrix(paths.length, places.length));
  const kets = paths.map((i) => places[i]);
  forEachKet(space, integrals, { bras: places, kets, braCount: () => places.length }, (l, rows) => {
    const factor = spin.projectionNorm * signs[paths[l]];
    rows.forEach((row, which) =>
      row.forEach((value, i) => (halves[which].data[l * places.length + i] = factor * signs[i] * value)),
    );
  });
  const [own, basis] = [
    fromRows(
      structures.map((one) => one.spin),
      places.length,
    ),
    spin.expansion('projected'),
  ];
  const inProjected = algebra.la.solve(spin.overlap('projected', basis), algebra.overlaps(basis, own));
  const [hamiltonian, overlap] = halves.map((half) => algebra.outer(inProjected, algebra.overlaps(half, own)));
  return { hamiltonian, overlap };
}

/** By the route with fewer elements. */
export function structureMatrices(
  expansion: Expansion,
  integrals: OrbitalIntegrals,
  algebra: Algebra,
): StructureMatrices {
  const { orbitals, alpha, beta } = expansion.space;
  const isCovalent = expansion.structures.every(({ single }) => single === 2 ** orbitals - 1);
  return isCovalent && 2 * functionCount(orbitals, alpha.electrons - beta.electrons) < expansion.places.length
    ? byProjection(expansion, integrals, algebra)
    : byDeterminants(expansion, integrals);
}

/** The roots of Hc = EΔc, with cᵀΔc = 1. Combinations that vanish to rounding are left out. */
export function rootsOf({ hamiltonian, overlap }: StructureMatrices, algebra: Algebra) {
  const { rows: n } = overlap;
  const scales = range(n).map((k) => entry(overlap, k, k) ** -0.5);
  const unit = algebra.whitening(
    realMatrixOf(n, n, (k, l) => entry(overlap, k, l) * scales[k] * scales[l]),
    1e-12,
  );
  return algebra.eigenWithin(
    realMatrixOf(unit.rows, n, (i, k) => entry(unit, i, k) * scales[k]),
    hamiltonian,
  );
}

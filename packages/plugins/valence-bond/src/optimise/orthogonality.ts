/** Pairs of active orbitals that stay orthogonal, once the core is taken out. */
import { addMultiple, range, realMatrix, rowsOf } from '@spindrift/numerics';
import { entry, picked, plus, unitRows, type Algebra, type Matrix } from '../algebra.js';

/** Counted from the first active orbital, the smaller first. */
export type Pairs = readonly (readonly number[])[];

/** Brings pairs of active orbitals near to orthogonality, moving both alike. */
export function evenlyOrthogonal(orbitals: Matrix, core: number, pairs: Pairs, algebra: Algebra): Matrix {
  for (let sweep = 0; sweep < 100 && pairs.length > 0; sweep++) {
    const [overlap, mixing] = [algebra.overlaps(orbitals, orbitals), realMatrix(orbitals.rows, orbitals.rows)];
    for (const [p, q] of pairs.map((pair) => pair.map((k) => core + k)))
      mixing.data[p * orbitals.rows + q] = mixing.data[q * orbitals.rows + p] = entry(overlap, p, q);
    orbitals = unitRows(plus(orbitals, -0.15, algebra.times(mixing, orbitals)));
  }
  return orbitals;
}

/** Projects the earlier orbital of each pair out of the later. `pullBack` takes a gradient through that, in place. */
export function constrained(given: Matrix, core: number, pairs: Pairs, algebra: Algebra) {
  const orbitals = realMatrix(given.rows, given.columns, given.data.slice());
  const rows = rowsOf(orbitals);
  const steps = range(given.rows - core).flatMap((later) => {
    const partners = pairs.filter((pair) => pair[1] === later).map((pair) => core + pair[0]);
    if (partners.length === 0) return [];
    const [q, others] = [core + later, [...range(core), ...partners]];
    const basis = picked(orbitals, others);
    const dual = algebra.la.solve(algebra.overlaps(basis, basis), basis);
    /** Takes the part along the others out of a row, and gives its coefficients. */
    const strip = (row: Float64Array): Float64Array => {
      const shares = algebra.overlaps(realMatrix(1, row.length, row), dual);
      addMultiple(row, -1, algebra.times(shares, basis).data);
      return shares.data;
    };
    return [{ q, others, strip, shares: strip(rows[q]) }];
  });
  const pullBack = (gradient: Matrix): Matrix => {
    const own = rowsOf(gradient);
    for (const { q, others, strip, shares } of steps.toReversed()) {
      const along = strip(own[q]);
      others.forEach((p, k) => addMultiple(addMultiple(own[p], -shares[k], own[q]), -along[k], rows[q]));
    }
    return gradient;
  };
  return { orbitals, pullBack };
}

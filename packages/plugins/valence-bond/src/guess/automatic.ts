/** Starting orbitals from the SCF: each localised pair o is split into o ± λv by a virtual partner v. */
import { largest, range, rowsOf } from '@spindrift/numerics';
import { entry, picked, plus, rowsFrom, stacked, unitRows, type Matrix } from '../algebra.js';
import type { Hamiltonian } from '../hamiltonian.js';
import type { Scf } from '../scf.js';
import type { ActiveSpace } from '../structures.js';
import { localised, type Criterion } from './localise.js';

const SPLIT = 0.3;

/** With the sign that makes the first of its largest coefficients positive, so that rounding does not choose it. */
function signed(orbital: Matrix, { basis, tools }: Hamiltonian): Matrix {
  const { data } = tools.algebra.times(orbital, basis);
  const peak = largest(data);
  return plus(orbital, (data.find((value) => Math.abs(value) > 0.99 * peak) ?? 1) > 0 ? 0 : -2, orbital);
}

/** In the order of their leading basis functions, which follows the atoms. */
function ordered(orbitals: Matrix, hamiltonian: Hamiltonian): Matrix[] {
  const leading = rowsOf(hamiltonian.tools.algebra.overlaps(orbitals, hamiltonian.functions)).map(
    (row) => row.reduce((sum, value, i) => sum + i * value ** 4, 0) / row.reduce((sum, value) => sum + value ** 4, 0),
  );
  return range(orbitals.rows)
    .sort((a, b) => leading[a] - leading[b])
    .map((k) => signed(picked(orbitals, [k]), hamiltonian));
}

/** The best partners of some localised pairs, and the same with the second best for one pair at a time. */
function splittings(
  pairs: readonly Matrix[],
  open: readonly Matrix[],
  partners: number,
  scf: Scf,
  hamiltonian: Hamiltonian,
) {
  const { algebra } = hamiltonian.tools;
  const exchanges = pairs.map((pair) => hamiltonian.fields(algebra.outer(pair, pair)).exchange);
  const split = (second?: number): { orbitals: Matrix; closeness: number } | undefined => {
    let [free, closeness] = [scf.virtual, 0];
    const chosen: Matrix[] = [];
    // The odd one chooses first, from all virtual orbitals.
    for (const k of range(partners).sort((a, b) => Number(b === second) - Number(a === second))) {
      const { values, rows } = algebra.eigenWithin(free, exchanges[k % pairs.length] ?? plus(scf.fock, -2, scf.fock));
      const place = values.length - (k === second ? 2 : 1);
      if (place < 0) return undefined;
      if (k === second) closeness = values[place] / values[place + 1] || 0;
      chosen[k] = signed(picked(rows, [place]), hamiltonian);
      free = picked(
        rows,
        range(values.length).filter((other) => other !== place),
      );
    }
    const paired = pairs.flatMap((pair, k) =>
      k < partners ? [SPLIT, -SPLIT].map((share) => plus(pair, share, chosen[k])) : pair,
    );
    return { orbitals: unitRows(stacked(...paired, ...open, ...chosen.slice(pairs.length))), closeness };
  };
  return [split(), ...range(Math.min(pairs.length, partners)).map(split)].filter((own) => own !== undefined);
}

/** Up to `count` guesses: σ and π bonds, bent bonds, and then the second-best partners that come closest to the best. */
export function automaticGuesses(
  active: ActiveSpace,
  count: number,
  scf: Scf,
  atoms: readonly number[],
  hamiltonian: Hamiltonian,
): Matrix[] {
  const { algebra } = hamiltonian.tools;
  const pairCount = (active.electrons - active.twiceSpin) / 2;
  const highest = rowsFrom(scf.closed.rows, scf.closed.values.length - pairCount);
  const criteria: Criterion[] = hamiltonian.gaussians ? ['pipek-mezey', 'boys'] : ['edmiston-ruedenberg'];
  const [first, other = first] = criteria
    .slice(0, count)
    .map((criterion) => localised(criterion, highest, atoms, hamiltonian));
  const likeness = algebra.overlaps(first, other);
  const isAlike = range(pairCount).every((i) => range(pairCount).some((j) => Math.abs(entry(likeness, i, j)) > 0.97));
  const open = ordered(localised(criteria[0], scf.open, atoms, hamiltonian), hamiltonian);
  const families = (isAlike ? [first] : [first, other]).map((pairs) =>
    splittings(ordered(pairs, hamiltonian), open, active.orbitals - pairCount - active.twiceSpin, scf, hamiltonian),
  );
  const seconds = families.flatMap((family) => family.slice(1)).sort((a, b) => b.closeness - a.closeness);
  return [...families.map(([best]) => best), ...seconds].slice(0, count).map(({ orbitals }) => orbitals);
}

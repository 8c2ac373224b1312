/** Löwdin's (1955) rules between determinants with different orbitals. */
import { addMultiple, inner, range, realMatrix, rowsOf } from '@spindrift/numerics';
import { plus, rowsFrom, transposed, type Matrix } from '../algebra.js';
import type { Hamiltonian } from '../hamiltonian.js';

/** Below this singular value of the overlap, its inverse would lose too many digits. */
const NEARLY_SINGULAR = 0.03;

/** The α and the β orbitals. */
export type Determinant = readonly Matrix[];

/** ⟨bra|ket⟩ is Σ overlap, ⟨bra|H|ket⟩ is Σ overlap·energy, and so on, over some such terms. */
export interface Term {
  readonly overlap: number;
  readonly energy: number;
  /** For each spin: P, and for the bra and the ket the derivatives of ln(overlap) and of the energy. */
  readonly spins: readonly { readonly density: Matrix; readonly duals: Matrix[]; readonly slopes: Matrix[] }[];
}

function determinantOf({ rows: n, data }: Matrix): number {
  const rows = rowsOf(realMatrix(n, n, data.slice()));
  let product = 1;
  for (let k = 0; k < n; k++) {
    const best = rows.reduce((so, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[so][k]) ? i : so), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    product *= best === k ? rows[k][k] : -rows[k][k];
    for (let i = k + 1; i < n; i++) addMultiple(rows[i], -rows[i][k] / rows[k][k], rows[k]);
  }
  return product;
}

function regular(hamiltonian: Hamiltonian, bra: Determinant, ket: Determinant, weight: number): Term {
  const { algebra } = hamiltonian.tools;
  const parts = bra.map((a, spin) => {
    const [b, overlap] = [ket[spin], algebra.overlaps(a, ket[spin])];
    const [ofBra, ofKet] = [algebra.la.solve(transposed(overlap), b), algebra.la.solve(overlap, a)];
    const density = algebra.outer(b, ofKet);
    return { b, overlap, ofBra, ofKet, density, ...hamiltonian.fields(density, false) };
  });
  const direct = plus(plus(hamiltonian.oneBody, 1, parts[0].coulomb), 1, parts[1].coulomb);
  let [overlap, energy] = [weight, 0];
  const spins = parts.map(({ b, ofBra, ofKet, density, ...own }) => {
    const fock = plus(direct, -1, own.exchange);
    overlap *= determinantOf(own.overlap);
    energy += inner(plus(fock, 1, hamiltonian.oneBody).data, transposed(density).data) / 2;
    const [left, right] = [algebra.overlaps(ofBra, fock), algebra.times(ofKet, fock)];
    const slopes = [
      plus(left, -1, algebra.times(algebra.overlaps(left, ofKet), b)),
      plus(right, -1, algebra.times(algebra.overlaps(right, b), ofKet)),
    ];
    return { density, duals: [ofBra, ofKet], slopes };
  });
  return { overlap, energy, spins };
}

/**
 * Without the constant energy. Where k orbitals of the ket have no partner in the bra, t times one is added to each.
 * All elements and derivatives are then polynomials of degree k in t, which k + 1 regular points give exactly.
 */
export function termsBetween(hamiltonian: Hamiltonian, bra: Determinant, ket: Determinant): Term[] {
  const { algebra } = hamiltonian.tools;
  let degree = 0;
  const shifts = bra.map((a, spin) => {
    const overlap = algebra.overlaps(a, ket[spin]);
    const [left, right] = [
      algebra.eigen(algebra.overlaps(overlap, overlap)),
      algebra.eigen(algebra.outer(overlap, overlap)),
    ];
    const { length } = left.values.filter((value) => value < NEARLY_SINGULAR ** 2);
    degree += length;
    return algebra.outer(rowsFrom(right.rows, 0, length), algebra.times(rowsFrom(left.rows, 0, length), a));
  });
  const nodes = range(degree + 1).map((k) => (-1) ** k * (0.5 + 0.25 * (k >> 1)));
  return nodes.map((t) => {
    const weight = nodes.reduce((product, other) => (other === t ? product : (product * other) / (other - t)), 1);
    return regular(
      hamiltonian,
      bra,
      ket.map((b, spin) => plus(b, t, shifts[spin])),
      weight,
    );
  });
}

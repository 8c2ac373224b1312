/** H and Δ between structures, from tabulated minors (Friis-Jensen, Cooper and Rettrup 1998, Eqs. 18–30). */
import { bitsOf, stringsOf, type ActiveIntegrals, type CiSpace, type Strings } from '@spindrift/fermions';
import { fromRows, range, realMatrix, realMatrixOf } from '@spindrift/numerics';
import { entry, square, transposed, type Algebra, type Matrix } from './algebra.js';
import { Expansion, generated, spinSpaceOf } from './structures.js';

/** Over non-orthogonal orbitals. */
export interface OrbitalIntegrals extends ActiveIntegrals {
  readonly overlap: Matrix;
}

export interface StructureMatrices {
  readonly hamiltonian: Matrix;
  readonly overlap: Matrix;
}

/** For each string its orbitals, and the strings that are left without each. Taking out the k-th has the sign (−1)^k. */
function removals(n: number, electrons: number): { orbitals: Int32Array; rests: Int32Array } {
  const { masks } = stringsOf(n, electrons);
  const { indexOf } = stringsOf(n, electrons - 1);
  const orbitals = Int32Array.from(Array.from(masks, bitsOf).flat());
  return { orbitals, rests: orbitals.map((p, at) => indexOf[masks[Math.floor(at / electrons)] ^ (1 << p)]) };
}

/** The minors of each order, by Laplace's expansion. No inverse is taken, so singular blocks do no harm. */
function minorsOf(overlap: Matrix, highest: number): Matrix[] {
  const { rows: n, data } = overlap;
  const minors = [square(Float64Array.of(1))];
  for (let k = 1; k <= highest; k++) {
    const [{ orbitals, rests }, { count }, below] = [removals(n, k), stringsOf(n, k), minors[k - 1]];
    const own = realMatrix(count, count);
    for (let i = 0; i < count; i++) {
      const [row, rest] = [orbitals[i * k] * n, rests[i * k] * below.rows];
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let at = j * k + k - 1; at >= j * k; at--)
          sum = data[row + orbitals[at]] * below.data[rest + rests[at]] - sum;
        own.data[i * count + j] = own.data[j * count + i] = sum;
      }
    }
    minors.push(own);
  }
  return minors;
}

/** What the strings of one spin give. */
function oneSpin({ electrons: k, count }: Strings, n: number, { oneBody, twoBody }: ActiveIntegrals, minors: Matrix[]) {
  const [{ orbitals, rests }, deeper] = [removals(n, k), removals(n, Math.max(0, k - 1)).rests];
  const [first, second] = [minors[Math.max(0, k - 1)], minors[Math.max(0, k - 2)]];
  const [cofactors, pairs] = [new Float64Array(k * k), new Int32Array(k * k)];
  const energies = new Float64Array(count * count).fill(NaN);
  return {
    overlaps: minors[k].data,
    cofactors,
    /** p·n + q of each cofactor. */
    pairs,
    /** Fills the two arrays above, and gives the energy of this spin alone. */
    select(i: number, j: number): number {
      let energy = 0;
      for (let a = 0, at = 0; a < k; a++) {
        for (let b = 0; b < k; b++, at++) {
          cofactors[at] = (1 - 2 * ((a + b) & 1)) * first.data[rests[i * k + a] * first.rows + rests[j * k + b]];
          pairs[at] = orbitals[i * k + a] * n + orbitals[j * k + b];
          energy += cofactors[at] * oneBody[pairs[at]];
        }
      }
      if (!Number.isNaN(energies[i * count + j])) return energies[i * count + j];
      for (let a = 1; a < k; a++) {
        for (let c = 0; c < a; c++) {
          const row = deeper[rests[i * k + a] * (k - 1) + c] * second.rows;
          for (let b = 1; b < k; b++) {
            const [direct, exchange, rest] = [
              pairs[a * k + b] * n * n,
              pairs[c * k + b] * n * n,
              rests[j * k + b] * (k - 1),
            ];
            for (let d = 0; d < b; d++) {
              const minor = (1 - 2 * ((a + b + c + d) & 1)) * second.data[row + deeper[rest + d]];
              energy += minor * (twoBody[direct + pairs[c * k + d]] - twoBody[exchange + pairs[a * k + d]]);
            }
          }
        }
      }
      return (energies[i * count + j] = energy);
    },
  };
}

/** Gives a function that leaves ⟨bra|H|ket⟩ and ⟨bra|ket⟩ of two determinants in one array. */
function determinantElements({ orbitals: n, alpha, beta }: CiSpace, integrals: OrbitalIntegrals) {
  const minors = minorsOf(integrals.overlap, alpha.electrons);
  const [up, down] = [alpha, beta].map((strings) => oneSpin(strings, n, integrals, minors));
  const [result, { twoBody }] = [new Float64Array(2), integrals];
  return (bra: number, ket: number): Float64Array => {
    const i = Math.floor(bra / beta.count);
    const j = Math.floor(ket / beta.count);
    const ofUp = up.overlaps[i * alpha.count + j];
    const ofDown = down.overlaps[(bra % beta.count) * beta.count + (ket % beta.count)];
    let energy = up.select(i, j) * ofDown + ofUp * down.select(bra % beta.count, ket % beta.count);
    const { cofactors, pairs } = down;
    for (let a = 0; a < up.pairs.length; a++) {
      const row = up.pairs[a] * n * n;
      let sum = 0;
      for (let b = 0; b < pairs.length; b++) sum += cofactors[b] * twoBody[row + pairs[b]];
      energy += up.cofactors[a] * sum;
    }
    result[0] = energy;
    result[1] = ofUp * ofDown;
    return result;
  };
}

/** Eq. 18: all N_d(N_d + 1)/2 pairs of determinants. */
export function byDeterminants({ space, places, terms }: Expansion, integrals: OrbitalIntegrals): StructureMatrices {
  const element = determinantElements(space, integrals);
  const { length: count } = terms;
  const [rows, matrices] = [
    range(2).map(() => new Float64Array(places.length)),
    range(2).map(() => realMatrix(count, count)),
  ];
  const users = places.map((): [structure: number, value: number][] => []);
  terms.forEach(({ determinants, values }, k) => determinants.forEach((i, at) => users[i].push([k, values[at]])));
  const half = new Float64Array(count);
  places.forEach((bra, i) => {
    if (users[i].length === 0) return;
    for (let j = 0; j <= i; j++) {
      if (users[j].length === 0) continue;
      const both = element(bra, places[j]);
      rows[0][j] = both[0] / (i === j ? 2 : 1);
      rows[1][j] = both[1] / (i === j ? 2 : 1);
    }
    rows.forEach((row, which) => {
      for (let l = 0; l < count; l++) {
        const { determinants, values } = terms[l];
        let sum = 0;
        for (let at = 0; at < values.length && determinants[at] <= i; at++) sum += values[at] * row[determinants[at]];
        half[l] = sum;
      }
      const { data } = matrices[which];
      for (const [k, value] of users[i]) for (let l = 0; l < count; l++) data[k * count + l] += value * half[l];
    });
  });
  const [hamiltonian, overlap] = matrices.map((a) =>
    realMatrixOf(count, count, (k, l) => entry(a, k, l) + entry(a, l, k)),
  );
  return { hamiltonian, overlap };
}

/** Eq. 21, for covalent structures: only the f determinants of the paths enter the ket. */
export function byProjection(
  { space, structures }: Expansion,
  integrals: OrbitalIntegrals,
  algebra: Algebra,
): StructureMatrices {
  const { orbitals, alpha, beta } = space;
  const active = { electrons: orbitals, orbitals, twiceSpin: alpha.electrons - beta.electrons };
  const spin = spinSpaceOf(orbitals, active.twiceSpin);
  const projected = new Expansion(space, generated(active, 'covalent', 'projected'));
  const element = determinantElements(space, integrals);
  const { places, terms } = projected;
  const signs = terms[0].values.map((value, i) => Math.sign(value * projected.structures[0].spin[i]));
  const halves = range(2).map(() => realMatrix(spin.paths.length, places.length));
  spin.paths.forEach((path, l) => {
    const ket = spin.indexOf[path];
    for (let i = 0; i < places.length; i++) {
      const both = element(places[i], places[ket]);
      for (let which = 0; which < 2; which++)
        halves[which].data[l * places.length + i] = spin.projectionNorm * signs[i] * signs[ket] * both[which];
    }
  });
  const [own, basis] = [structures, projected.structures].map((list) =>
    fromRows(
      list.map((one) => one.spin),
      places.length,
    ),
  );
  const inProjected = transposed(algebra.la.solve(spin.overlap('projected', basis), algebra.overlaps(basis, own)));
  const [hamiltonian, overlap] = halves.map((half) => algebra.times(inProjected, algebra.overlaps(half, own)));
  return { hamiltonian, overlap };
}

/** By the route with fewer elements. The constant energy is left out. */
export function structureMatrices(
  expansion: Expansion,
  integrals: OrbitalIntegrals,
  algebra: Algebra,
): StructureMatrices {
  const { space, structures, terms, places } = expansion;
  if (!structures.every(({ single }) => single === 2 ** space.orbitals - 1) || structures[0].double)
    return byDeterminants(expansion, integrals);
  const { size } = new Set(terms.slice(0, 50).flatMap(({ determinants }) => [...determinants]));
  const { length } = spinSpaceOf(space.orbitals, space.alpha.electrons - space.beta.electrons).paths;
  const used = terms.length > 50 ? places.length : size;
  return 2 * length * places.length < used ** 2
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

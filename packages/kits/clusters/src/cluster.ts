/**
 * A Hamiltonian in its one canonical form: a constant, and for each set of sites a matrix that has no trace over any
 * of them. A symmetry of H then maps each term onto a term, however the job wrote them.
 */
import { couplingMatrix, JobError, type Hamiltonian, type Vector } from '@spindrift/core';
import { asComplex, complexMatrix, embeddedLinearAlgebra, largest, raising, range, total } from '@spindrift/numerics';
import { areClose, ascending, digitsOf, sizesOf, stridesOf, takeTrace, weighted, type Term } from './terms.js';

/** Plain data. H = constant + field·S_z + Σ terms. */
export interface Cluster {
  readonly spins: readonly number[];
  readonly constant: number;
  /** Zero unless m is conserved. */
  readonly field: number;
  readonly terms: readonly Term[];
  /** `spin` means the total spin and m. */
  readonly conserves: 'spin' | 'm' | 'nothing';
  readonly isReal: boolean;
  /** A bound on the norm of the terms; 1 if there are none. */
  readonly size: number;
  /** Matrix elements that differ by less are the same. */
  readonly tolerance: number;
}

const LARGEST_TERM = 1100;
const SAME = 1e-11;

/** `field` is B in the molecular frame. */
export function clusterOf({ spins, couplings }: Hamiltonian, field: Vector = [0, 0, 0]): Cluster {
  const merged = new Map<string, Term>();
  let scale = 0;
  const add = (term: Term): void => {
    const { sites, matrix, kinds } = term;
    const earlier = merged.get(sites.join()) ?? { sites, matrix: complexMatrix(matrix.rows, matrix.rows), kinds: [] };
    for (let i = 0; i < matrix.data.length; i++) earlier.matrix.data[i] += matrix.data[i];
    const adds = largest(matrix.data) > SAME * scale;
    merged.set(sites.join(), adds ? { ...earlier, kinds: [...new Set([...earlier.kinds, ...kinds])] } : earlier);
  };
  for (const coupling of couplings) {
    const { sites, kind } = coupling;
    const states = sizesOf(spins, sites).reduce((all, size) => all * size);
    if (states > LARGEST_TERM)
      throw new JobError(
        ['system'],
        `the ${kind} term joins ${states} states of its spins, and may join ${LARGEST_TERM}`,
      );
    const matrix = asComplex(couplingMatrix(coupling, spins, field));
    scale = Math.max(scale, largest(matrix.data));
    add(ascending({ sites, matrix, kinds: [kind] }, spins));
  }
  for (let count = largest(couplings.map(({ sites }) => sites.length)); count > 0; count--) {
    for (const term of [...merged.values()].filter(({ sites }) => sites.length === count))
      term.sites.forEach((_, position) => add(takeTrace(term, position, spins)));
  }

  const tolerance = SAME * scale;
  const cleaned = (terms: readonly Term[]): Term[] => {
    for (const { matrix } of terms)
      for (let i = 0; i < matrix.data.length; i++) if (Math.abs(matrix.data[i]) <= 1e-14 * scale) matrix.data[i] = 0;
    return terms.filter(({ sites, matrix }) => sites.length > 0 && largest(matrix.data) > tolerance);
  };
  let terms = cleaned([...merged.values()]);
  const keepsM = !termThatChangesM({ spins, terms, tolerance });
  const uniform = keepsM ? takeUniformField(spins, terms, tolerance) : 0;
  if (uniform !== 0) terms = cleaned(terms);
  const keepsSpin = keepsM && !termThatChangesSpin({ spins, terms, tolerance });
  return {
    spins,
    constant: merged.get('')?.matrix.data[0] ?? 0,
    field: uniform,
    terms,
    conserves: keepsSpin ? 'spin' : keepsM ? 'm' : 'nothing',
    isReal: terms.every(({ matrix }) => matrix.data.every((value, i) => i % 2 === 0 || value === 0)),
    size: total(terms.map(normBound)) || Math.abs(uniform) || 1,
    tolerance,
  };
}

type Terms = Pick<Cluster, 'spins' | 'terms' | 'tolerance'>;

function normBound({ matrix: { rows, data } }: Term): number {
  return largest(range(rows).map((i) => total(data.subarray(2 * i * rows, 2 * (i + 1) * rows).map(Math.abs))));
}

export function termThatChangesM({ spins, terms, tolerance }: Terms): Term | undefined {
  return terms.find(({ sites, matrix: { rows, data } }) => {
    const sums = weighted(
      sizesOf(spins, sites),
      sites.map(() => 1),
    );
    return data.some(
      (x, at) => Math.abs(x) > tolerance && sums[Math.floor(at / (2 * rows))] !== sums[(at >> 1) % rows],
    );
  });
}

/** S⁺ of these sites together. */
export function raisingTerm(spins: readonly number[], sites: readonly number[]): Term {
  const sizes = sizesOf(spins, sites);
  const strides = stridesOf(sizes);
  const rows = sizes[0] * strides[0];
  const matrix = complexMatrix(rows, rows);
  for (let column = 0; column < rows; column++) {
    digitsOf(sizes, column).forEach((digit, i) => {
      const spin = spins[sites[i]];
      if (digit > 0) matrix.data[2 * ((column - strides[i]) * rows + column)] = raising(spin, spin - digit);
    });
  }
  return { sites, matrix, kinds: [] };
}

export function termThatChangesSpin({ spins, terms, tolerance }: Terms): Term | undefined {
  return terms.find(({ sites, matrix }) => {
    const up = raisingTerm(spins, sites).matrix;
    const [before, after] = [embeddedLinearAlgebra.multiply(matrix, up), embeddedLinearAlgebra.multiply(up, matrix)];
    return !areClose(before.data, after.data, 4 * largest(up.data) * tolerance);
  });
}

/** The first that m → −m on every site changes. */
export function termThatBreaksFlip({ terms, tolerance }: Terms): Term | undefined {
  const last = (at: number, length: number): number => length - 2 - at + 2 * (at & 1);
  return terms.find(({ matrix: { data } }) =>
    data.some((x, at) => Math.abs(x - data[last(at, data.length)]) > tolerance),
  );
}

/** If S_z has one coefficient on all sites, takes that part out of the terms, and gives the coefficient. */
function takeUniformField(spins: readonly number[], terms: readonly Term[], tolerance: number): number {
  const singles = terms.filter(({ sites }) => sites.length === 1);
  if (singles.length === 0 || singles.length < spins.filter((spin) => spin > 0).length) return 0;
  const projections = ({ sites, matrix }: Term): number[] => range(matrix.rows).map((k) => spins[sites[0]] - k);
  const fields = singles.map((term) => {
    const ms = projections(term);
    return total(ms.map((m, k) => m * term.matrix.data[2 * k * (ms.length + 1)])) / total(ms.map((m) => m * m));
  });
  const field = total(fields) / fields.length;
  if (Math.abs(field) <= tolerance || fields.some((own) => Math.abs(own - field) > tolerance)) return 0;
  for (const term of singles)
    projections(term).forEach((m, k) => (term.matrix.data[2 * k * (term.matrix.rows + 1)] -= field * m));
  return field;
}

/** Its terms and its uniform field, times a factor. */
export function scaledTerms({ spins, terms, field }: Cluster, factor: number): Term[] {
  const uniform = (field === 0 ? [] : spins).map((_, site): Term => {
    const matrix = couplingMatrix({ form: 'linear', sites: [site], vector: [0, 0, field] }, spins, [0, 0, 0]);
    return { sites: [site], matrix, kinds: ['field'] };
  });
  return [...terms, ...uniform].map((term) => ({
    ...term,
    matrix: { ...term.matrix, data: term.matrix.data.map((x) => factor * x) },
  }));
}

/** The mean of (Σ terms)² over all states. Their own mean is zero. */
export function meanSquare({ terms }: Cluster): number {
  return total(terms.map(({ matrix }) => total(matrix.data.map((x) => x * x)) / matrix.rows));
}

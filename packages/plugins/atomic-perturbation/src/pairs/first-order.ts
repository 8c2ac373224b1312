/**
 * Ψ1: single and double excitations. All holes are s, so in real harmonics both electrons of a pair share l and m, and
 * the pair is one matrix A(r₁, r₂) for each l, with the spin of hole i at r₁ and that of hole j at r₂.
 */
import { addMultiple, inner, multiple, total } from '@spindrift/numerics';
import { addBetween, addDiagonal, applied, square, transposed } from '../arrays.js';
import { addExchange, type Wave, type ZerothOrder } from '../zeroth-order.js';

/** 1sα, 1sβ and 2sα: the orbital, and twice the spin. */
export const HOLES = [
  { orbital: 0, spin: 1 },
  { orbital: 0, spin: -1 },
  { orbital: 1, spin: 1 },
] as const;

/** A pair of equal spins holds each excitation twice, so it has half the weight. */
export const PAIRS = [
  { i: 0, j: 1, weight: 1, label: '1sα 1sβ' },
  { i: 2, j: 1, weight: 1, label: '2sα 1sβ' },
  { i: 0, j: 2, weight: 0.5, label: '1sα 2sα' },
] as const;

export const holes = [0, 1, 2];
export const spinOf = (i: number): number => HOLES[i].spin;
/** The holes that have the spin of hole i, itself among them. */
export const alike = (i: number): number[] => holes.filter((k) => spinOf(k) === spinOf(i));
export const overHoles = (term: (i: number) => number, among = holes): number => total(among.map(term));

export interface Singles {
  /** Of each hole: its orbital o, its energy, u·o, and t = Σ_a a·u_ai/(ε_i − ε_a). */
  readonly orbitals: readonly Float64Array[];
  readonly energies: readonly number[];
  readonly sources: readonly Float64Array[];
  readonly amplitudes: readonly Float64Array[];
}

export interface Doubles {
  readonly l: number;
  /** u = Σ_j (J_j − δ_spin·K_j) − V on this wave, for the spin of each hole. */
  readonly fields: readonly Float64Array[];
  /** ⟨r₁ r₂‖i j⟩ of each pair. */
  readonly sources: readonly Float64Array[];
  /** A_ij, for any two different holes. */
  amplitude(this: void, i: number, j: number): Float64Array;
}

function fieldsOf({ grid, orbitals, hartree }: ZerothOrder, l: number, { potential }: Wave): Float64Array[] {
  const beta = addDiagonal(multiple(-1, potential), 1, hartree);
  addExchange(beta, -1, grid, l, orbitals[0]);
  const alpha = beta.slice();
  addExchange(alpha, -1, grid, l, orbitals[1]);
  return HOLES.map(({ spin }) => (spin > 0 ? alpha : beta));
}

/** The first s orbital that is free for the spin of hole i. */
const firstVirtual = (i: number): number => alike(i).length;

/** Σ_p p·⟨p|source⟩/(ε_i − ε_p), over the s orbitals that `isTaken` picks. */
export function resolved(zeroth: ZerothOrder, i: number, source: Float64Array, isTaken: (p: number) => boolean) {
  const { vectors, energies } = zeroth.wave(0);
  const own = energies[HOLES[i].orbital];
  const parts = applied(transposed(vectors), source).map((x, p) => (isTaken(p) ? x / (own - energies[p]) : 0));
  return applied(vectors, parts);
}

export function singlesOf(zeroth: ZerothOrder): Singles {
  const wave = zeroth.wave(0);
  const orbitals = HOLES.map(({ orbital }) => zeroth.orbitals[orbital]);
  const sources = fieldsOf(zeroth, 0, wave).map((u, i) => applied(u, orbitals[i]));
  return {
    orbitals,
    energies: HOLES.map(({ orbital }) => wave.energies[orbital]),
    sources,
    amplitudes: sources.map((source, i) => resolved(zeroth, i, source, (p) => p >= firstVirtual(i))),
  };
}

/** Adds ⟨r₁ r₂‖a b⟩ for s functions with the spins of a pair. */
export function addSource(
  into: Float64Array,
  { grid }: ZerothOrder,
  l: number,
  { weight }: (typeof PAIRS)[number],
  [a, b]: readonly Float64Array[],
): Float64Array {
  addBetween(into, 1 / (2 * l + 1), a, grid.repulsion(l), b);
  return weight === 1 ? into : addBetween(into, -1 / (2 * l + 1), b, grid.repulsion(l), a);
}

/** By energy − ε_a − ε_b. Orbitals before the first free ones are left out. */
function divide(data: Float64Array, levels: Float64Array, energy: number, firstA: number, firstB: number): void {
  for (let a = 0, at = 0, n = levels.length; a < n; a++)
    for (let b = 0; b < n; b++, at++)
      data[at] = a < firstA || b < firstB ? 0 : data[at] / (energy - levels[a] - levels[b]);
}

export function doublesOf(zeroth: ZerothOrder, { orbitals, energies }: Singles, l: number): Doubles {
  const [wave, n, la] = [zeroth.wave(l), zeroth.grid.size, zeroth.linearAlgebra];
  const vectors = square(wave.vectors);
  const sources = PAIRS.map((pair) =>
    addSource(new Float64Array(n * n), zeroth, l, pair, [orbitals[pair.i], orbitals[pair.j]]),
  );
  const known: Float64Array[] = [];
  const [half, among] = zeroth.scratch;
  PAIRS.forEach(({ i, j, weight }, pair) => {
    // Where no orbital is taken, the pair of equal spins is the antisymmetric part of 2sα 1sβ.
    if (l > 0 && weight < 1) {
      known[3 * i + j] = addMultiple(transposed(known[3 * j + 1]), -1, known[3 * j + 1]);
      return;
    }
    la.multiply(vectors, la.multiply(square(sources[pair]), vectors, { into: half }), { a: 'transpose', into: among });
    const [firstA, firstB] = l === 0 ? [firstVirtual(i), firstVirtual(j)] : [0, 0];
    divide(among, wave.energies, energies[i] + energies[j], firstA, firstB);
    known[3 * i + j] = la.multiply(vectors, la.multiply(square(among), vectors, { b: 'transpose', into: half })).data;
  });
  return {
    l,
    fields: fieldsOf(zeroth, l, wave),
    sources,
    amplitude: (i, j) => (known[3 * i + j] ??= transposed(known[3 * j + i])),
  };
}

/** The part of E_2 from each pair. */
export function pairEnergies({ l, sources, amplitude }: Doubles): number[] {
  return PAIRS.map(({ i, j, weight }, pair) => weight * (2 * l + 1) * inner(amplitude(i, j), sources[pair]));
}

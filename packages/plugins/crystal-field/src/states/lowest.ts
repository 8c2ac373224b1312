/** The lowest states, by block Davidson (1975) from the free-ion eigenbasis where that pays, and else from all states. */
import type { Vector } from '@spindrift/core';
import { fieldOfWybourne } from '@spindrift/ions';
import { diagonalOf } from '@spindrift/magnetic-response';
import { range, type DenseMatrix, type LinearAlgebra, type SparseMatrix } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { addTo, columnsOf, copyOf, scaleColumns } from './blocks.js';
import { Choices } from './choices.js';
import { allStates, allValues } from './dense.js';
import { freeIonOf } from './free-ion.js';
import { dimensionOf, hamiltonianOf, zeemanReach } from './hamiltonian.js';
import { multipletStates, termStates } from './hund.js';
import { lowestOf, resolved, valuesOf, type Sector, type States } from './sectors.js';
import { Subspace } from './subspace.js';

/** In cm⁻¹: states this close form a level. */
export const DEGENERATE = 1e-4;
/** Bounds on a vector's error, which is its residual over the gap to the states beyond the block. */
const FOR_WEIGHTS = 3e-7;
export const FOR_MOMENTS = 2e-6;
/** The most that a small population may multiply it by. */
const LOOSEST = 2000;
const MOST_ITERATIONS = 40;
const ALWAYS_DENSE = 100;

export interface Wanted {
  /** At least so many, and the rest of the last level. */
  readonly count?: number;
  /** All within so many cm⁻¹ of the lowest, and the rest of the last multiplet. */
  readonly window?: number;
  /** Of the vectors. */
  readonly error?: number;
  /** In cm⁻¹. A state is then found only as exactly as its population asks. */
  readonly kT?: number;
}

export interface Lowest extends States {
  readonly hamiltonian: SparseMatrix;
  /** About the energy of the first state that is left out. */
  readonly next: number;
  /** About (H − shift)⁻¹ on each column, for vectors outside the states. A reduced basis has nothing outside. */
  readonly resolvent?: (x: DenseMatrix, shifts: ArrayLike<number>) => DenseMatrix;
}

/** How many values there are up to the end of the level of the `count`-th. */
export function wholeLevels(values: Float64Array, count: number): number {
  let end = Math.min(count, values.length);
  while (end < values.length && values[end] - values[end - 1] < DEGENERATE) end++;
  return end;
}

function countOf(values: Float64Array, { count = 1, window = 0 }: Wanted): number {
  return wholeLevels(values, Math.max(count, values.filter((value) => value <= values[0] + window).length));
}

/** The first count from `least` on that a `wide` gap follows; failing that, the one nearby with the widest. */
function atGap(values: Float64Array, least: number, wide: number): number {
  if (least >= values.length) return values.length;
  const gap = (count: number): number => Math.min(wide, values[count] - values[count - 1]);
  return range(least, Math.min(values.length, 2 * least + 18)).reduce((best, count) =>
    gap(count) > gap(best) ? count : best,
  );
}

/** The width of the spectrum of Σ V(i) − μ·B, which bounds how far they move two free-ion levels (Weyl 1912). */
function spreadOf(site: Site, field: Vector, la: LinearAlgebra): number {
  const orbitals = la.eigenvaluesHermitian(fieldOfWybourne(site.l, site.wybourne));
  const apart = range(site.n).map((i) => orbitals[2 * site.l - (i >> 1)] - orbitals[i >> 1]);
  return apart.reduce((sum, gap) => sum + gap, zeemanReach(site, Math.hypot(...field)));
}

/** How many of the lowest states need another correction. */
function unconverged(
  values: Float64Array,
  residuals: DenseMatrix,
  next: number,
  { error = FOR_WEIGHTS, kT = Infinity }: Wanted,
): number {
  const allowed = (i: number): number =>
    error * Math.max(1, next - values[i]) * Math.min(LOOSEST, Math.exp((values[i] - values[0]) / (2 * kT)));
  const count = diagonalOf(residuals, residuals).findLastIndex((square, i) => square > allowed(i) ** 2) + 1;
  return count === 0 ? 0 : wholeLevels(values, count);
}

function davidson(
  hamiltonian: SparseMatrix,
  guide: readonly Sector[],
  spread: number,
  wanted: Wanted,
  choices: Choices,
  la: LinearAlgebra,
): Lowest | undefined {
  const free = valuesOf(guide);
  const start = choices.take(() => countOf(free, { window: free[countOf(free, wanted) - 1] - free[0] + spread }));
  if (start > free.length / 4) return undefined;
  const floor = 1 + spread / 4;
  const resolvent: Lowest['resolvent'] = (x, shifts) => resolved(guide, x, shifts, floor, la);
  const space = new Subspace([hamiltonian], lowestOf(guide, start, free.length).vectors, la);
  let ritz = la.eigenHermitian(space.matrices[0]);
  const estimates = Float64Array.of(...ritz.values, free[start]);
  const block = choices.take(() => atGap(estimates, countOf(ritz.values, wanted), floor));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const [values, combinations] = [ritz.values.slice(0, block), columnsOf(ritz.vectors, 0, block)];
    const isFull = space.basis.columns > 2 * block;
    if (isFull) space.restrict(combinations);
    const [vectors, images] = [space.basis, space.images[0]].map((x) => (isFull ? x : la.multiply(x, combinations)));
    const residuals = addTo(scaleColumns(copyOf(vectors), values), -1, images);
    const open = choices.take(() => unconverged(values, residuals, estimates[block], wanted));
    if (open === 0) return { hamiltonian, values, vectors, next: estimates[block], resolvent };
    space.add(resolvent(columnsOf(residuals, 0, open), values));
    ritz = la.eigenHermitian(space.matrices[0]);
  }
  return undefined;
}

/** It may give more states than are wanted. */
export function lowestStates(
  site: Site,
  field: Vector,
  wanted: Wanted,
  la: LinearAlgebra,
  choices = new Choices(),
): Lowest {
  const hamiltonian = hamiltonianOf(site, field);
  if (site.basis !== 'full') {
    const space = new Subspace(
      [hamiltonian],
      site.basis === 'ground-term' ? termStates(site) : multipletStates(site),
      la,
    );
    const { values, vectors } = la.eigenHermitian(space.matrices[0]);
    return { hamiltonian, values, vectors: la.multiply(space.basis, vectors), next: Infinity };
  }
  const dimension = dimensionOf(site);
  const spread = spreadOf(site, field, la);
  const isFew = dimension > ALWAYS_DENSE && (wanted.count ?? 1) <= dimension / 4;
  const found = isFew && davidson(hamiltonian, freeIonOf(site, la), spread, wanted, choices, la);
  if (found) return found;
  const sectors = allStates(hamiltonian, site, field, la);
  const all = valuesOf(sectors);
  const count = choices.take(() =>
    wanted.window === undefined
      ? countOf(all, wanted)
      : atGap(all, countOf(all, wanted), 1 + Math.min(500, spread / 4)),
  );
  return {
    hamiltonian,
    ...lowestOf(sectors, count, dimension),
    next: all.at(count) ?? Infinity,
    resolvent: (x, shifts) => resolved(sectors, x, shifts, 1, la),
  };
}

export function allEnergies(site: Site, field: Vector, la: LinearAlgebra): Float64Array {
  return site.basis === 'full'
    ? allValues(hamiltonianOf(site, field), site, field, la)
    : lowestStates(site, field, {}, la).values;
}

/** The states of each level. */
export function levelsOf(values: Float64Array): number[][] {
  const levels: number[][] = [];
  for (let first = 0; first < values.length; first += levels[levels.length - 1].length)
    levels.push(range(first, wholeLevels(values, first + 1)));
  return levels;
}

/** Each state gets the mean of its level. */
export function levelMeans(values: Float64Array, quantity: ArrayLike<number>): number[] {
  return levelsOf(values).flatMap((level) => {
    const mean = level.reduce((sum, i) => sum + quantity[i], 0) / level.length;
    return level.map(() => mean);
  });
}

export const fromLowest = (values: Float64Array): Float64Array => values.map((value) => value - values[0]);

/** The first `count`, and the rest of their last level. */
export function firstStates({ values, vectors }: States, count: number): States {
  const end = wholeLevels(values, count);
  return { values: values.slice(0, end), vectors: columnsOf(vectors, 0, end) };
}

/** The SCF and the CI at one geometry, with phases that continue those of the geometry before. */
import {
  ciHamiltonian,
  ciSpace,
  lowestMultiplets,
  projectOnOrbitals,
  type CiHamiltonian,
  type Multiplet,
} from '@spindrift/fermions';
import {
  inner,
  largest,
  multiple,
  range,
  realMatrixOf,
  type DenseMatrix,
  type LinearAlgebra,
  type Team,
} from '@spindrift/numerics';
import { foldCore, type Folded } from './active.js';
import { checkModelEdge } from './edges.js';
import type { Model } from './model.js';
import { integralsOf, type Integrals } from './nddo/integrals.js';
import { isFilled } from './occupations.js';
import { solveField, Unconverged, type Field } from './scf.js';

/** The residual of a CI vector, in eV. */
const TOLERANCE = 1e-8;

/** The multiplets of one spin. Their energies leave out `Folded.constant`. */
export interface Manifold {
  readonly multiplicity: number;
  readonly hamiltonian: CiHamiltonian;
  /** Those of the model space. */
  readonly states: readonly Multiplet[];
  /** The same, and the next one if the CI has more. */
  readonly known: readonly Multiplet[];
}

export interface SpinFree {
  readonly integrals: Integrals;
  readonly field: Field;
  readonly folded: Folded;
  readonly manifolds: readonly Manifold[];
  readonly warnings: readonly string[];
}

/** What the next geometry starts from. */
export interface Memory {
  readonly density: Float64Array;
  readonly orbitals: DenseMatrix;
  readonly vectors: readonly (readonly Float64Array[])[];
}

export function memoryOf({ field, manifolds }: SpinFree): Memory {
  return {
    density: field.density.slice(),
    orbitals: { ...field.orbitals, data: field.orbitals.data.slice() },
    vectors: manifolds.map(({ known }) => known.map(({ vector }) => vector.slice())),
  };
}

/** The sign of the first entry that is about the largest, so that rounding cannot choose among equal ones. */
function leadingSign(entries: Float64Array): number {
  const most = largest(entries);
  return (entries.find((value) => Math.abs(value) >= 0.9999 * most) ?? 0) < 0 ? -1 : 1;
}

/** Sets the signs of the active orbitals, and gives their overlap ⟨new|old⟩. */
function alignOrbitals({ rows: size, data }: DenseMatrix, { core, active }: Model, old?: DenseMatrix): DenseMatrix {
  const columnsOf = (matrix: Float64Array): Float64Array[] =>
    range(core, core + active.orbitals).map((i) => new Float64Array(size).map((_, mu) => matrix[mu * size + i]));
  const before = old ? columnsOf(old.data) : [];
  const now = columnsOf(data).map((orbital, i) => {
    const sign = leadingSign(old ? Float64Array.from(before, (own) => inner(own, orbital)) : orbital);
    for (let mu = 0; mu < size; mu++) data[mu * size + core + i] *= sign;
    return multiple(sign, orbital);
  });
  return realMatrixOf(now.length, before.length, (i, j) => inner(now[i], before[j]));
}

export function solveSpinFree(
  model: Model,
  positions: Float64Array,
  { linearAlgebra: la, team }: { readonly linearAlgebra: LinearAlgebra; readonly team?: Team },
  memory?: Memory,
): SpinFree {
  const { electrons, orbitals } = model.active;
  const integrals = integralsOf(model.elements, positions);
  const { field, warnings } = solveField(integrals, model, la, memory?.density);
  const overlap = alignOrbitals(field.orbitals, model, memory?.orbitals);
  // The least of the squared cosines between the two active spaces.
  const kept = memory ? la.eigenvaluesHermitian(la.multiply(overlap, overlap, { b: 'transpose' }))[0] : 1;
  if (kept < 0.5 && !isFilled(model.active))
    warnings.push('system.active: the active orbitals change character between steps, so the surfaces may jump');
  const folded = foldCore(integrals, field, model, la);

  const manifolds = model.spins.map((spin, k): Manifold => {
    const { multiplicity, count } = spin;
    const space = ciSpace(orbitals, (electrons + multiplicity - 1) / 2, (electrons - multiplicity + 1) / 2);
    const hamiltonian = ciHamiltonian(space, folded, la, team);
    const starts = memory && projectOnOrbitals(space, overlap.data, memory.vectors[k], la);
    const lowest = (wanted: number): Multiplet[] =>
      lowestMultiplets(hamiltonian, { count: wanted, tolerance: TOLERANCE, starts }, la);
    const known = lowest(count + 1).map((state) => {
      if (!(state.residual < 100 * TOLERANCE))
        throw new Unconverged(`the CI did not converge: a residual of ${state.residual.toPrecision(2)} eV is left`);
      const sign = leadingSign(starts ? Float64Array.from(starts, (old) => inner(old, state.vector)) : state.vector);
      return { ...state, vector: multiple(sign, state.vector) };
    });
    const energiesOf = (states: readonly Multiplet[]): number[] => states.map(({ energy }) => energy);
    warnings.push(...checkModelEdge(spin, energiesOf(known), (wanted) => energiesOf(lowest(wanted))));
    return { multiplicity, hamiltonian, states: known.slice(0, count), known };
  });
  return { integrals, field, folded, manifolds, warnings };
}

export const vectorsOf = ({ states }: Manifold): Float64Array[] => states.map(({ vector }) => vector);

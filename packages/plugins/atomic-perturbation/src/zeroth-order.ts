/** h0 = −½∇² − Z/r + V, and its waves. */
import { radialGrid, selfConsistent, type Cycle, type RadialGrid } from '@spindrift/fermions';
import {
  addMultiple,
  inner,
  largest,
  multiple,
  realMatrix,
  splineAt,
  type LinearAlgebra,
  type Spline,
} from '@spindrift/numerics';
import { addBetween, addDiagonal, applied, combined, square, times } from './arrays.js';
import { edgesOf, type Mesh } from './mesh.js';

export type Potential =
  | { readonly kind: 'screened'; readonly screening: number }
  | { readonly kind: 'exchangeless'; readonly fraction: number }
  | { readonly kind: 'core-hartree-fock' }
  /** The spline is that of r·V. */
  | { readonly kind: 'table'; readonly spline: Spline };

export interface Wave {
  /** V, which is not local for the core's Hartree-Fock potential. */
  readonly potential: Float64Array;
  readonly energies: Float64Array;
  /** The orbitals as columns. */
  readonly vectors: Float64Array;
}

export interface ZerothOrder {
  readonly grid: RadialGrid;
  readonly linearAlgebra: LinearAlgebra;
  /** 1s and 2s, of either sign. */
  readonly orbitals: readonly Float64Array[];
  /** 2J of 1s and J of 2s. */
  readonly hartree: Float64Array;
  /** Two matrices for passing results. */
  readonly scratch: readonly Float64Array[];
  readonly isSettled: boolean;
  wave(this: void, l: number): Wave;
}

interface Field {
  readonly local: Float64Array;
  /** V holds minus the exchange operator of this s orbital. */
  readonly core?: Float64Array;
}

const SETTLED = 1e-10;
const ATTEMPTS = [
  { damped: 0, most: 40 },
  { damped: 20, most: 100 },
];

/** The Coulomb potential of the density a·b of two s functions. */
export function coulomb(grid: RadialGrid, a: Float64Array, b: Float64Array): Float64Array {
  return applied(grid.repulsion(0), times(a, b));
}

/** Adds factor·K_a on the wave l. */
export function addExchange(into: Float64Array, factor: number, grid: RadialGrid, l: number, a: Float64Array): void {
  addBetween(into, factor / (2 * l + 1), a, grid.repulsion(l), a);
}

export function zerothOrder(charge: number, given: Potential, mesh: Mesh, linearAlgebra: LinearAlgebra): ZerothOrder {
  const grid = radialGrid(edgesOf(mesh), mesh.degree, linearAlgebra);
  const { size: n, radii } = grid;
  const nucleus = radii.map((r) => -charge / r);

  const waveIn = ({ local, core }: Field, l: number): Wave => {
    const potential = addDiagonal(new Float64Array(n * n), 1, local);
    if (core) addExchange(potential, -1, grid, l, core);
    const h = addDiagonal(addMultiple(grid.kinetic(l).slice(), 1, potential), 1, nucleus);
    const { values, vectors } = linearAlgebra.eigenHermitian(square(h));
    return { potential, energies: values, vectors: vectors.data };
  };
  const orbitalsOf = ({ vectors }: Wave): Float64Array[] => [0, 1].map((p) => radii.map((_, a) => vectors[a * n + p]));
  const potentialOf = (weights: readonly number[], orbitals: readonly Float64Array[]): Float64Array =>
    combined(
      weights,
      orbitals.map((own) => coulomb(grid, own, own)),
    );

  let field: Field = { local: new Float64Array(n) };
  let isSettled = true;
  if (given.kind === 'screened') field = { local: radii.map((r) => given.screening / r) };
  else if (given.kind === 'table') {
    const end = given.spline.knots[given.spline.knots.length - 1];
    field = { local: radii.map((r) => splineAt(given.spline, Math.min(r, end)) / r) };
  } else {
    // The core's 1s is also the lowest orbital in its own J, which is local.
    const weights = given.kind === 'exchangeless' ? [2 * given.fraction, given.fraction] : [1];
    // Hydrogenic 1s with Slater's screening.
    const screened = charge - 0.3;
    let core: Float64Array = radii.map(
      (r, a) => 2 * screened ** 1.5 * r * Math.exp(-screened * r) * Math.sqrt(grid.weights[a]),
    );
    /** One step of inverse iteration, shifted to just below the energy, is as good as the field that it is in. */
    const refined = (local: Float64Array): Float64Array[] => {
      const h = addDiagonal(grid.kinetic(0).slice(), 1, combined([1, 1], [local, nucleus]));
      const shift = inner(core, applied(h, core)) - 1e-7 * charge ** 2;
      const { data } = linearAlgebra.solve(
        square(
          addDiagonal(
            h,
            -shift,
            radii.map(() => 1),
          ),
        ),
        realMatrix(n, 1, core),
      );
      core = multiple(inner(data, data) ** -0.5, data);
      return [core];
    };
    const cycle = (local: Float64Array): Cycle<Field> => {
      const orbitals = given.kind === 'exchangeless' ? orbitalsOf(waveIn({ local }, 0)) : refined(local);
      const next = potentialOf(weights, orbitals);
      const residual = combined([1, -1], [next, local]);
      const state = given.kind === 'exchangeless' ? { local: next } : { local: multiple(2, next), core };
      return { next, residual, isConverged: largest(residual) < SETTLED * charge, state };
    };
    const settled = selfConsistent(potentialOf(weights, [core]), cycle, ATTEMPTS, linearAlgebra);
    [field, isSettled] = [settled ?? field, settled !== undefined];
  }

  const lowest = waveIn(field, 0);
  const wave = (l: number): Wave => (l === 0 ? lowest : waveIn(field, l));
  const orbitals = orbitalsOf(lowest);
  return {
    grid,
    linearAlgebra,
    orbitals,
    hartree: potentialOf([2, 1], orbitals),
    scratch: [0, 1].map(() => new Float64Array(n * n)),
    isSettled,
    wave,
  };
}

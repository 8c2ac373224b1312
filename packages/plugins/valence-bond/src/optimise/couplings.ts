/** The linear part of a wavefunction: the coefficients of structures, or a whole CI vector. */
import { changeOrbitals, ciHamiltonian, lowestMultiplets, projectSpin } from '@spindrift/fermions';
import { addMultiple, identityMatrix } from '@spindrift/numerics';
import { column, normalised, rowsFrom, type Algebra, type Matrix, type Spectrum } from '../algebra.js';
import { combined } from '../hamiltonian.js';
import { rootsOf, structureMatrices, type StructureMatrices } from '../matrix-elements.js';
import type { Expansion } from '../structures.js';
import type { Frame, Model } from './energy.js';

/** Coordinates about the best CI vector for the orbitals of a frame. */
export interface Coupling {
  readonly curvature: Float64Array;
  vectorAt(x: Float64Array): Float64Array;
  gradientOf(byVector: Float64Array): Float64Array;
}

/** Coordinates about the lowest root, along the others. */
export function aboutRoots({ values, rows }: Spectrum, algebra: Algebra) {
  const [coefficients, others] = [rowsFrom(rows, 0, 1).data, rowsFrom(rows, 1)];
  return {
    coefficients,
    curvature: values.slice(1).map((value) => Math.max(1e-3, 2 * (value - values[0]))),
    coefficientsAt: (x: Float64Array): Float64Array =>
      addMultiple(algebra.outer(column(x), others).data, 1, coefficients),
    along: (gradient: Float64Array): Float64Array => algebra.times(others, column(gradient)).data,
  };
}

/** Without the constant energy. */
export function matricesIn(
  { integrals, activeLower }: Frame,
  expansion: Expansion,
  algebra: Algebra,
): StructureMatrices {
  const overlap = algebra.overlaps(activeLower, activeLower);
  return structureMatrices(expansion, { ...combined(integrals, activeLower, algebra), overlap }, algebra);
}

export interface StructureCoupling extends Coupling {
  readonly matrices: StructureMatrices;
  readonly coefficients: Float64Array;
  /** All roots; the first is `coefficients`. */
  readonly roots: Matrix;
}

export function structureCoupling(
  { hamiltonian, space, target }: Model,
  frame: Frame,
  expansion: Expansion,
): StructureCoupling {
  const { algebra } = hamiltonian.tools;
  const matrices = matricesIn(frame, expansion, algebra);
  const projector = (vector: Float64Array): Matrix => {
    const overlaps = expansion.componentsOf(changeOrbitals(space, frame.activeLower.data, vector, true));
    return algebra.overlaps(column(overlaps), column(overlaps.map((value) => -value)));
  };
  const roots = rootsOf(target ? { ...matrices, hamiltonian: projector(target(frame.active)) } : matrices, algebra);
  const { coefficients, curvature, coefficientsAt, along } = aboutRoots(roots, algebra);
  return {
    matrices,
    coefficients,
    roots: roots.rows,
    curvature,
    vectorAt: (x) => expansion.vectorOf(coefficientsAt(x)),
    gradientOf: (byVector) => along(expansion.componentsOf(byVector)),
  };
}

/** All states of the spin, in orthonormal orbitals. `earlier` starts the search. */
export function completeCoupling({ hamiltonian, space }: Model, frame: Frame, earlier?: Float64Array): Coupling {
  const { algebra, team } = hamiltonian.tools;
  const operator = ciHamiltonian(space, frame.integrals, algebra.la, team);
  const search = { count: 1, tolerance: earlier ? 1e-8 : 1e-4, starts: earlier && [normalised(earlier)] };
  const [{ energy, vector }] = lowestMultiplets(operator, search, algebra.la);
  return {
    curvature: operator.meanDiagonal().map((value) => Math.max(0.3, 2 * (value - energy))),
    vectorAt: (x) => addMultiple(projectSpin(space, x), 1, vector),
    gradientOf: (byVector) => projectSpin(space, byVector),
  };
}

/** A CI vector over orthonormal orbitals, in the orbitals that are the rows of an orthogonal matrix. */
export function rotatedVector({ space }: Model, given: Float64Array, rotation: Matrix): Float64Array {
  const { orbitals: n, alpha, beta } = space;
  const [vector, rest] = [given.slice(), rotation.data.slice()];
  const turn = (
    data: Float64Array,
    i: number,
    j: number,
    count: number,
    stride: number,
    c: number,
    s: number,
  ): void => {
    for (let k = 0; k < count; k++, i += stride, j += stride) {
      const first = data[i];
      data[i] = c * first + s * data[j];
      data[j] = c * data[j] - s * first;
    }
  };
  // Givens rotations, which leave at most the sign of each orbital.
  for (let p = 0; p < n; p++) {
    for (let q = p + 1; q < n; q++) {
      const length = Math.hypot(rest[p * n + p], rest[p * n + q]);
      if (length === 0) continue;
      const [c, s] = [rest[p * n + p] / length, rest[p * n + q] / length];
      turn(rest, p, q, n, n, c, s);
      for (const [{ links, linkCount }, step, count, stride] of [
        [alpha, beta.count, beta.count, 1],
        [beta, 1, alpha.count, beta.count],
      ] as const)
        for (let at = 0; at < links.length; at += 4)
          if (links[at + 1] === p * n + q)
            turn(
              vector,
              step * Math.floor(at / (4 * linkCount)),
              step * links[at],
              count,
              stride,
              c,
              s * links[at + 3],
            );
    }
  }
  const signs = identityMatrix(n, false).data.map((one, at) => one * Math.sign(rest[at]));
  return changeOrbitals(space, signs, vector);
}

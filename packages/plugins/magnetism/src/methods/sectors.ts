/**
 * Levels over a field. Only levels of different sectors truly cross, a sector being a set of states that neither H nor
 * the moment leaves. They are found at one field, as the levels that the moment connects.
 */
import { defineKernel, type Vector } from '@spindrift/core';
import { BOHR, diagonalOf, elementOf } from '@spindrift/magnetic-response';
import { submatrix, type DenseMatrix, type LinearAlgebra } from '@spindrift/numerics';
import { between, columnsOf, combination, diagonalMatrix } from '../matrices.js';
import { largestMoment, type Molecule } from '../system/molecule.js';
import { basesOf } from '../system/operators.js';
import { spacesOf } from './space.js';

/** An entry keeps its place from field to field for as long as it is the same state. */
export interface Levels {
  readonly energies: Float64Array;
  readonly moments: Float64Array;
}

/** Relative to the largest moment, and to the largest energy. */
const [UNCONNECTED, DEGENERATE] = [1e-9, 1e-12];

function sectorsOf(moment: DenseMatrix, threshold: number): number[][] {
  const open = new Set(Array.from({ length: moment.rows }, (_, level) => level));
  const sectors: number[][] = [];
  for (const first of open) {
    const sector = [first];
    open.delete(first);
    for (const level of sector)
      for (const other of open) {
        const { re, im } = elementOf(moment, level, other);
        if (Math.hypot(re, im) > threshold && open.delete(other)) sector.push(other);
      }
    sectors.push(sector);
  }
  return sectors;
}

/** Degenerate levels get the moments into which a rising field splits them. */
function levelsOf(hamiltonian: DenseMatrix, moment: DenseMatrix, closeness: number, algebra: LinearAlgebra): Levels {
  const { values: energies, vectors } = algebra.eigenHermitian(hamiltonian);
  const moments = diagonalOf(vectors, algebra.multiply(moment, vectors));
  for (let first = 0, end = 1; first < energies.length; first = end++) {
    while (end < energies.length && energies[end] - energies[first] <= closeness) end++;
    if (end - first === 1) continue;
    const level = columnsOf(vectors, first, end);
    moments.set(algebra.eigenvaluesHermitian(between(level, moment, level, algebra)).reverse(), first);
  }
  return { energies, moments };
}

export function joinedLevels(parts: readonly Levels[]): Levels {
  return {
    energies: Float64Array.from(parts.flatMap(({ energies }) => [...energies])),
    moments: Float64Array.from(parts.flatMap(({ moments }) => [...moments])),
  };
}

export const levelsInFields = defineKernel({
  cpu(
    {
      molecule,
      isBlocked,
      direction,
      fields,
    }: { molecule: Molecule; isBlocked: boolean; direction: Vector; fields: readonly number[] },
    { linearAlgebra: algebra, progress },
  ): Levels[] {
    const largest = largestMoment(molecule) || 1;
    const sectors = basesOf(molecule.spins, isBlocked).flatMap((basis) => {
      const space = spacesOf(molecule, basis, { temperatures: new Float64Array(0), wantsMoment: true })(direction);
      const zero = combination([[1, space.zero]]);
      const size = zero.data.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
      // A Zeeman term as strong as the rest leaves no close levels for rounding to mix.
      const strength = (Math.E * size) / (4 * largest);
      const { values, vectors } = algebra.eigenHermitian(
        combination([
          [1, zero],
          [-strength, space.moment],
        ]),
      );
      const moment = between(vectors, space.moment, vectors, algebra);
      return sectorsOf(moment, UNCONNECTED * largest).map((sector) => ({
        size,
        strength,
        energies: diagonalMatrix(sector.map((level) => values[level])),
        moment: submatrix(moment, sector, sector),
      }));
    });
    return fields.map((field, f) => {
      progress(f / fields.length);
      return joinedLevels(
        sectors.map(({ size, strength, energies, moment }) =>
          levelsOf(
            combination([
              [1, energies],
              [strength - BOHR * field, moment],
            ]),
            moment,
            DEGENERATE * size,
            algebra,
          ),
        ),
      );
    });
  },
});

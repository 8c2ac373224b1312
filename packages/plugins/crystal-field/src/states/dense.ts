/** All states of a Hamiltonian, block by block, with the work that time reversal saves. */
import type { Vector } from '@spindrift/core';
import type { SignedPermutation } from '@spindrift/fermions';
import { complexMatrix, forEachEntry, kramersEigenvalues, range, realMatrix } from '@spindrift/numerics';
import type { DenseMatrix, LinearAlgebra, SparseMatrix } from '@spindrift/numerics';
import type { Site } from '../system/site.js';
import { configurationOf } from './configuration.js';
import { blockOf, groupsOf, mirrored, placesOf, valuesOf, type Sector } from './sectors.js';

/** The sets of determinants that H joins: those of one M_J modulo the field's q, and of one M_S without spin-orbit coupling. */
function connected(H: SparseMatrix): number[][] {
  const parent = range(H.rows);
  const root = (i: number): number => {
    while (parent[i] !== i) i = parent[i] = parent[parent[i]];
    return i;
  };
  forEachEntry(H, (row, column) => void (parent[root(column)] = root(row)));
  return groupsOf(parent.map((_, i) => root(i)));
}

/** An antiunitary symmetry of H, and whether its square is −1. */
function symmetryOf(site: Site, field: Vector): (SignedPermutation & { isKramers: boolean }) | undefined {
  if (field.some((B) => B !== 0)) return undefined;
  const hasSpinOrbit = site.kappa * site.zeta !== 0;
  return {
    ...configurationOf(site).reversal(hasSpinOrbit ? 'time' : 'orbital'),
    isKramers: hasSpinOrbit && site.n % 2 === 1,
  };
}

/**
 * The states that T keeps, (e + Te)/√2 and i(e − Te)/√2, in which H is real. Determinant p has the amplitude `re[p]` in
 * state `even[p]`, and i·`im[p]` in state `odd[p]`.
 */
function evenStates(members: readonly number[], { image, sign }: SignedPermutation) {
  const places = placesOf(members, image.length);
  const [re, im] = [0, 1].map(() => new Float64Array(members.length));
  const [even, odd] = [0, 1].map(() => new Int32Array(members.length));
  for (const [p, member] of members.entries()) {
    const partner = places[image[member]];
    [even[p], odd[p]] = [Math.min(p, partner), Math.max(p, partner)];
    if (p === partner) (sign[member] > 0 ? re : im)[p] = 1;
    else if (p < partner) re[p] = im[p] = Math.SQRT1_2;
    else [re[p], im[p]] = [sign[member] * Math.SQRT1_2, -sign[member] * Math.SQRT1_2];
  }
  return {
    matrixOf(H: SparseMatrix): DenseMatrix {
      const size = members.length;
      const matrix = realMatrix(size, size);
      forEachEntry(H, (row, column, x, y) => {
        const [p, q] = [places[row], places[column]];
        if (p < 0) return;
        matrix.data[even[p] * size + even[q]] += re[p] * x * re[q];
        matrix.data[odd[p] * size + odd[q]] += im[p] * x * im[q];
        matrix.data[even[p] * size + odd[q]] -= re[p] * y * im[q];
        matrix.data[odd[p] * size + even[q]] += im[p] * y * re[q];
      });
      return matrix;
    },
    inDeterminants({ rows, columns, data }: DenseMatrix): DenseMatrix {
      const vectors = complexMatrix(rows, columns);
      for (let p = 0, at = 0; p < rows; p++)
        for (let i = 0; i < columns; i++) {
          vectors.data[at++] = re[p] * data[even[p] * columns + i];
          vectors.data[at++] = im[p] * data[odd[p] * columns + i];
        }
      return vectors;
    },
  };
}

/** In pairs of determinants e and Te, H is quaternion Hermitian. */
function kramersValues(H: SparseMatrix, members: readonly number[], { image, sign }: SignedPermutation): Float64Array {
  const firsts = members.filter((i) => i < image[i]);
  const places = placesOf(firsts, H.rows);
  const values = kramersEigenvalues(firsts.length, (visit) =>
    forEachEntry(H, (row, column, re, im) => {
      if (places[row] < 0) return;
      const first = image[column];
      if (places[column] >= 0) visit(places[row], places[column], re, im);
      else visit(places[row], firsts.length + places[first], sign[first] * re, sign[first] * im);
    }),
  );
  return Float64Array.from(members, (_, i) => values[i >> 1]);
}

/** Of two blocks that the symmetry exchanges, only the first is listed, with `twin`. `within` is a symmetry that saves work. */
function blocksOf(H: SparseMatrix, site: Site, field: Vector) {
  const symmetry = symmetryOf(site, field);
  return connected(H).flatMap((members) => {
    const lowestImage = symmetry ? Math.min(...members.map((i) => symmetry.image[i])) : members[0];
    const isOwnImage = lowestImage === members[0];
    if (lowestImage < members[0]) return [];
    return [
      { members, twin: isOwnImage ? undefined : symmetry, within: isOwnImage && H.imaginary ? symmetry : undefined },
    ];
  });
}

export function allValues(H: SparseMatrix, site: Site, field: Vector, la: LinearAlgebra): Float64Array {
  return valuesOf(
    blocksOf(H, site, field).flatMap(({ members, twin, within }) => {
      const values = within?.isKramers
        ? kramersValues(H, members, within)
        : la.eigenvaluesHermitian(within ? evenStates(members, within).matrixOf(H) : blockOf(H, members, members));
      return twin ? [{ values }, { values }] : [{ values }];
    }),
  );
}

export function allStates(H: SparseMatrix, site: Site, field: Vector, la: LinearAlgebra): Sector[] {
  return blocksOf(H, site, field).flatMap(({ members, twin, within }) => {
    const even = within && !within.isKramers ? evenStates(members, within) : undefined;
    const { values, vectors } = la.eigenHermitian(even?.matrixOf(H) ?? blockOf(H, members, members));
    const sector = { members, values, vectors: even?.inDeterminants(vectors) ?? vectors };
    return twin ? [sector, mirrored(sector, twin)] : [sector];
  });
}

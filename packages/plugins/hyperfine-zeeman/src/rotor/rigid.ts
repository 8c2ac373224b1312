/** The levels of a rigid rotor, split into multiplets of its permutations, and the elements of constant tensors. */
import { couplingMatrix, JobError, tensorOf, type Tensor, type Vector } from '@spindrift/core';
import {
  asComplex,
  complex,
  complexMatrix,
  embeddedLinearAlgebra as la,
  largest,
  range,
  realMatrixOf,
  submatrix,
  type DenseMatrix,
} from '@spindrift/numerics';
import { isTriangle, minusOneTo } from '@spindrift/rotor';
import { turned } from '../geometry.js';
import { between, mean, remembered, runsOf } from '../matrices.js';
import type { Level, Molecule } from '../molecule.js';
import { bodyFactor, conjugateRotation, sphericalPart } from '../spherical.js';
import type { RigidSymmetry } from './symmetry.js';

interface RotorLevel extends Level {
  /** φ_K of each partner, as columns with K rising from −J. */
  readonly functions: DenseMatrix;
}

/** The rotational constants as a tensor with the exact symmetry. */
export function constantsOf(given: Vector, { isLinear, rotations, misfit }: RigidSymmetry): Tensor {
  const path = ['system', 'rotor', 'constants'];
  if (given.some((own, axis) => !(own > 0) && !(isLinear && axis === 2))) throw new JobError(path, 'must be positive');
  const own = tensorOf((i, j) => (i === j && !(isLinear && i === 2) ? given[i] : 0)).flat();
  const images = rotations.map((R) => turned(R, own));
  const apart = isLinear
    ? given[0] - given[1]
    : largest(images.flatMap((image) => image.map((value, at) => value - own[at])));
  if (Math.abs(apart) > (1e-4 + 4 * misfit) * largest(own))
    throw new JobError(
      path,
      'break the permutation symmetry of the nuclei; those about equivalent axes of the positions must be equal',
    );
  return tensorOf((i, j) => images.reduce((sum, image) => sum + image[3 * i + j], 0) / images.length);
}

/** The combinations of ±K in which all rotations are real, so that a time-reversed pair stays one level. */
function realBasis(J: number, isLinear: boolean): DenseMatrix {
  const size = isLinear ? 1 : 2 * J + 1;
  const basis = complexMatrix(2 * J + 1, size);
  basis.data[2 * J * size] = 1;
  for (let K = 1; 2 * K < size; K++) {
    for (const [k, cosine, sine] of [
      [-K, 1, 1],
      [K, minusOneTo(K), -minusOneTo(K)],
    ]) {
      basis.data[2 * ((J + k) * size + 2 * K - 1)] = cosine * Math.SQRT1_2;
      basis.data[2 * ((J + k) * size + 2 * K) + 1] = sine * Math.SQRT1_2;
    }
  }
  return basis;
}

const realPart = ({ rows, columns, data }: DenseMatrix): DenseMatrix =>
  realMatrixOf(rows, columns, (i, j) => data[2 * (i * columns + j)]);
const columnsOf = (a: DenseMatrix, columns: readonly number[]): DenseMatrix => submatrix(a, range(a.rows), columns);

function levelsOf(J: number, constants: Tensor, { isLinear, rotations }: RigidSymmetry): RotorLevel[] {
  const basis = realBasis(J, isLinear);
  // The core's matrices have m falling; reversed, they act on φ up to a half turn about y, which this tensor undoes.
  const tensor = tensorOf((i, j) => constants[i][j] * ((i === 2) === (j === 2) ? 1 : -1));
  const H = asComplex(couplingMatrix({ form: 'quadratic', sites: [0], tensor }, [J], [0, 0, 0]));
  const { values, vectors } = la.eigenHermitian(realPart(between(basis, H, basis)));
  const turns = rotations.map((R) => realPart(between(basis, conjugateRotation(J, R), basis)));
  // The mean of any matrix over the group is constant on each multiplet, and so tells degenerate ones apart.
  const probe = realMatrixOf(values.length, values.length, (i, j) => (i === j ? Math.sqrt(2 + i) : 0));
  const invariant = mean(turns.map((turn) => between(turn, probe, turn)));
  return runsOf(values, 1e-13 * largest(values)).flatMap((run) => {
    const space = columnsOf(vectors, run);
    const parts = la.eigenHermitian(between(space, invariant, space));
    return runsOf(parts.values, 1e-9).map((part) => {
      const own = la.multiply(space, columnsOf(parts.vectors, part));
      const matrices = turns.map((turn) => asComplex(between(own, turn, own)));
      return { J, energy: values[run[0]], matrices, functions: la.multiply(basis, own) };
    });
  });
}

/** `tensors` has the components of each operator in the frame of the positions. */
export function rigidRotor(
  constants: Tensor,
  symmetry: RigidSymmetry,
  tensors: readonly number[][],
  jMax: number,
): Pick<Molecule, 'levels' | 'reduced'> {
  const levels = range(jMax + 1).flatMap((J) => levelsOf(J, constants, symmetry));
  const overK = remembered((operator: number, rank: number, bra: number, J: number) => {
    const cartesian = tensors[operator].map((value) => complex(value));
    const matrix = complexMatrix(2 * bra + 1, 2 * J + 1);
    for (let q = -rank; q <= rank; q++) {
      const { re, im } = sphericalPart(cartesian, rank, q);
      for (let K = Math.max(-J, -bra - q); K <= Math.min(J, bra - q); K++) {
        const factor = bodyFactor(bra, K + q, rank, J, K);
        matrix.data.set([factor * re, factor * im], 2 * ((K + q + bra) * (2 * J + 1) + K + J));
      }
    }
    return largest(matrix.data) > 1e-14 * largest(tensors[operator]) ? matrix : undefined;
  });
  return {
    levels,
    reduced(operator, rank, a, b) {
      const [bra, ket] = [levels[a], levels[b]];
      const matrix = isTriangle(bra.J, rank, ket.J) ? overK(operator, rank, bra.J, ket.J) : undefined;
      return matrix && between(bra.functions, matrix, ket.functions);
    },
  };
}

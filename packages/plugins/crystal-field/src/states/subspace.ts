import { diagonalOf } from '@spindrift/magnetic-response';
import { complexMatrix, type DenseMatrix, type LinearAlgebra, type SparseMatrix } from '@spindrift/numerics';
import { acting, addTo, columnsOf, overlaps, scaleColumns, sideBySide } from './blocks.js';

/** Of the overlaps of unit vectors: a smaller eigenvalue belongs to a combination that is only rounding. */
const DEPENDENT = 1e-12;
/** If none is smaller, one pass leaves the vectors orthonormal. */
const WELL_APART = 1e-4;

/** The Hermitian matrix with the corner `known` and the last columns `border`. */
function bordered(known: DenseMatrix, border: DenseMatrix): DenseMatrix {
  const [size, old] = [border.rows, known.rows];
  const { data } = complexMatrix(size, size);
  for (let i = 0; i < size; i++) {
    if (i < old) data.set(known.data.subarray(2 * i * old, 2 * (i + 1) * old), 2 * i * size);
    for (let j = Math.max(i, old); j < size; j++) {
      const from = 2 * (i * border.columns + j - old);
      data[2 * (i * size + j)] = data[2 * (j * size + i)] = border.data[from];
      if (i !== j) data[2 * (j * size + i) + 1] = -(data[2 * (i * size + j) + 1] = border.data[from + 1]);
    }
  }
  return complexMatrix(size, size, data);
}

/** An orthonormal basis Q that grows, with A·Q and Q†·A·Q for some Hermitian operators A. */
export class Subspace {
  images: DenseMatrix[];
  matrices: DenseMatrix[];

  constructor(
    readonly operators: readonly SparseMatrix[],
    public basis: DenseMatrix,
    readonly la: LinearAlgebra,
  ) {
    this.images = operators.map((operator) => acting(operator, basis));
    this.matrices = this.images.map((image) => overlaps(basis, image, la));
  }

  /** (1 − Q·Q†)·x, in place. */
  outside(x: DenseMatrix): DenseMatrix {
    return addTo(x, -1, this.la.multiply(this.basis, overlaps(this.basis, x, this.la)));
  }

  /** Keeps only these orthonormal combinations. */
  restrict(combinations: DenseMatrix): void {
    const { la } = this;
    this.basis = la.multiply(this.basis, combinations);
    this.images = this.images.map((image) => la.multiply(image, combinations));
    this.matrices = this.matrices.map((matrix) => overlaps(combinations, la.multiply(matrix, combinations), la));
  }

  /** Takes in what is new in these vectors, and overwrites them. */
  add(vectors: DenseMatrix): void {
    const { la } = this;
    let added = scaleColumns(
      vectors,
      diagonalOf(vectors, vectors).map((square) => (square > 1e-200 ? square ** -0.5 : 0)),
    );
    for (let least = 0; least < WELL_APART;) {
      this.outside(added);
      const { values, vectors: axes } = la.eigenHermitian(overlaps(added, added, la));
      const first = values.findIndex((value) => value > DEPENDENT);
      if (first < 0) return;
      const lengths = values.subarray(first).map((value) => value ** -0.5);
      added = la.multiply(added, scaleColumns(columnsOf(axes, first, values.length), lengths));
      least = values[first];
    }
    const images = this.operators.map((operator) => acting(operator, added));
    this.basis = sideBySide([this.basis, added]);
    this.images = this.images.map((image, i) => sideBySide([image, images[i]]));
    this.matrices = this.matrices.map((matrix, i) => bordered(matrix, overlaps(this.basis, images[i], la)));
  }
}

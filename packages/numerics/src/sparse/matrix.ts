import { complexMatrix, type DenseMatrix } from '../dense/matrix.js';

/** Compressed sparse rows. Columns need not be sorted, and repeated entries add. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly real: ArrayLike<number>;
  /** Left out for a real matrix. */
  readonly imaginary?: ArrayLike<number>;
}

export type EntryVisitor = (row: number, column: number, re: number, im: number) => void;

/** Collects entries in any order. */
export class SparseBuilder {
  readonly #row: number[] = [];
  readonly #column: number[] = [];
  readonly #real: number[] = [];
  readonly #imaginary: number[] = [];

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {}

  add(row: number, column: number, re: number, im = 0): void {
    if (re === 0 && im === 0) return;
    this.#row.push(row);
    this.#column.push(column);
    this.#real.push(re);
    this.#imaginary.push(im);
  }

  /** Sums repeated entries, and drops real and imaginary parts no larger than `threshold`. Takes linear time. */
  build(threshold = 0): SparseMatrix {
    const { rows, columns } = this;
    const next = new Array<number>(rows + 1).fill(0);
    for (const row of this.#row) next[row + 1]++;
    for (let row = 0; row < rows; row++) next[row + 1] += next[row];
    const order = new Array<number>(this.#row.length).fill(0);
    this.#row.forEach((row, entry) => (order[next[row]++] = entry));

    const rowStart = [0];
    const column: number[] = [];
    const real: number[] = [];
    const imaginary: number[] = [];
    const place = new Array<number>(columns).fill(-1);
    let count = 0;
    let isComplex = false;
    for (let row = 0, at = 0; row < rows; row++) {
      const first = count;
      for (; at < next[row]; at++) {
        const entry = order[at];
        const j = this.#column[entry];
        if (place[j] < 0) {
          place[j] = count;
          column[count] = j;
          real[count] = this.#real[entry];
          imaginary[count++] = this.#imaginary[entry];
        } else {
          real[place[j]] += this.#real[entry];
          imaginary[place[j]] += this.#imaginary[entry];
        }
      }
      const end = count;
      count = first;
      for (let k = first; k < end; k++) {
        place[column[k]] = -1;
        const re = Math.abs(real[k]) <= threshold ? 0 : real[k];
        const im = Math.abs(imaginary[k]) <= threshold ? 0 : imaginary[k];
        if (re === 0 && im === 0) continue;
        isComplex ||= im !== 0;
        column[count] = column[k];
        real[count] = re;
        imaginary[count++] = im;
      }
      rowStart.push(count);
    }
    column.length = real.length = imaginary.length = count;
    return { rows, columns, rowStart, column, real, imaginary: isComplex ? imaginary : undefined };
  }
}

export function forEachEntry({ rows, rowStart, column, real, imaginary }: SparseMatrix, visit: EntryVisitor): void {
  for (let row = 0; row < rows; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      visit(row, column[k], real[k], imaginary ? imaginary[k] : 0);
  }
}

export function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  const builder = new SparseBuilder(matrix.columns, matrix.rows);
  forEachEntry(matrix, (row, column, re, im) => builder.add(column, row, re, im));
  return builder.build();
}

export function sparseToDense(matrix: SparseMatrix): DenseMatrix {
  const dense = complexMatrix(matrix.rows, matrix.columns);
  forEachEntry(matrix, (row, column, re, im) => {
    dense.data[2 * (row * matrix.columns + column)] += re;
    dense.data[2 * (row * matrix.columns + column) + 1] += im;
  });
  return dense;
}

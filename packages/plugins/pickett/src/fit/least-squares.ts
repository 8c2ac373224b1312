/** Linear least squares by Givens rotations, which keep their digits over constants of any size. */
import { dot, zeros } from '../arrays.js';

/** The upper triangular factor R of a matrix whose rows are added one by one. */
export class Triangle {
  readonly rows: number[][];

  constructor(readonly size: number) {
    this.rows = Array.from({ length: size }, () => zeros(size));
  }

  /** The row is overwritten. */
  add(row: number[]): void {
    for (let i = 0; i < this.size; i++) {
      if (row[i] === 0) continue;
      const own = this.rows[i];
      const length = Math.hypot(own[i], row[i]);
      const [c, s] = [own[i] / length, row[i] / length];
      for (let j = i; j < this.size; j++) {
        const kept = own[j];
        own[j] = c * kept + s * row[j];
        row[j] = c * row[j] - s * kept;
      }
    }
  }

  column(j: number): number[] {
    return this.rows.map((row) => row[j]);
  }

  /** With a further row `damping`·|column| for each of the first `count` columns. */
  damped(count: number, damping: number): Triangle {
    const copy = new Triangle(this.size);
    this.rows.forEach((row, i) => (copy.rows[i] = [...row]));
    for (let j = 0; j < count && damping > 0; j++)
      copy.add(this.rows.map((_, i) => (i === j ? damping * Math.hypot(...this.column(j)) : 0)));
    return copy;
  }
}

/** The inverse of the leading `count` rows and columns of an upper triangular matrix. */
export function invertUpper(rows: readonly (readonly number[])[], count: number): number[][] {
  const inverse = Array.from({ length: count }, () => zeros(count));
  for (let j = 0; j < count; j++)
    for (let i = j; i >= 0; i--) {
      let sum = i === j ? 1 : 0;
      for (let k = i + 1; k <= j; k++) sum -= rows[i][k] * inverse[k][j];
      inverse[i][j] = sum / rows[i][i];
    }
  return inverse;
}

/** For each column, scaled to length 1, its distance from those chosen before it, the most distant always first. */
export function pivotedDiagonal(triangle: Triangle, count: number): number[] {
  const columns = Array.from({ length: count }, (_, j) => {
    const column = triangle.column(j);
    const length = Math.hypot(...column);
    return column.map((entry) => entry / length);
  });
  const diagonal = columns.map(() => 0);
  for (const left = new Set(columns.keys()); left.size > 0;) {
    const lengths = [...left].map((j) => Math.sqrt(dot(columns[j], columns[j])));
    const longest = Math.max(...lengths);
    const best = [...left][
      Math.max(
        0,
        lengths.findIndex((length) => length >= longest * (1 - 1e-14)),
      )
    ];
    left.delete(best);
    diagonal[best] = longest;
    for (const j of longest > 0 ? left : []) {
      const overlap = dot(columns[j], columns[best]) / longest ** 2;
      columns[j] = columns[j].map((entry, i) => entry - overlap * columns[best][i]);
    }
  }
  return diagonal;
}

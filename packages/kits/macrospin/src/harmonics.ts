import { SparseBuilder, type SparseMatrix } from '@spindrift/numerics';

export type Three<T> = readonly [x: T, y: T, z: T];

/** ⟨l−1, m| z |l, m⟩ */
const alongZ = (l: number, m: number): number => Math.sqrt((l * l - m * m) / (4 * l * l - 1));

/**
 * Real orthonormal spherical harmonics with l ≤ degree and |m| ≤ order, numbered by l and then by m from −l up, which
 * keeps operators banded. Y_lm holds cos mφ for m ≥ 0 and sin |m|φ for m < 0, without the Condon–Shortley sign:
 * (Y_11, Y_1,−1, Y_10) = √(3/4π)·(x, y, z).
 */
export class Harmonics {
  readonly size: number;

  constructor(
    readonly degree: number,
    readonly order = degree,
  ) {
    this.size = this.index(degree, Math.min(degree, order)) + 1;
  }

  index(l: number, m: number): number {
    const { order } = this;
    return l <= order ? l * (l + 1) + m : (order + 1) ** 2 + (l - order - 1) * (2 * order + 1) + order + m;
  }

  forEach(visit: (l: number, m: number, index: number) => void): void {
    for (let l = 0, index = 0; l <= this.degree; l++)
      for (let m = 0 - Math.min(l, this.order); m <= Math.min(l, this.order); m++) visit(l, m, index++);
  }

  /** The part of each Y_l,±m that depends on z = cos θ, for l from 0 to `degree`; zero where l < m. */
  polar(m: number, z: number): Float64Array {
    const values = new Float64Array(this.degree + 1);
    const sine = Math.sqrt(Math.max(0, 1 - z * z));
    values[m] = Math.sqrt((m === 0 ? 1 : 2) / (4 * Math.PI));
    for (let k = 1; k <= m; k++) values[m] *= Math.sqrt(1 + 1 / (2 * k)) * sine;
    for (let l = m + 1; l <= this.degree; l++)
      values[l] = (z * values[l - 1] - (l > m + 1 ? alongZ(l - 1, m) * values[l - 2] : 0)) / alongZ(l, m);
    return values;
  }

  /** Every harmonic at a unit vector. */
  at([x, y, z]: Three<number>): Float64Array {
    const values = new Float64Array(this.size);
    const azimuth = Math.atan2(y, x);
    for (let m = 0; m <= Math.min(this.degree, this.order); m++) {
      const polar = this.polar(m, z);
      for (let l = m; l <= this.degree; l++) {
        values[this.index(l, -m)] = polar[l] * Math.sin(m * azimuth);
        values[this.index(l, m)] = polar[l] * Math.cos(m * azimuth);
      }
    }
    return values;
  }

  /** Multiplication by each component of the unit vector m. These matrices are symmetric. */
  direction(): Three<SparseMatrix> {
    const [x, y, z] = [this.#builder(1), this.#builder(1), this.#builder(1)];
    this.forEach((l, m) => {
      z.link(l, m, l + 1, m, alongZ(l + 1, m));
      if (m < 0) return;
      const up = Math.sqrt(((l + m + 1) * (l + m + 2)) / ((2 * l + 1) * (2 * l + 3)));
      const down = -Math.sqrt(((l - m) * (l - m - 1)) / (4 * l * l - 1));
      for (const [to, element] of [
        [l + 1, up],
        [l - 1, down],
      ]) {
        x.raise(l, m, to, element, 'same');
        y.raise(l, m, to, element, 'other');
      }
    });
    return [x.build(), y.build(), z.build()];
  }

  /** The generators of rotation, R = m × ∂/∂m. These matrices are antisymmetric, and R² = −l(l + 1). */
  rotation(): Three<SparseMatrix> {
    const [x, y, z] = [this.#builder(-1), this.#builder(-1), this.#builder(-1)];
    this.forEach((l, m) => {
      if (m < 0) return;
      const element = Math.sqrt((l - m) * (l + m + 1));
      x.raise(l, m, l, element, 'other');
      y.raise(l, m, l, -element, 'same');
      z.link(l, m, l, -m, -m);
    });
    return [x.build(), y.build(), z.build()];
  }

  /** The part of an operator of a larger basis that acts within this one. */
  cut(matrix: SparseMatrix, larger: Harmonics): SparseMatrix {
    const place = new Int32Array(larger.size).fill(-1);
    this.forEach((l, m, index) => (place[larger.index(l, m)] = index));
    const [rowStart, column, real]: number[][] = [[0], [], []];
    this.forEach((l, m) => {
      const row = larger.index(l, m);
      for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
        if (place[matrix.column[k]] < 0) continue;
        column.push(place[matrix.column[k]]);
        real.push(matrix.real[k]);
      }
      rowStart.push(column.length);
    });
    return { rows: this.size, columns: this.size, rowStart, column, real };
  }

  /** Collects a matrix that is `symmetry` times its transpose, leaving out what the basis does not hold. */
  #builder(symmetry: 1 | -1) {
    const builder = new SparseBuilder(this.size, this.size);
    const link = (l: number, m: number, toL: number, toM: number, element: number): void => {
      if (toL > this.degree || Math.abs(toM) > Math.min(toL, this.order)) return;
      builder.add(this.index(toL, toM), this.index(l, m), element);
      builder.add(this.index(l, m), this.index(toL, toM), symmetry * element);
    };
    /** What cos φ (`same`) or sin φ (`other`) does to cos mφ and sin mφ on the way to m + 1. */
    const raise = (l: number, m: number, toL: number, element: number, kind: 'same' | 'other'): void => {
      const sign = kind === 'same' ? 1 : -1;
      link(l, m, toL, sign * (m + 1), element * (m === 0 ? Math.SQRT1_2 : 0.5));
      if (m > 0) link(l, -m, toL, -sign * (m + 1), (sign * element) / 2);
    };
    return { link, raise, build: () => builder.build() };
  }
}

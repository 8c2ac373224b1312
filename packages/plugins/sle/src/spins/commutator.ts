import type { SparseMatrix } from '@spindrift/numerics';

/** Some coherences in order. Several sets share `slot`, where a member has its set's `first` plus its place in the set. */
export interface CoherenceSet {
  readonly members: readonly number[];
  readonly first: number;
  readonly slot: Int32Array;
}

interface Element {
  /** The other index. */
  readonly to: number;
  /** By how much it raises the total projection. */
  readonly m: number;
  readonly re: number;
  readonly im: number;
}

/** ρ ↦ Qρ − ρQ − shift·ρ, for a dense complex Q. */
export class Commutator {
  readonly isZero: boolean;
  readonly #matrix: Float64Array;
  readonly #shift: number;
  /** The elements off the diagonal. */
  readonly #rows: Element[][];
  readonly #columns: Element[][];

  /** `M` is the total projection of each spin state. */
  constructor(matrix: Float64Array, M: readonly number[], shift: number) {
    this.#matrix = matrix;
    this.#shift = shift;
    this.#rows = M.map(() => []);
    this.#columns = M.map(() => []);
    let isZero = shift === 0;
    for (let a = 0, at = 0; a < M.length; a++) {
      for (let b = 0; b < M.length; b++, at += 2) {
        const re = matrix[at];
        const im = matrix[at + 1];
        if (re === 0 && im === 0) continue;
        isZero = false;
        if (a === b) continue;
        this.#rows[a].push({ to: b, m: M[a] - M[b], re, im });
        this.#columns[b].push({ to: a, m: M[a] - M[b], re: -re, im: -im });
      }
    }
    this.isZero = isZero;
  }

  /** Its matrix between two sets, with the part of Q that raises the projection by m weighted by `weights[m + rank]`. */
  between(source: CoherenceSet, target: CoherenceSet, weights: readonly number[]): SparseMatrix | undefined {
    const size = this.#rows.length;
    const rank = (weights.length - 1) / 2;
    const [rowStart, column, real, imaginary]: number[][] = [[0], [], [], []];
    let isComplex = false;
    const add = (coherence: number, weight: number, re: number, im: number): void => {
      const place = source.slot[coherence] - source.first;
      if (weight === 0 || place < 0 || place >= source.members.length || (re === 0 && im === 0)) return;
      column.push(place);
      real.push(weight * re);
      imaginary.push(weight * im);
      isComplex ||= im !== 0;
    };
    const matrix = this.#matrix;
    for (const coherence of target.members) {
      const b = coherence % size;
      const a = (coherence - b) / size;
      const ket = 2 * a * (size + 1);
      const bra = 2 * b * (size + 1);
      add(coherence, weights[rank], matrix[ket] - matrix[bra] - this.#shift, matrix[ket + 1] - matrix[bra + 1]);
      for (const { to, m, re, im } of this.#rows[a]) add(to * size + b, weights[m + rank], re, im);
      for (const { to, m, re, im } of this.#columns[b]) add(a * size + to, weights[m + rank], re, im);
      rowStart.push(column.length);
    }
    if (column.length === 0) return undefined;
    const [rows, columns] = [target.members.length, source.members.length];
    return { rows, columns, rowStart, column, real, imaginary: isComplex ? imaginary : undefined };
  }
}

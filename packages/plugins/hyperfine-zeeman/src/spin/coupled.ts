/** The basis |(level J, I) F M⟩ of allowed states, and operators in it. */
import { kronecker } from '@spindrift/core';
import { complexMatrix, range, total, type DenseMatrix } from '@spindrift/numerics';
import { isTriangle, recoupling } from '@spindrift/rotor';
import { between, combination, remembered } from '../matrices.js';
import type { Molecule } from '../molecule.js';
import { wignerEckart } from '../spherical.js';
import { allowedStates } from './pauli.js';
import type { SpinSpace } from './spin-space.js';
import type { TensorOperator } from './terms.js';

export interface Multiplet {
  readonly level: number;
  /** Among those of its level. */
  readonly place: number;
  readonly I: number;
  /** Among the level's allowed states of that I. */
  readonly copy: number;
  readonly F: number;
}

export interface CoupledOperator {
  readonly rank: number;
  /** Between the multiplets of two levels; none if it vanishes. */
  reduced(this: void, bra: number, ket: number): DenseMatrix | undefined;
}

export class CoupledBasis {
  readonly multiplets: (level: number) => readonly Multiplet[];
  readonly #allowed: (level: number, I: number) => DenseMatrix;

  constructor(
    readonly molecule: Molecule,
    private readonly spins: SpinSpace,
  ) {
    this.#allowed = remembered((level: number, I: number) => allowedStates(molecule.levels[level], spins, I));
    this.multiplets = remembered((level: number) => {
      const { J } = molecule.levels[level];
      const all = spins.totals.flatMap((I) =>
        range(2 * Math.min(I, J) + 1).flatMap((step) =>
          range(this.#allowed(level, I).columns).map((copy) => ({ level, I, copy, F: Math.abs(I - J) + step })),
        ),
      );
      return all.map((own, place) => ({ ...own, place }));
    });
  }

  /** The multiplets of these levels that have a state with this M. */
  statesAt(levels: readonly number[], M: number): Multiplet[] {
    return levels.flatMap((level) => this.multiplets(level).filter(({ F }) => F >= Math.abs(M)));
  }

  operator({ rank, terms }: TensorOperator): CoupledOperator {
    const ranks = [...new Map(terms.map(({ rotationalRank: k, spinRank: s }) => [`${k} ${s}`, [k, s]])).values()];
    const reduced = remembered((a: number, b: number) => {
      const [bra, ket] = [a, b].map((level) => this.molecule.levels[level].J);
      if (Math.abs(bra - ket) > 2) return undefined;
      const [rows, columns] = [this.multiplets(a), this.multiplets(b)];
      if (rows.length * columns.length === 0) return undefined;
      let matrix: DenseMatrix | undefined;
      for (const [k, s] of ranks.filter(([own]) => isTriangle(bra, own, ket))) {
        const present = terms.flatMap((term) => {
          const part = term.rotationalRank === k && term.spinRank === s ? term.rotational(a, b) : undefined;
          return part ? [{ ...term, part }] : [];
        });
        if (present.length === 0) continue;
        const projected = remembered((from: number, to: number) => {
          const products = present.map(({ part, sites }) =>
            kronecker(part, this.spins.reduced(from, to, s, ...sites) as DenseMatrix),
          );
          return between(
            this.#allowed(a, from),
            combination(
              present.map(({ factor }) => factor),
              products,
            ),
            this.#allowed(b, to),
          );
        });
        const { data } = (matrix ??= complexMatrix(rows.length, columns.length));
        for (const row of rows) {
          for (const column of columns) {
            if (!isTriangle(row.F, rank, column.F) || !isTriangle(row.I, s, column.I)) continue;
            const [factor, own] = [
              recoupling(bra, ket, k, row.I, column.I, s, row.F, column.F, rank),
              projected(row.I, column.I),
            ];
            const [at, from] = [
              2 * (row.place * columns.length + column.place),
              2 * (row.copy * own.columns + column.copy),
            ];
            data[at] += factor * own.data[from];
            data[at + 1] += factor * own.data[from + 1];
          }
        }
      }
      return matrix;
    });
    return { rank, reduced };
  }

  /** The number of states of a level. */
  countOf(level: number): number {
    return total(this.multiplets(level).map(({ F }) => 2 * F + 1));
  }
}

/** The component M′ − M of an operator. */
export function matrixAt(
  { rank, reduced }: CoupledOperator,
  rows: readonly Multiplet[],
  bra: number,
  columns: readonly Multiplet[],
  ket: number,
): DenseMatrix {
  const matrix = complexMatrix(rows.length, columns.length);
  let block: DenseMatrix | undefined;
  rows.forEach((row, i) =>
    columns.forEach((column, j) => {
      if (j === 0 || column.level !== columns[j - 1].level) block = reduced(row.level, column.level);
      if (!block || !isTriangle(row.F, rank, column.F)) return;
      const [factor, from] = [
        wignerEckart(row.F, bra, rank, column.F, ket),
        2 * (row.place * block.columns + column.place),
      ];
      matrix.data[2 * (i * columns.length + j)] = factor * block.data[from];
      matrix.data[2 * (i * columns.length + j) + 1] = factor * block.data[from + 1];
    }),
  );
  return matrix;
}

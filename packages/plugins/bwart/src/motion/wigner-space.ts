/** Functions of orientation in the orthonormal basis √(2L + 1)·D^L_MK, as complex vectors of a workspace. */
import { clebschGordan, SparseBuilder, sparseOperator, bodyDerivative } from '@spindrift/numerics';
import type { LinearOperator, WignerSeries, WignerTerm, Workspace } from '@spindrift/numerics';

type Visit = (row: number, column: number, re: number, im: number) => void;

export class WignerSpace {
  readonly states: { L: number; M: number; K: number }[] = [];
  /** The first state of each L. */
  readonly #firsts: number[] = [];
  readonly #largestM: number;
  readonly #workspace: Workspace;
  readonly #couplings = new Map<number, number>();

  constructor(highestRank: number, largestM: number, workspace: Workspace) {
    this.#largestM = largestM;
    this.#workspace = workspace;
    for (let L = 0; L <= highestRank; L++) {
      this.#firsts.push(this.states.length);
      const top = Math.min(L, largestM);
      for (let M = -top; M <= top; M++) for (let K = -L; K <= L; K++) this.states.push({ L, M, K });
    }
  }

  vector(series: WignerSeries = []): Float64Array {
    const vector = this.#workspace.float64(2 * this.states.length);
    for (const { L, M, K, re, im } of series)
      vector.set(
        [re, im].map((part) => part / Math.sqrt(2 * L + 1)),
        2 * this.#indexOf(L, M, K),
      );
    return vector;
  }

  /** Multiplies by a function, and drops what leaves the space. */
  multiplication(series: WignerSeries, visit: Visit): void {
    this.states.forEach(({ L, M, K }, column) => {
      for (const term of series)
        for (let to = Math.abs(L - term.L); to <= L + term.L; to++) {
          const row = this.#indexOf(to, M + term.M, K + term.K);
          if (row < 0) continue;
          const factor =
            Math.sqrt((2 * L + 1) / (2 * to + 1)) *
            this.#coupling(term.L, term.M, L, M, to) *
            this.#coupling(term.L, term.K, L, K, to);
          if (Math.abs(factor) > 1e-14) visit(row, column, factor * term.re, factor * term.im);
        }
    });
  }

  /** For rotation about a body axis. */
  derivative(axis: number, visit: Visit): void {
    this.states.forEach((state, column) => {
      const term: WignerTerm = { ...state, re: 1, im: 0 };
      for (const { L, M, K, re, im } of bodyDerivative([term], axis)) visit(this.#indexOf(L, M, K), column, re, im);
    });
  }

  builder(): SparseBuilder {
    return new SparseBuilder(this.states.length, this.states.length);
  }

  operator(builder: SparseBuilder): LinearOperator {
    return sparseOperator(builder.build(), this.#workspace);
  }

  #indexOf(L: number, M: number, K: number): number {
    const top = Math.min(L, this.#largestM);
    if (L >= this.#firsts.length || Math.abs(M) > top || Math.abs(K) > L) return -1;
    return this.#firsts[L] + (M + top) * (2 * L + 1) + K + L;
  }

  #coupling(l: number, m: number, L: number, M: number, to: number): number {
    const key = (((l * 32 + m + 16) * 32 + to - L + 16) * 256 + L) * 512 + M + 256;
    let value = this.#couplings.get(key);
    if (value === undefined) this.#couplings.set(key, (value = clebschGordan(l, m, L, M, to)));
    return value;
  }
}

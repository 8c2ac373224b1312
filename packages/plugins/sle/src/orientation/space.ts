import type { Vector, WignerLimits } from '@spindrift/core';
import { clebschGordan, type SparseMatrix } from '@spindrift/numerics';
import { memoized } from '../memo.js';
import { BodyBasis, RHOMBIC } from './body-basis.js';
import { projectionOf, rankOf, type BodyFunction, type BodyTerm } from './body-function.js';

/** All states with M in a range, in order of M and then of the body basis. */
export interface Sheet {
  readonly lowest: number;
  readonly highest: number;
  readonly size: number;
  /** Body state a with projection M is number `origin[M − lowest] + a`. */
  readonly origin: readonly number[];
}

/** Functions of orientation, and the operators on them. It depends on no tensor's value and on no rate. */
export class OrientationSpace {
  readonly body: BodyBasis;
  readonly largestM: number;
  /** For each |M|, the first body state with L ≥ |M|. */
  readonly #first: number[];
  readonly #sheets = new Map<number, Sheet>();
  readonly #couplings = new Map<number, Float64Array>();
  readonly #products = new Map<Sheet, Map<number, SparseMatrix>>();

  constructor(limits: WignerLimits, factors: readonly BodyFunction[]) {
    this.body = new BodyBasis(limits, factors);
    const { ranks } = this.body;
    this.largestM = Math.min(limits.M, ranks[ranks.length - 1]);
    this.#first = Array.from({ length: this.largestM + 1 }, (_, M) => ranks.findIndex((L) => L >= M));
  }

  sheet(lowest: number, highest: number): Sheet {
    let sheet = this.#sheets.get(4096 * lowest + highest);
    if (!sheet) {
      const origin: number[] = [];
      let size = 0;
      for (let M = lowest; M <= highest; M++) {
        origin.push(size - this.#first[Math.abs(M)]);
        size += this.body.ranks.length - this.#first[Math.abs(M)];
      }
      this.#sheets.set(4096 * lowest + highest, (sheet = { lowest, highest, size, origin }));
    }
    return sheet;
  }

  /** L of each state. */
  ranks({ lowest, highest }: Sheet): number[] {
    const ranks: number[] = [];
    for (let M = lowest; M <= highest; M++)
      for (let a = this.#first[Math.abs(M)]; a < this.body.ranks.length; a++) ranks.push(this.body.ranks[a]);
    return ranks;
  }

  /** The components of a function, as (re, im) pairs. What lies outside the sheet is dropped. */
  vector(sheet: Sheet, series: readonly BodyTerm[]): Float64Array {
    const vector = new Float64Array(2 * sheet.size);
    for (const { f, M, re, im } of series) {
      const a = this.body.states.indexOf(f);
      if (a < 0 || M < sheet.lowest || M > sheet.highest) continue;
      const at = 2 * (sheet.origin[M - sheet.lowest] + a);
      vector[at] = re / Math.sqrt(2 * rankOf(f) + 1);
      vector[at + 1] = im / Math.sqrt(2 * rankOf(f) + 1);
    }
    return vector;
  }

  /** Multiplication by one body function, with a real matrix. A target sheet has one source for each m. */
  product(f: BodyFunction, m: number, source: Sheet, target: Sheet): SparseMatrix {
    let known = this.#products.get(target);
    if (!known) this.#products.set(target, (known = new Map<number, SparseMatrix>()));
    const key = 2 * (64 * f + m) + Number(source === target);
    let matrix = known.get(key);
    if (!matrix) known.set(key, (matrix = this.#assemble([{ f, M: m, re: 1, im: 0 }], source, target)));
    return matrix;
  }

  /** Γ = Σ R_i·J_i² + X, for a drift term X. Each row starts with its diagonal element. */
  diffusion([x, y, z]: Vector, drift: readonly BodyTerm[], sheet: Sheet): SparseMatrix {
    const rhombic = x === y ? undefined : this.body.matrix(RHOMBIC);
    return this.#assemble(drift, sheet, sheet, (a, origin, add) => {
      const [L, K] = [this.body.ranks[a], projectionOf(this.body.states.label(a))];
      add(origin + a, ((x + y) / 2) * (L * (L + 1) - K * K) + z * K * K, 0);
      if (!rhombic) return;
      for (let k = rhombic.rowStart[a]; k < rhombic.rowStart[a + 1]; k++)
        add(origin + rhombic.column[k], ((x - y) / 2) * rhombic.real[k], 0);
    });
  }

  /** ⟨l m; L′ M−m|L M⟩ at index (2l + 1)·L + l + L′ − L. */
  #coupling(l: number, m: number, M: number): Float64Array {
    const key = (64 * l + m) * 4096 + M;
    let table = this.#couplings.get(key);
    if (!table) {
      const highest = this.body.ranks[this.body.ranks.length - 1];
      this.#couplings.set(key, (table = new Float64Array((2 * l + 1) * (highest + 1))));
      for (let L = Math.abs(M); L <= highest; L++)
        for (let from = Math.abs(L - l); from <= L + l; from++)
          table[2 * l * L + l + from] = clebschGordan(l, m, from, M - m, L);
    }
    return table;
  }

  /** Multiplication by a series, plus whatever `extra` adds to the row of each body state. */
  #assemble(
    series: readonly BodyTerm[],
    source: Sheet,
    target: Sheet,
    extra?: (a: number, origin: number, add: (column: number, re: number, im: number) => void) => void,
  ): SparseMatrix {
    const { ranks } = this.body;
    const [rowStart, column, real, imaginary]: number[][] = [[0], [], [], []];
    const place = new Int32Array(source.size).fill(-1);
    let first = 0;
    const add = (at: number, re: number, im: number): void => {
      if (place[at] < first) {
        place[at] = column.push(at) - 1;
        real.push(re);
        imaginary.push(im);
      } else {
        real[place[at]] += re;
        imaginary[place[at]] += im;
      }
    };
    for (let M = target.lowest; M <= target.highest; M++) {
      const terms = series
        .filter(({ M: m }) => M - m >= source.lowest && M - m <= source.highest)
        .map(({ f, M: m, re, im }) => {
          const [l, origin] = [rankOf(f), source.origin[M - m - source.lowest]];
          return { l, re, im, origin, body: this.body.matrix(f), table: this.#coupling(l, m, M) };
        });
      for (let a = this.#first[Math.abs(M)]; a < ranks.length; a++) {
        first = column.length;
        extra?.(a, target.origin[M - target.lowest], add);
        for (const { l, re, im, origin, body, table } of terms) {
          for (let k = body.rowStart[a]; k < body.rowStart[a + 1]; k++) {
            const value = body.real[k] * table[2 * l * ranks[a] + l + ranks[body.column[k]]];
            if (value !== 0) add(origin + body.column[k], value * re, value * im);
          }
        }
        rowStart.push(column.length);
      }
    }
    const isComplex = series.some(({ im }) => im !== 0);
    return {
      rows: target.size,
      columns: source.size,
      rowStart,
      column,
      real,
      imaginary: isComplex ? imaginary : undefined,
    };
  }
}

/** Directors, field nodes and the steps of a fit ask for the same few spaces again and again. */
const recent = memoized<OrientationSpace>(
  3000,
  ({ body, largestM }) => 100 + (body.ranks.length * (largestM + 1)) / 20,
);

/** `factors` are all the body functions that occur in the problem, and `RHOMBIC` if R_x ≠ R_y. */
export function orientationSpace(limits: WignerLimits, factors: readonly BodyFunction[]): OrientationSpace {
  const { evenL, oddL, M, K } = limits;
  return recent([evenL, oddL, M, K, ...factors].join(), () => new OrientationSpace(limits, factors));
}

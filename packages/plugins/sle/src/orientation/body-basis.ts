/** The part of the orientation basis that is independent of M. */
import { listedBasis, type Basis, type WignerLimits } from '@spindrift/core';
import { clebschGordan, raising, type SparseMatrix } from '@spindrift/numerics';
import { bodyFunction, CONSTANT, exists, parityOf, projectionOf, rankOf, weightOf } from './body-function.js';
import type { BodyFunction } from './body-function.js';

/** Stands among the factors for J_x² − J_y², which enters when R_x ≠ R_y. */
export const RHOMBIC = -1;

type Row = readonly (readonly [source: BodyFunction, value: number])[];

/** ⟨target|factor|source⟩ of normalised functions for every source, without the Clebsch–Gordan coefficient of M. */
function productRow(factor: BodyFunction, target: BodyFunction): Row {
  const [l, k, L, K] = [rankOf(factor), projectionOf(factor), rankOf(target), projectionOf(target)];
  const odd = parityOf(factor) ^ parityOf(target);
  // The parts of the target with +K and −K give the same, and two odd functions bring i².
  const common = (K > 0 ? Math.SQRT2 : 1) * (odd && parityOf(factor) ? -1 : 1);
  const row: [BodyFunction, number][] = [];
  for (let from = Math.abs(L - l); from <= L + l; from++) {
    for (const added of k === 0 ? [0] : [k, -k]) {
      if (!exists(from, Math.abs(K - added), odd)) continue;
      const source = bodyFunction(from, Math.abs(K - added), odd);
      const weights = common * weightOf(factor, added) * weightOf(source, K - added);
      const value = weights * Math.sqrt((2 * from + 1) / (2 * L + 1)) * clebschGordan(l, added, from, K - added, L);
      const last = row.at(-1);
      if (last?.[0] === source) last[1] += value;
      else row.push([source, value]);
    }
  }
  return row.filter(([, value]) => Math.abs(value) > 1e-13);
}

/** ⟨target|J_x² − J_y²|source⟩ for every source. */
function rhombicRow(target: BodyFunction): Row {
  const [L, K, odd] = [rankOf(target), projectionOf(target), parityOf(target)];
  return (K === 0 ? [2] : [K - 2, K + 2]).flatMap((from) => {
    if (!exists(L, Math.abs(from), odd)) return [];
    const [source, lower] = [bodyFunction(L, Math.abs(from), odd), Math.min(K, from)];
    return [
      [
        source,
        (K > 0 ? Math.SQRT1_2 : 1) * weightOf(source, from) * raising(L, lower) * raising(L, lower + 1),
      ] as const,
    ];
  });
}

/**
 * The body functions within the limits that the factors lead to from a constant, in order of L. So the symmetries of the
 * tensors and the potential (even K only, one parity only, K = 0 only) follow from their numbers.
 */
export class BodyBasis {
  readonly states: Basis<BodyFunction>;
  /** L of each state. */
  readonly ranks: Int32Array;
  readonly #matrices = new Map<BodyFunction, SparseMatrix>();

  constructor(limits: WignerLimits, factors: readonly BodyFunction[]) {
    const allowed = (f: BodyFunction): boolean =>
      projectionOf(f) <= limits.K && rankOf(f) <= (rankOf(f) % 2 === 0 ? limits.evenL : limits.oddL);
    const rows = new Map<BodyFunction, Row[]>([[CONSTANT, []]]);
    for (const [target, byFactor] of rows) {
      for (const factor of factors) {
        const row = (factor === RHOMBIC ? rhombicRow(target) : productRow(factor, target)).filter(([f]) => allowed(f));
        byFactor.push(row);
        for (const [source] of row) if (!rows.has(source)) rows.set(source, []);
      }
    }
    const labels = [...rows.keys()].sort((a, b) => a - b);
    this.states = listedBasis(labels, (f) => f);
    this.ranks = Int32Array.from(labels, rankOf);
    factors.forEach((factor, index) => {
      const [rowStart, column, real]: number[][] = [[0], [], []];
      for (const target of labels) {
        for (const [source, value] of rows.get(target)?.[index] ?? []) {
          column.push(this.states.indexOf(source));
          real.push(value);
        }
        rowStart.push(column.length);
      }
      this.#matrices.set(factor, { rows: labels.length, columns: labels.length, rowStart, column, real });
    });
  }

  /** Of one of the factors. */
  matrix(factor: BodyFunction): SparseMatrix {
    return this.#matrices.get(factor) as SparseMatrix;
  }
}

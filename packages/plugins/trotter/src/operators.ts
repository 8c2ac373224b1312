/** Operators as sums of small matrices, and the matrix elements that machines work with. */
import { elementsOf, type Element } from '@spindrift/clusters';
import { couplingMatrix, kronecker, vectorOf } from '@spindrift/core';
import { complexMatrix, type DenseMatrix } from '@spindrift/numerics';
import type { Space } from './space.js';

/** A complex matrix on a few sites, the last running fastest. */
export interface LocalTerm {
  readonly sites: readonly number[];
  readonly matrix: DenseMatrix;
}

export type Operator = readonly LocalTerm[];

export const IDENTITY: Operator = [{ sites: [], matrix: complexMatrix(1, 1, Float64Array.of(1, 0)) }];

/** factor·S^axis on each of the sites. */
export function spinSum({ spins }: Space, axis: number, sites: readonly number[], factor = 1): Operator {
  const vector = vectorOf((a) => (a === axis ? factor : 0));
  return sites.map((site) => ({
    sites: [site],
    matrix: couplingMatrix({ form: 'linear', sites: [site], vector }, spins, [0, 0, 0]),
  }));
}

/** S_i^a·S_j^b of two different sites. */
export function spinProduct(space: Space, [i, j]: readonly number[], a: number, b: number): Operator {
  return [{ sites: [i, j], matrix: kronecker(spinSum(space, a, [i])[0].matrix, spinSum(space, b, [j])[0].matrix) }];
}

/** Σ weight·matrix, for complex matrices of one size. */
export function weightedSum(matrices: readonly DenseMatrix[], weights: readonly number[]): DenseMatrix {
  const total = complexMatrix(matrices[0].rows, matrices[0].rows);
  matrices.forEach(({ data }, k) => data.forEach((value, i) => (total.data[i] += weights[k] * value)));
  return total;
}

/** Several operators between two states, from the brackets of the elements that they share. */
export interface Measurement {
  readonly elements: readonly Element[];
  /** From the brackets of the elements, those of the operators, as (re, im) pairs. */
  valuesOf(brackets: Float64Array): Float64Array;
}

/** Between a state and itself, the elements below the diagonal follow from those above. */
export function measurementOf(space: Space, operators: readonly Operator[], states: 'same' | 'different'): Measurement {
  const elements: Element[] = [];
  const known = new Map<string, number>();
  const uses = operators.map((operator) =>
    elementsOf(space, operator).map((element) => {
      const isMirrored = states === 'same' && element.row > element.column;
      const [row, column] = isMirrored ? [element.column, element.row] : [element.row, element.column];
      const key = `${element.sites.join()} ${row} ${column}`;
      const index = known.get(key) ?? elements.push({ ...element, row, column }) - 1;
      known.set(key, index);
      return { index, sign: isMirrored ? -1 : 1, re: element.re, im: element.im };
    }),
  );
  return {
    elements,
    valuesOf(brackets) {
      const values = new Float64Array(2 * uses.length);
      uses.forEach((list, k) => {
        for (const { index, sign, re, im } of list) {
          values[2 * k] += re * brackets[2 * index] - im * sign * brackets[2 * index + 1];
          values[2 * k + 1] += im * brackets[2 * index] + re * sign * brackets[2 * index + 1];
        }
      });
      return values;
    },
  };
}

/** V = Σ B(k,0) Cᵏ₀ + Σ_{q>0} [B(k,q)(Cᵏ₋q + (−1)^q Cᵏ_q) + i B(k,−q)(Cᵏ₋q − (−1)^q Cᵏ_q)] */
import { addMultiple, complexMatrix, inner, type DenseMatrix } from '@spindrift/numerics';
import { racahTensor, ranksOf } from './one-electron.js';

export interface Parameter {
  readonly k: number;
  readonly q: number;
}

/** k outer, and q from −k to k. Lists of values have this order. */
export function parametersOf(l: number): Parameter[] {
  return ranksOf(l).flatMap((k) => Array.from({ length: 2 * k + 1 }, (_, i) => ({ k, q: i - k })));
}

/** λ² for each k and |q|. */
const SQUARES: Record<number, number[]> = {
  2: [4, 1 / 6, 4 / 6],
  4: [64, 4 / 5, 16 / 10, 4 / 35, 64 / 70],
  6: [256, 64 / 42, 256 / 105, 64 / 105, 256 / 126, 64 / 693, 256 / 231],
};

/** λ = B(k,q)/Aₖ^q⟨rᵏ⟩ */
export function wybournePerStevens({ k, q }: Parameter): number {
  return Math.sqrt(SQUARES[k][Math.abs(q)]);
}

const operators: (Float64Array[] | undefined)[] = [];

function operatorsOf(l: number): Float64Array[] {
  return (operators[l] ??= parametersOf(l).map(({ k, q }) => {
    const [down, up] = [-1, 1].map((sign) => racahTensor(l, k, sign * Math.abs(q)).data);
    const phase = Math.sign(q) * (-1) ** q;
    const sum = down.map((value, i) => value + phase * up[i]);
    // The tensors are real, so a factor i moves each entry to its imaginary place.
    return q >= 0 ? sum : sum.map((_, i) => (i % 2 ? sum[i - 1] : 0));
  }));
}

export function fieldOfWybourne(l: number, B: readonly number[]): DenseMatrix {
  const field = complexMatrix(2 * l + 1, 2 * l + 1);
  for (const [p, operator] of operatorsOf(l).entries()) addMultiple(field.data, B[p], operator);
  return field;
}

/** By projection, which drops the trace. */
export function wybourneOf({ rows, data }: DenseMatrix): number[] {
  return operatorsOf((rows - 1) / 2).map((operator) => inner(operator, data) / inner(operator, operator));
}

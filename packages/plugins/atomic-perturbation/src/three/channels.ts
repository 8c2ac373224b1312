/**
 * Ψ(1α, 2α, 3β) is a sum over channels (l₁, l₂, l₃) coupled to L = 0, each an n × n × n array. It is antisymmetric in
 * 1 and 2, so only l₁ ≤ l₂ is kept, times √2 where l₁ < l₂: then the plain dot product is the scalar product.
 */
import { range } from '@spindrift/numerics';

export type Channel = readonly [number, number, number];

/** With both orders of l₁ and l₂. The first is (0, 0, 0). */
export function allChannels(maxL: number): Channel[] {
  const ls = range(maxL + 1);
  return ls.flatMap((a) =>
    ls.flatMap((b) =>
      ls.filter((c) => (a + b + c) % 2 === 0 && c >= Math.abs(a - b) && c <= a + b).map((c): Channel => [a, b, c]),
    ),
  );
}

export const keptChannels = (maxL: number): Channel[] => allChannels(maxL).filter(([a, b]) => a <= b);

export const scaleOf = ([a, b]: Channel): number => (a === b ? 1 : Math.SQRT2);

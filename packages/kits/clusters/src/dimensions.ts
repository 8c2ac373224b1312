/** The sizes of blocks, from characters alone. */
import { total } from '@spindrift/numerics';
import type { Group, Permutation } from './symmetry/group.js';
import type { Irrep } from './symmetry/irreps.js';

interface Cycle {
  readonly length: number;
  /** 2s */
  readonly top: number;
}

function cyclesOf(spins: readonly number[], permutation: Permutation): Cycle[] {
  const isSeen = spins.map(() => false);
  const cycles: Cycle[] = [];
  spins.forEach((spin, start) => {
    let length = 0;
    for (let site = start; !isSeen[site]; site = permutation[site], length++) isSeen[site] = true;
    if (length > 0) cycles.push({ length, top: 2 * spin });
  });
  return cycles.sort((a, b) => a.length - b.length || a.top - b.top);
}

/** The configurations that are constant on each cycle, by their sum of digits s − m. */
function fixedCounts(cycles: readonly Cycle[]): bigint[] {
  return cycles.reduce(
    (counts, { length, top }) => {
      const next: bigint[] = [];
      for (let k = 0; k < counts.length + length * top; k++)
        next.push((next[k - length] ?? 0n) + (counts[k] ?? 0n) - (counts[k - length * (top + 1)] ?? 0n));
      return next;
    },
    [1n],
  );
}

/** Those that the permutation and the flip together leave alone: m alternates along a cycle, so an odd one has m = 0. */
function flippedCount(cycles: readonly Cycle[]): bigint {
  return cycles.reduce((all, { length, top }) => all * BigInt(length % 2 === 0 ? top + 1 : 1 - (top % 2)), 1n);
}

/** The product states with each sum of the digits s − m. */
export function configurationCounts(spins: readonly number[]): number[] {
  return fixedCounts(spins.map((spin) => ({ length: 1, top: 2 * spin }))).map(Number);
}

/** Each one is optional. With `spin`, one member of each multiplet is meant. */
export interface QuantumNumbers {
  readonly spin?: number;
  readonly m?: number;
  /** ±1 under m → −m on every site. */
  readonly flip?: number;
}

/** Counts the states of one component of an irrep. It keeps what it has worked out for each group and irrep. */
export function dimensionCounter(spins: readonly number[]): (irrep: Irrep, numbers: QuantumNumbers) => number {
  type Kind = { elements: number[]; counts: bigint[]; flipped: bigint };
  const highest = total(spins);
  const kindsOf = new Map<Group, Kind[]>();
  const weightsOf = new Map<Irrep, bigint[]>();

  function cycleTypes(group: Group): Kind[] {
    const kinds = new Map<string, Kind>();
    group.forEach((permutation, g) => {
      const cycles = cyclesOf(spins, permutation);
      const key = cycles.map(({ length, top }) => `${length} ${top}`).join();
      const kind = kinds.get(key) ?? { elements: [], counts: fixedCounts(cycles), flipped: flippedCount(cycles) };
      kinds.set(key, kind);
      kind.elements.push(g);
    });
    return [...kinds.values()];
  }

  return (irrep, { spin, m, flip }) => {
    const { group, characters } = irrep;
    const kinds = kindsOf.get(group) ?? cycleTypes(group);
    kindsOf.set(group, kinds);
    // The powers that permute a character's roots of unity keep the cycle type, so these sums are whole numbers.
    const weights =
      weightsOf.get(irrep) ??
      kinds.map(({ elements }) => BigInt(Math.round(total(elements.map((g) => characters[2 * g])))));
    weightsOf.set(irrep, weights);
    const mean = (count: (kind: Kind) => bigint): bigint =>
      kinds.reduce((sum, kind, i) => sum + weights[i] * count(kind), 0n) / BigInt(group.length);
    const at = (projection: number): bigint => mean(({ counts }) => counts[highest - projection] ?? 0n);

    if (spin !== undefined) return flip === -((-1) ** (highest - spin)) ? 0 : Number(at(spin) - at(spin + 1));
    const all = m === undefined ? mean(({ counts }) => counts.reduce((sum, count) => sum + count)) : at(m);
    return Number(flip ? (all + BigInt(flip) * mean(({ flipped }) => flipped)) / 2n : all);
  };
}

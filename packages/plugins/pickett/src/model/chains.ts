/** The ways of coupling N and the spins to F, and the spin factor of an operator between two of them. */
import { minusOneTo, recoupling, reducedMomentum } from '@spindrift/rotor';
import type { Family } from './molecule.js';

export interface Chain {
  readonly family: Family;
  /** N, J, F1, …, F; with Itot that is the last but one. */
  readonly quanta: readonly number[];
}

export function chainsOf(family: Family, f: number): Chain[] {
  const { spins, hasTotal } = family;
  const around = (j: number, spin: number): number[] =>
    Array.from({ length: 2 * Math.min(j, spin) + 1 }, (_, i) => Math.abs(j - spin) + i);
  let chains = [[f]];
  if (hasTotal) {
    const spin = spins[spins.length - 1];
    chains = around(spin, spin).flatMap((total) => around(f, total).map((j) => [j, total, f]));
  }
  for (let i = spins.length - (hasTotal ? 3 : 1); i >= 0; i--)
    chains = chains.flatMap((chain) => around(chain[0], spins[i]).map((j) => [j, ...chain]));
  return chains.map((quanta) => ({ family, quanta }));
}

/** The ranks of an operator's tensors in N and in the spins that it acts on, and the rank that they couple to. */
export interface Tensor {
  readonly rotorRank: number;
  readonly spins: readonly { readonly index: number; readonly rank: 1 | 2 }[];
  readonly rank: 0 | 1;
}

/** Between unequal spins the reduced element is 1 if the bra's is the larger (Pickett's note 10). */
function reducedSpin(bra: number, ket: number, rank: 0 | 1 | 2): number {
  if (bra === ket) return reducedMomentum(ket, rank);
  return rank === 0 || Math.abs(bra - ket) > rank ? 0 : bra > ket ? 1 : minusOneTo(bra - ket);
}

/** A part of the coupling tree: its momenta, the rank that acts on it, and the ranks of the factors inside it. */
interface Part {
  readonly bra: number;
  readonly ket: number;
  readonly rank: number;
  readonly held: readonly number[];
}

/**
 * What multiplies the rotor's element: for rank 0 in the element of (rotor tensor)·(spin tensor), and for rank 1 in the
 * reduced element of [rotor × spin]¹. Two spins are coupled to the rotor's rank, and P·Q is their plain scalar product.
 */
export function spinFactor({ rotorRank, spins, rank }: Tensor, bra: Chain, ket: Chain): number {
  const [braSpins, ketSpins] = [bra.family.spins, ket.family.spins];
  const count = Math.max(braSpins.length, ketSpins.length);
  const { hasTotal } = ket.family;
  if (bra.family.hasTotal !== hasTotal || (hasTotal && braSpins.length !== ketSpins.length)) return 0;
  if (rotorRank === 0 && bra.quanta[0] !== ket.quanta[0]) return 0;
  const at = ({ quanta }: Chain, i: number): number => quanta[Math.min(i, quanta.length - 1)];
  const factors = spins.length + (rotorRank > 0 ? 1 : 0);
  const rankSum = spins.reduce((all, spin) => all + spin.rank, rotorRank);
  let factor = rotorRank === 0 ? reducedMomentum(ket.quanta[0], 0) : 1;
  const leaf = (i: number): Part => {
    const own = spins.find(({ index }) => index === i)?.rank ?? 0;
    const [left, right] = [braSpins.at(i) ?? 0, ketSpins.at(i) ?? 0];
    factor *= reducedSpin(left, right, own);
    return { bra: left, ket: right, rank: own, held: own > 0 ? [own] : [] };
  };
  const join = (a: Part, b: Part, i: number): Part => {
    const held = [...a.held, ...b.held];
    // Two of three factors couple to the rank of the third.
    const joint = held.length === factors ? rank : held.length === 2 ? rankSum - held[0] - held[1] : a.rank + b.rank;
    const [left, right] = [at(bra, i), at(ket, i)];
    if (factor !== 0) factor *= recoupling(a.bra, a.ket, a.rank, b.bra, b.ket, b.rank, left, right, joint);
    return { bra: left, ket: right, rank: joint, held };
  };
  let part: Part = { bra: bra.quanta[0], ket: ket.quanta[0], rank: rotorRank, held: rotorRank > 0 ? [rotorRank] : [] };
  for (let i = 0; i < count - (hasTotal ? 2 : 0) && factor !== 0; i++) part = join(part, leaf(i), i + 1);
  if (hasTotal && factor !== 0) part = join(part, join(leaf(count - 2), leaf(count - 1), count - 1), count);
  if (rank === 1 || factor === 0) return factor;
  const dotted = rotorRank === 0 && spins.length === 2 ? 1 : rotorRank;
  return (minusOneTo(dotted) * Math.sqrt(2 * dotted + 1) * factor) / Math.sqrt(2 * part.ket + 1);
}

/** N·S of the first spin. */
export function spinRotation({ family, quanta: [n, j] }: Chain): number {
  const [s] = family.spins;
  return family.spins.length === 0 ? 0 : (j * (j + 1) - n * (n + 1) - s * (s + 1)) / 2;
}

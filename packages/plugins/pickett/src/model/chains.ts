/** The ways of coupling N and the spins to F, and the spin factor of an operator between two of them. */
import { minusOneTo, recoupling, reducedMomentum } from '@spindrift/rotor';
import type { Family } from './molecule.js';
import { ringOf, type Multiplet } from './multiplets.js';

export interface Chain {
  readonly family: Family;
  /** N, J, F1, …, F; with Itot that is the last but one. */
  readonly quanta: readonly number[];
  /** The state of a ring of more than two equivalent spins. */
  readonly multiplet: Multiplet | undefined;
  /** For `weightOf`. */
  readonly species: number;
}

function around(j: number, spin: number): number[] {
  const values: number[] = [];
  for (let value = Math.abs(j - spin); value <= j + spin; value++) values.push(value);
  return values;
}

export function chainsOf(family: Family, f: number): Chain[] {
  const { spins, equivalent } = family;
  const last = spins[spins.length - 1];
  const withTotal = (total: number, species: number, multiplet?: Multiplet): Chain[] =>
    around(f, total).map((j) => ({ family, quanta: [j, total, f], multiplet, species }));
  let chains: Chain[] =
    equivalent > 2
      ? ringOf(last, equivalent).multiplets.flatMap((own) =>
          withTotal(own.total, 2 * own.turns + Number(own.isOdd), own),
        )
      : equivalent === 2
        ? around(last, last).flatMap((total) => withTotal(total, total & 1))
        : [{ family, quanta: [f], multiplet: undefined, species: 0 }];
  for (let i = spins.length - equivalent - 1; i >= 0; i--)
    chains = chains.flatMap(({ quanta, multiplet, species }) =>
      around(quanta[0], spins[i]).map((j) => ({ family, quanta: [j, ...quanta], multiplet, species })),
    );
  return chains;
}

/** The ranks of an operator's tensors in N and in the spins that it acts on, and the rank that they couple to. */
export interface Tensor {
  readonly rotorRank: number;
  readonly spins: readonly { readonly index: number; readonly rank: 1 | 2 }[];
  readonly rank: 0 | 1;
  /** Which vectors of the multiplets of a ring it stands between. Without them, it is the part that keeps the species. */
  readonly parts?: readonly [number, number];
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

/** The reduced element of a ring's operator, summed over its sites or its pairs of sites. */
function ringElement(
  { rotorRank, spins, parts }: Tensor,
  family: Family,
  bra: Multiplet,
  ket: Multiplet,
): Part & { value: number } {
  const count = family.equivalent;
  const first = family.spins.length - count;
  const tensors = spins.filter(({ index }) => index >= first).map(({ index, rank }) => ({ site: index - first, rank }));
  const held = tensors.map(({ rank }) => rank);
  const part = { bra: bra.total, ket: ket.total, rank: held.length > 1 ? rotorRank : (held.at(0) ?? 0), held };
  if (held.length === 0) return { ...part, value: bra === ket ? reducedMomentum(ket.total, 0) : 0 };
  const between = (own: readonly [number, number]): number =>
    ringOf(family.spins[first], count).reduced(bra, ket, own, tensors, part.rank);
  const value = parts ? between(parts) : bra.turns === ket.turns ? between([0, 0]) + between([1, 1]) : 0;
  return { ...part, value: (2 * (tensors.at(1)?.site ?? 0) === count ? count / 2 : count) * value };
}

/**
 * What multiplies the rotor's element: for rank 0 in the element of (rotor tensor)·(spin tensor), and for rank 1 in the
 * reduced element of [rotor × spin]¹. Two spins are coupled to the rotor's rank, and P·Q is their plain scalar product.
 */
export function spinFactor(tensor: Tensor, bra: Chain, ket: Chain): number {
  const { rotorRank, spins, rank } = tensor;
  const braSpins = bra.family.spins;
  const ketSpins = ket.family.spins;
  const count = Math.max(braSpins.length, ketSpins.length);
  const { equivalent } = ket.family;
  if (bra.family.equivalent !== equivalent || (equivalent > 0 && braSpins.length !== ketSpins.length)) return 0;
  if (equivalent > 2 && braSpins[count - 1] !== ketSpins[count - 1]) return 0;
  if (rotorRank === 0 && bra.quanta[0] !== ket.quanta[0]) return 0;
  // A scalar leaves all that is coupled after its last spin as it is.
  const reached = rank === 0 && bra.family === ket.family ? spins[spins.length - 1].index + 1 : count;
  const isEarly = reached <= count - equivalent && reached < count;
  if (isEarly && bra.multiplet !== ket.multiplet) return 0;
  for (let i = reached; isEarly && i < ket.quanta.length; i++) if (bra.quanta[i] !== ket.quanta[i]) return 0;
  const at = ({ quanta }: Chain, i: number): number => quanta[Math.min(i, quanta.length - 1)];
  const factors = spins.length + (rotorRank > 0 ? 1 : 0);
  const rankSum = spins.reduce((all, spin) => all + spin.rank, rotorRank);
  let factor = rotorRank === 0 ? reducedMomentum(ket.quanta[0], 0) : 1;
  const leaf = (i: number): Part => {
    const own = spins.find(({ index }) => index === i)?.rank ?? 0;
    const left = braSpins.at(i) ?? 0;
    const right = ketSpins.at(i) ?? 0;
    factor *= reducedSpin(left, right, own);
    return { bra: left, ket: right, rank: own, held: own > 0 ? [own] : [] };
  };
  const join = (a: Part, b: Part, i: number): Part => {
    const held = b.held.length === 0 ? a.held : a.held.concat(b.held);
    // Two of three factors couple to the rank of the third.
    const joint = held.length === factors ? rank : held.length === 2 ? rankSum - held[0] - held[1] : a.rank + b.rank;
    const left = at(bra, i);
    const right = at(ket, i);
    if (factor !== 0) factor *= recoupling(a.bra, a.ket, a.rank, b.bra, b.ket, b.rank, left, right, joint);
    return { bra: left, ket: right, rank: joint, held };
  };
  let part: Part = { bra: bra.quanta[0], ket: ket.quanta[0], rank: rotorRank, held: rotorRank > 0 ? [rotorRank] : [] };
  for (let i = 0; i < (isEarly ? reached : count - equivalent) && factor !== 0; i++) part = join(part, leaf(i), i + 1);
  if (bra.multiplet && ket.multiplet && factor !== 0 && !isEarly) {
    const ring = ringElement(tensor, ket.family, bra.multiplet, ket.multiplet);
    factor *= ring.value;
    part = join(part, ring, count);
  } else if (equivalent === 2 && factor !== 0 && !isEarly)
    part = join(part, join(leaf(count - 2), leaf(count - 1), count - 1), count);
  if (rank === 1 || factor === 0) return factor;
  const dotted = rotorRank === 0 && spins.length === 2 ? 1 : rotorRank;
  return (minusOneTo(dotted) * Math.sqrt(2 * dotted + 1) * factor) / Math.sqrt(2 * part.ket + 1);
}

/** Spins coupled one after another to n, which is N in a top and J in a linear molecule (Western 2017, eqs 5-10). */
import { isTriangle, recoupling, reducedMomentum } from '@spindrift/rotor';
import type { Model } from '../model/model.js';
import { copiesOf, multipletsOf, type Multiplet } from './multiplets.js';

/** What couples in one step: an electron spin, a nucleus, or the total of equivalent nuclei. */
export interface Member {
  readonly spin: number;
  readonly count: number;
  /** The first of its nuclei; −1 for the electrons. */
  readonly first: number;
}

/** One state, with one value of each angular momentum. */
export interface Path {
  readonly state: number;
  readonly n: number;
  /** n, then the total after each member. */
  readonly totals: readonly number[];
  /** That of each member. */
  readonly multiplets: readonly Multiplet[];
  readonly members: readonly Member[];
  /** All paths of its manifold and F. */
  readonly siblings: readonly Path[];
  /** Its place among them. */
  readonly index: number;
}

export function membersOf({ type, nuclei, states }: Model, state: number): Member[] {
  const members: Member[] = type === 'linear' ? [] : [{ spin: states[state].spin, count: 1, first: -1 }];
  for (let first = 0, last = 0; last < nuclei.length; last++) {
    if (nuclei[last].equivalentToNext) continue;
    members.push({ spin: nuclei[first].spin, count: last + 1 - first, first });
    first = last + 1;
  }
  return members;
}

export function steps(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, Math.floor(to - from) + 1) }, (_, i) => from + i);
}

export function pathsOf(model: Model, states: readonly number[], f: number): Path[] {
  const siblings: Path[] = [];
  for (const state of states) {
    const members = membersOf(model, state);
    const walk = (m: number, totals: number[], multiplets: Multiplet[]): void => {
      if (m < 0)
        return void siblings.push({
          state,
          n: totals[0],
          totals,
          multiplets,
          members,
          siblings,
          index: siblings.length,
        });
      const { spin, count } = members[m];
      for (const own of multipletsOf(spin, count))
        for (const total of steps(Math.abs(totals[0] - own.spin), totals[0] + own.spin))
          walk(m - 1, [total, ...totals], [own, ...multiplets]);
    };
    walk(members.length - 1, [f], []);
  }
  return siblings;
}

/** How many spin functions a path stands for, where no symmetry chooses among them. */
export const copiesIn = ({ multiplets }: Path): number => multiplets.reduce((all, own) => all * copiesOf(own), 1);

/** ⟨I′‖T(I_nucleus)‖I⟩ between totals of a member. Of three or more equivalent nuclei each has its share of their sum. */
function reducedSpin(
  { spin, count, first }: Member,
  nucleus: number,
  rank: 1 | 2,
  bra: Multiplet,
  ket: Multiplet,
): number {
  if (count > 2 && rank === 2) return (ket.quadrupole.get(bra) ?? 0) / count;
  if (count !== 2) return bra === ket ? reducedMomentum(ket.spin, rank) / count : 0;
  const [a, b] = nucleus === first ? [rank, 0] : [0, rank];
  return (
    recoupling(spin, spin, a, spin, spin, b, bra.spin, ket.spin, rank) *
    reducedMomentum(spin, rank) *
    reducedMomentum(spin, 0)
  );
}

/**
 * The reduced element between paths, over that of a tensor of this rank on n. With a `spin` (a nucleus, or −1 for the
 * electrons of a top), its tensor of `spinRank` is coupled in: to a scalar if the ranks are equal, and alone if `rank` is 0.
 */
export function recoupled(bra: Path, ket: Path, rank: number, spin?: number, spinRank: 1 | 2 = 1): number {
  if (!isTriangle(bra.n, ket.n, rank)) return 0;
  let [factor, before] = [1, rank];
  for (const [m, member] of ket.members.entries()) {
    const acts = spin !== undefined && spin >= member.first && spin < member.first + member.count;
    const [a, b] = [bra.multiplets[m], ket.multiplets[m]];
    const own = acts ? spinRank : 0;
    const after = Math.abs(own - before);
    if (acts ? !isTriangle(a.spin, b.spin, own) : a !== b) return 0;
    if (!isTriangle(bra.totals[m + 1], ket.totals[m + 1], after)) return 0;
    if (acts || b.spin > 0)
      factor *=
        (acts ? reducedSpin(member, spin, spinRank, a, b) : reducedMomentum(b.spin, 0)) *
        recoupling(
          bra.totals[m],
          ket.totals[m],
          before,
          a.spin,
          b.spin,
          own,
          bra.totals[m + 1],
          ket.totals[m + 1],
          after,
        );
    before = after;
  }
  return factor;
}

/** Spins coupled one after another to n, which is N in a top and J in a linear molecule (Western 2017, eqs 5-10). */
import { isTriangle, minusOneTo, recoupling, reducedMomentum } from '@spindrift/rotor';
import type { Model } from '../model/model.js';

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
  /** The spin of each member. */
  readonly spins: readonly number[];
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
    const walk = (m: number, totals: number[], spins: number[]): void => {
      if (m < 0)
        return void siblings.push({ state, n: totals[0], totals, spins, members, siblings, index: siblings.length });
      const { spin, count } = members[m];
      for (const own of count === 1 ? [spin] : steps((count * spin) % 1, count * spin))
        for (const total of steps(Math.abs(totals[0] - own), totals[0] + own))
          walk(m - 1, [total, ...totals], [own, ...spins]);
    };
    walk(members.length - 1, [f], []);
  }
  return siblings;
}

/** How many multiplets of a total spin change by exp(2πi·m/count) when the nuclei of a member are cycled. */
export function multiplets({ spin, count }: Member, total: number, m?: number): number {
  // A permutation of c cycles of length L fixes the states that are alike within each cycle.
  const fixed = (cycles: number, projection: number): number => {
    if (cycles === 0) return Number(projection === 0);
    return steps(-spin, spin).reduce((sum, own) => sum + fixed(cycles - 1, projection - own), 0);
  };
  const trace = (cycles: number): number =>
    fixed(cycles, (total * cycles) / count) - fixed(cycles, ((total + 1) * cycles) / count);
  if (m === undefined) return trace(count);
  const common = (a: number, b: number): number => (b === 0 ? a : common(b, a % b));
  const terms = steps(0, count - 1).map((power) => {
    const cycles = common(count, power);
    const exchange = minusOneTo(2 * spin * (count - cycles));
    return exchange * Math.cos((2 * Math.PI * m * power) / count) * trace(cycles);
  });
  return Math.round(terms.reduce((sum, term) => sum + term) / count);
}

/** ⟨I′‖I_nucleus‖I⟩ between totals of a member. Of three or more equivalent nuclei each has its share of the total. */
function reducedSpin({ spin, count, first }: Member, nucleus: number, bra: number, ket: number): number {
  if (count !== 2) return bra === ket ? reducedMomentum(ket, 1) / count : 0;
  const [a, b] = nucleus === first ? [1, 0] : [0, 1];
  return recoupling(spin, spin, a, spin, spin, b, bra, ket, 1) * reducedMomentum(spin, 1) * reducedMomentum(spin, 0);
}

/**
 * The reduced element between paths, over that of a tensor of this rank on n. With a `spin` (a nucleus, or −1 for the
 * electrons of a top), that vector is coupled in: to a scalar if the rank is 1, and alone if it is 0.
 */
export function recoupled(bra: Path, ket: Path, rank: number, spin?: number): number {
  if (!isTriangle(bra.n, ket.n, rank)) return 0;
  let [factor, before] = [1, rank];
  for (const [m, member] of ket.members.entries()) {
    const acts = spin !== undefined && spin >= member.first && spin < member.first + member.count;
    const [a, b] = [bra.spins[m], ket.spins[m]];
    const after = acts ? 1 - before : before;
    if (!acts && a !== b) return 0;
    if (!isTriangle(bra.totals[m + 1], ket.totals[m + 1], after)) return 0;
    if (acts || b > 0)
      factor *=
        (acts ? reducedSpin(member, spin, a, b) : reducedMomentum(b, 0)) *
        recoupling(
          bra.totals[m],
          ket.totals[m],
          before,
          a,
          b,
          Number(acts),
          bra.totals[m + 1],
          ket.totals[m + 1],
          after,
        );
    before = after;
  }
  return factor;
}

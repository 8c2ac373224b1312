/** Mixtures of isotopes, and equivalent nuclei split into their total spins. */
import { isotopesOf, JobError, quoted, scaledCoupling } from '@spindrift/core';
import type { Coupling, Isotope, JobPath, SpinSystem } from '@spindrift/core';
import { ionSystem, type IonSystem } from '@spindrift/ions';
import type { Composition, Occupant } from '../model.js';
import type { MoleculeKeys } from '../schema.js';

export interface Occupation {
  readonly occupants: readonly Occupant[];
  readonly weight: number;
}

/** An entry of `spins`, as so many copies of a set of equivalent sites. */
export interface SpinSet {
  readonly sites: readonly number[];
  readonly copies: number;
  /** `rarity` is the weight over that of the commonest. */
  readonly compositions: readonly (Composition & { readonly rarity: number })[];
}

type Entry = NonNullable<MoleculeKeys['spins']>[number];
type PathOf = (key: string) => JobPath;

const MOST_BLOCKS = 5000;
const EMPTY: Occupant = { spin: 0, linear: 0, quadratic: 0 };
const nameOf = ({ nucleons, element }: Isotope): string => `${nucleons}${element}`;

/** The most abundant magnetic isotope of an element. */
function referenceOf(type: string): Isotope | undefined {
  const rank = ({ spin, abundance }: Isotope): number => abundance + (spin > 0 ? 2 : 0);
  return isotopesOf(type).sort((a, b) => rank(b) - rank(a))[0];
}

/** The system with each element as its reference isotope, for which the job gives the couplings. */
export function referenceSystem(keys: MoleculeKeys, pathOf: PathOf): IonSystem {
  const spins = keys.spins?.map((entry) => {
    const reference = referenceOf(entry.type);
    return reference ? { ...entry, type: nameOf(reference), abundances: undefined } : entry;
  });
  return ionSystem({ ...keys, spins }, pathOf);
}

function mixtureOf({ type, abundances }: Entry, spin: number, path: JobPath): [Occupant, number][] {
  const reference = referenceOf(type);
  if (!reference) return [[{ spin, linear: 1, quadratic: 1 }, 1]];
  const known = isotopesOf(type);
  const unknown = Object.keys(abundances ?? {}).find((name) => !known.map(nameOf).includes(name));
  if (unknown)
    throw new JobError([...path, 'abundances'], `${quoted(unknown)} is none of ${known.map(nameOf).join(', ')}`);
  const amounts = known.map((each) => (abundances ? (abundances[nameOf(each)] ?? 0) : each.abundance));
  const total = amounts.reduce((sum, amount) => sum + amount);
  if (total === 0) throw new JobError([...path, 'abundances'], `must give some isotope of ${type} a share`);
  const gradient = ({ spin, quadrupoleMoment }: Isotope): number =>
    spin < 1 ? 0 : (quadrupoleMoment ?? 0) / (spin * (2 * spin - 1));
  const mixture = new Map<Occupant, number>();
  known.forEach((each, i) => {
    const quadratic =
      each.nucleons === reference.nucleons ? 1 : gradient(reference) && gradient(each) / gradient(reference);
    const occupant = each.spin === 0 ? EMPTY : { spin: each.spin, linear: each.g / reference.g, quadratic };
    if (amounts[i] > 0) mixture.set(occupant, (mixture.get(occupant) ?? 0) + amounts[i] / total);
  });
  return [...mixture];
}

/** The total spins of so many copies, with their shares of the states. */
function totalSpins(occupant: Occupant, count: number): Composition['groups'][number] {
  const { spin } = occupant;
  let shares = new Map([[0, 1]]);
  for (let copy = 0; copy < count; copy++) {
    const next = new Map<number, number>();
    for (const [total, share] of shares)
      for (let j = Math.abs(total - spin); j <= total + spin; j++)
        next.set(j, (next.get(j) ?? 0) + share / (2 * spin + 1));
    shares = next;
  }
  return [...shares].map(([j, share]) => ({ ...occupant, spin: j, share: share * (2 * j + 1) }));
}

/** The multinomial ways to share `count` equivalent sites among isotopes. */
function compositions(mixture: [Occupant, number][], count: number): { counts: number[]; weight: number }[] {
  const [[, share], ...rest] = mixture;
  if (rest.length === 0) return [{ counts: [count], weight: share ** count }];
  const all = [];
  for (let k = 0, ways = 1; k <= count; ways *= (count - k) / ++k)
    for (const { counts, weight } of compositions(rest, count - k))
      all.push({ counts: [k, ...counts], weight: ways * share ** k * weight });
  return all;
}

/** Isotopologues that are rarer than `cutoff` times the commonest are dropped. */
export function spinSetsOf(
  keys: MoleculeKeys,
  system: SpinSystem,
  pathOf: PathOf,
  cutoff: number,
  mayGroup: boolean,
): SpinSet[] {
  return (keys.spins ?? []).map((entry, index) => {
    const sites = system.sitesOf(index, []);
    const mixture = mixtureOf(entry, system.sites[sites[0]].spin, [...pathOf('spins'), index]);
    if (mixture.length > 1 && sites.length > 30)
      throw new JobError([...pathOf('spins'), index, 'count'], 'is at most 30 for an element; name one isotope');
    const isLinear = system.hamiltonian.couplings.every(
      ({ form, sites: on }) => !on.includes(sites[0]) || (form !== 'quadratic' && form !== 'operator'),
    );
    const together = mayGroup && isLinear && entry.type !== 'electron' ? sites.length : 1;
    const ways = compositions(mixture, together);
    const commonest = ways.reduce((most, { weight }) => Math.max(most, weight), 0);
    return {
      sites,
      copies: sites.length / together,
      compositions: ways
        .filter(({ weight }) => weight / commonest >= cutoff)
        .map(({ counts, weight }) => ({
          weight,
          rarity: weight / commonest,
          groups: counts.flatMap((count, i) => (count > 0 ? [totalSpins(mixture[i][0], count)] : [])),
        })),
    };
  });
}

/** The states of its largest block, and the sum over all blocks of their cubes. */
export function sizeOf({ copies, compositions }: SpinSet): { states: number; cubes: number; blocks: number } {
  const over = (fold: (states: number[]) => number): number[] =>
    compositions.map(({ groups }) =>
      groups.reduce((all, group) => all * fold(group.map(({ spin }) => 2 * spin + 1)), 1),
    );
  const sum = (values: number[]): number => values.reduce((all, value) => all + value, 0);
  return {
    states: over((states) => Math.max(...states)).reduce((a, b) => Math.max(a, b)) ** copies,
    cubes: sum(over((states) => sum(states.map((n) => n ** 3)))) ** copies,
    blocks: sum(over((states) => states.length)) ** copies,
  };
}

/** All blocks of the sets in `core`. The sites of other sets are empty, and those of no set stay as they are. */
export function occupationsOf(
  system: SpinSystem,
  sets: readonly SpinSet[],
  core: readonly number[],
  cutoff: number,
): Occupation[] {
  const occupants = system.sites.map(({ spin }): Occupant => ({ spin, linear: 1, quadratic: 1 }));
  for (const { sites } of sets) for (const site of sites) occupants[site] = EMPTY;
  let all = [{ occupants, weight: 1, rarity: 1 }];
  for (const { sites, copies, compositions } of core.map((index) => sets[index]))
    for (let copy = 0; copy < copies; copy++) {
      const next: typeof all = [];
      for (const before of all)
        for (const { weight, rarity, groups } of compositions.filter(
          ({ rarity }) => before.rarity * rarity >= cutoff,
        )) {
          if (next.length + groups.reduce((count, group) => count * group.length, 1) > MOST_BLOCKS)
            throw new JobError(
              ['system', 'spins'],
              `isotopes and equivalent nuclei give over ${MOST_BLOCKS} spin systems; name single isotopes, or use method: hybrid`,
            );
          const place = (blocks: typeof all, group: (typeof groups)[number], k: number): typeof all =>
            blocks.flatMap((block) =>
              group.map((occupant) => ({
                ...block,
                occupants: block.occupants.map((each, site) => (site === sites[copy + k] ? occupant : each)),
                weight: block.weight * occupant.share,
              })),
            );
          next.push(
            ...groups.reduce(place, [{ ...before, weight: before.weight * weight, rarity: before.rarity * rarity }]),
          );
        }
      all = next;
    }
  return all;
}

export function occupied(couplings: readonly Coupling[], { occupants }: Occupation): Coupling[] {
  return couplings
    .filter(({ sites }) => sites.every((site) => occupants[site].spin > 0))
    .map((coupling) => {
      const on = coupling.sites.map((site) => occupants[site]);
      if (coupling.form === 'operator' && on.some(({ linear }) => linear !== 1))
        throw new JobError(['system', 'terms'], `the ${coupling.kind} term needs one isotope, not an element`);
      return scaledCoupling(
        coupling,
        coupling.form === 'quadratic' ? on[0].quadratic : on.reduce((all, { linear }) => all * linear, 1),
      );
    });
}

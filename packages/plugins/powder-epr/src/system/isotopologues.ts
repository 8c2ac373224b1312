/** Mixtures of isotopes, and equivalent nuclei split into their total spins. */
import { isotopesOf, JobError, quoted, scaledCoupling, spinSystem } from '@spindrift/core';
import type { Coupling, Isotope, JobPath, SpinSystem } from '@spindrift/core';
import type { MoleculeKeys } from '../schema.js';

/** What sits on a site, and the factors of the couplings that are linear and quadratic in its spin. */
interface Occupant {
  readonly spin: number;
  readonly linear: number;
  readonly quadratic: number;
}

export interface Occupation {
  readonly occupants: readonly Occupant[];
  readonly weight: number;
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
export function referenceSystem(keys: MoleculeKeys, pathOf: PathOf): SpinSystem {
  const spins = keys.spins?.map((entry) => {
    const reference = referenceOf(entry.type);
    return reference ? { ...entry, type: nameOf(reference), abundances: undefined } : entry;
  });
  return spinSystem({ spins, terms: keys.terms }, pathOf);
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

function combined(first: readonly Occupation[], second: readonly Occupation[]): Occupation[] {
  if (first.length * second.length > MOST_BLOCKS)
    throw new JobError(
      ['system', 'spins'],
      `isotopes and equivalent nuclei give over ${MOST_BLOCKS} spin systems; name single isotopes, or put weakly coupled nuclei into the linewidth`,
    );
  return first.flatMap((a) =>
    second.map((b) => ({ occupants: [...a.occupants, ...b.occupants], weight: a.weight * b.weight })),
  );
}

/** So many copies as one total spin, weighted by its share of the states, and empty sites. */
function totalSpins(occupant: Occupant, count: number): Occupation[] {
  if (count === 0) return [{ occupants: [], weight: 1 }];
  const { spin } = occupant;
  let shares = new Map([[0, 1]]);
  for (let copy = 0; copy < count; copy++) {
    const next = new Map<number, number>();
    for (const [total, share] of shares)
      for (let j = Math.abs(total - spin); j <= total + spin; j++)
        next.set(j, (next.get(j) ?? 0) + share / (2 * spin + 1));
    shares = next;
  }
  const rest = new Array<Occupant>(count - 1).fill(EMPTY);
  return [...shares].map(([j, share]) => ({
    occupants: [{ ...occupant, spin: j }, ...rest],
    weight: share * (2 * j + 1),
  }));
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

/** All blocks. Those whose isotopes are rarer than `cutoff` times the commonest are dropped. */
export function occupationsOf(
  keys: MoleculeKeys,
  system: SpinSystem,
  pathOf: PathOf,
  cutoff: number,
  mayGroup: boolean,
): Occupation[] {
  const one: Occupation[] = [{ occupants: [], weight: 1 }];
  let kinds = [{ rarity: 1, blocks: one }];
  keys.spins?.forEach((entry, index) => {
    const sites = system.sitesOf(index, []);
    const mixture = mixtureOf(entry, system.sites[sites[0]].spin, [...pathOf('spins'), index]);
    if (mixture.length > 1 && sites.length > 30)
      throw new JobError([...pathOf('spins'), index, 'count'], 'is at most 30 for an element; name one isotope');
    const isLinear = system.hamiltonian.couplings.every(
      ({ form, sites: on }) => !on.includes(sites[0]) || (form !== 'quadratic' && form !== 'operator'),
    );
    for (const count of mayGroup && isLinear && entry.type !== 'electron' ? [sites.length] : sites.map(() => 1)) {
      const ways = compositions(mixture, count);
      const commonest = ways.reduce((most, { weight }) => Math.max(most, weight), 0);
      kinds = kinds.flatMap(({ rarity, blocks }) =>
        ways
          .filter(({ weight }) => (rarity * weight) / commonest >= cutoff)
          .map(({ counts, weight }) => ({
            rarity: (rarity * weight) / commonest,
            blocks: counts.reduce(
              (all, k, i) => combined(all, totalSpins(mixture[i][0], k)),
              combined(blocks, [{ occupants: [], weight }]),
            ),
          })),
      );
      combined(
        one,
        kinds.flatMap(({ blocks }) => blocks),
      );
    }
  });
  return kinds.flatMap(({ blocks }) => blocks);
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

import {
  constants,
  Hamiltonian,
  scaledCoupling,
  spinSystem,
  tensorOf,
  unitScale,
  type Coupling,
  type JobPath,
  type Site,
  type SpinSystem,
  type TermKind,
} from '@spindrift/core';
import type { IonKeys } from './keys.js';
import { ionNamed } from './table.js';
import { spinOrbitCouplings, type Centre, type IonLookup, type SiteLookup } from './terms.js';

/**
 * The first sites are the spins, as in `spinSystem`, and only they come from `sitesOf`. Each orbital moment is a further
 * site after those: an `electron` of spin L with g = σ.
 */
export interface IonSystem extends SpinSystem {
  /** One for each spin. */
  readonly centres: readonly Centre[];
}

/** These couple true spins (Lines 1971). */
const EXCHANGE = ['exchange', 'dzyaloshinskii-moriya'];
const WAVENUMBER = unitScale('cm-1', 'energy');

function orbitalSite(spin: Site, orbital: number, sigma: number): Site {
  const times = (factor: number) =>
    tensorOf((i, j) => (i === j ? (factor * constants.bohrMagneton) / constants.hbar : 0));
  return { ...spin, spin: orbital, zeeman: times(sigma), gyromagnetic: times(-sigma) };
}

/** A kind of term as it acts among ions. */
function amongIons(definition: TermKind, sites: readonly Site[], centres: readonly Centre[]): TermKind {
  const whole = (site: number): number[] => [site, centres[site].orbital ?? []].flat();
  const lookupOf = (spins: SiteLookup): IonLookup => ({
    ...spins,
    sites,
    centres,
    ...(definition.kind === 'dipolar' && {
      pairs: (between) =>
        spins.pairs(between).flatMap(([a, b]) => whole(a).flatMap((i) => whole(b).map((j) => [i, j] as const))),
    }),
  });
  return {
    ...definition,
    couplings(keys, spins) {
      const made = definition.couplings(keys, lookupOf(spins));
      if (!EXCHANGE.includes(definition.kind)) return made;
      const trueSpins = (on: readonly number[]): number =>
        on.reduce((all, site) => all * (centres[site].ion?.trueSpin ?? 1), 1);
      return made.map((coupling) => scaledCoupling(coupling, trueSpins(coupling.sites)));
    },
  };
}

/** Like `spinSystem`, for the keys of `ionKeys`. */
export function ionSystem(
  { spins, terms = [], reduceOnlyZeeman }: IonKeys,
  pathOf: (key: string) => JobPath = (key) => ['system', key],
): IonSystem {
  const bare = spinSystem({ spins }, pathOf);
  const sites = [...bare.sites];
  const centres = (spins ?? []).flatMap(({ ion, orbital = 0, orbitalFactor = 1 }, entry) =>
    bare.sitesOf(entry, []).map((spin): Centre => ({
      spin,
      orbital: orbital > 0 ? sites.push(orbitalSite(sites[spin], orbital, orbitalFactor)) - 1 : undefined,
      reduction: reduceOnlyZeeman ? 1 : orbitalFactor,
      ion: ion === undefined ? undefined : ionNamed(ion),
    })),
  );
  const placed = terms.map((term) => ({ ...term, definition: amongIons(term.definition, sites, centres) }));
  const { couplings } = spinSystem({ spins, terms: placed }, pathOf).hamiltonian;
  const momenta = sites.map(({ spin }) => spin);
  const orbitalCouplings = centres.flatMap((centre): Coupling[] => {
    const { orbital, ion } = centre;
    if (orbital === undefined) return [];
    const isReplaced = couplings.some(({ kind, sites: on }) => kind === 'spin-orbit' && on[0] === orbital);
    const lambda = isReplaced ? [] : (ion?.lambda ?? []).map((value) => value * WAVENUMBER);
    return [
      { kind: 'zeeman', form: 'zeeman', sites: [orbital], tensor: sites[orbital].zeeman },
      ...spinOrbitCouplings(centre, lambda, momenta).map((coupling) => ({ ...coupling, kind: 'spin-orbit' })),
    ];
  });
  return {
    sites,
    centres,
    sitesOf: bare.sitesOf,
    hamiltonian: new Hamiltonian(momenta, [...couplings, ...orbitalCouplings]),
  };
}

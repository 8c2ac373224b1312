/** A molecule as plain data. Frequencies are in rad/s, and isotopes are numbered through the whole sample. */

export interface Nucleus {
  readonly name: string;
  readonly isotope: number;
  readonly spin: number;
  /** Ω */
  readonly offset: number;
  readonly count: number;
  /** 1/T1 and 1/T2 from random fields. */
  readonly rates: readonly [number, number];
}

export interface Pair {
  readonly sites: readonly [number, number];
  /** 2πJ, or a rate of exchange. */
  readonly strength: number;
}

/** u·X·v. One site means v = ẑ; the same site twice is a quadrupole. */
export interface Anisotropy {
  readonly sites: readonly number[];
  /** Tr(X·e_k) for each mode of tumbling. */
  readonly amplitudes: readonly number[];
}

export interface Molecule {
  readonly weight: number;
  readonly nuclei: readonly Nucleus[];
  readonly couplings: readonly Pair[];
  readonly exchanges: readonly Pair[];
  readonly anisotropies: readonly Anisotropy[];
  /** λ_k */
  readonly tumbling: readonly number[];
  readonly diffusion: number;
  /** γ of each isotope, and the field. */
  readonly gammas: readonly number[];
  readonly field: number;
}

export const relaxes = ({ nuclei, exchanges, anisotropies }: Molecule): boolean =>
  exchanges.length + anisotropies.length > 0 || nuclei.some(({ rates }) => rates[1] > 0);

export const statesOf = ({ nuclei }: Pick<Molecule, 'nuclei'>): number =>
  nuclei.reduce((states, { spin, count }) => states * (2 * spin + 1) ** count, 1);

/** The molecule of some nuclei, with the terms among them. */
export function restricted(molecule: Molecule, sites: readonly number[]): Molecule {
  const places = new Map(sites.map((site, place) => [site, place]));
  const among = <Term extends Pair | Anisotropy>(terms: readonly Term[]): Term[] =>
    terms
      .filter((term) => term.sites.every((site) => places.has(site)))
      .map((term) => ({ ...term, sites: term.sites.map((site) => places.get(site)) }));
  return {
    ...molecule,
    nuclei: sites.map((site) => molecule.nuclei[site]),
    couplings: among(molecule.couplings),
    exchanges: among(molecule.exchanges),
    anisotropies: among(molecule.anisotropies),
  };
}

/** The sets of sites that the links join. */
export function connectedSets(count: number, links: readonly { sites: readonly number[] }[]): number[][] {
  const sets = Array.from({ length: count }, (_, site) => [site]);
  for (const { sites } of links) {
    const [first, second] = [sets[sites[0]], sets[sites[sites.length - 1]]];
    if (first !== second) for (const site of second) (sets[site] = first).push(site);
  }
  return [...new Set(sets)].map((set) => set.sort((a, b) => a - b));
}

/** Parts that no term joins give signals that add. */
export function connectedParts(molecule: Molecule): Molecule[] {
  const { nuclei, couplings, exchanges, anisotropies } = molecule;
  return connectedSets(nuclei.length, [...couplings, ...exchanges, ...anisotropies]).map((sites) => {
    const part = restricted(molecule, sites);
    const [only] = part.nuclei;
    return sites.length > 1 ? part : { ...part, weight: part.weight * only.count, nuclei: [{ ...only, count: 1 }] };
  });
}

/** With every `count` written out. */
export function explicit(molecule: Molecule): Molecule {
  const nuclei: Nucleus[] = [];
  const copies = molecule.nuclei.map((nucleus) =>
    Array.from({ length: nucleus.count }, () => nuclei.push({ ...nucleus, count: 1 }) - 1),
  );
  const pairs = (terms: readonly Pair[]): Pair[] =>
    terms.flatMap(({ sites: [a, b], strength }) =>
      copies[a].flatMap((first) => copies[b].map((second) => ({ sites: [first, second] as const, strength }))),
    );
  // A dipolar coupling never has copies.
  const anisotropies = molecule.anisotropies.flatMap(({ sites, amplitudes }) =>
    copies[sites[0]].map((_, copy) => ({ sites: sites.map((site) => copies[site][copy]), amplitudes })),
  );
  return {
    ...molecule,
    nuclei,
    anisotropies,
    couplings: pairs(molecule.couplings),
    exchanges: pairs(molecule.exchanges),
  };
}

/** The share of the states of a group that has each M, from the highest down. */
export function projectionShares({ spin, count }: Nucleus): number[] {
  let shares = [1];
  for (let copy = 0; copy < count; copy++) {
    const next = new Array<number>(shares.length + 2 * spin).fill(0);
    shares.forEach((share, at) => {
      for (let step = 0; step <= 2 * spin; step++) next[at + step] += share / (2 * spin + 1);
    });
    shares = next;
  }
  return shares;
}

/** The molecules in which each group has one total spin, weighted by their shares of the states. */
export function* totalSpins(molecule: Molecule, from = 0): Generator<Molecule, void, void> {
  const site = molecule.nuclei.findIndex(({ count }, i) => i >= from && count > 1);
  if (site < 0) return yield molecule;
  const group = molecule.nuclei[site];
  const shares = projectionShares(group);
  for (let drop = 0, spin = group.spin * group.count; spin >= 0; drop++, spin--) {
    const share = (shares[drop] - (shares[drop - 1] ?? 0)) * (2 * spin + 1);
    const nuclei = molecule.nuclei.with(site, { ...group, spin, count: 1 });
    if (share > 1e-15) yield* totalSpins({ ...molecule, nuclei, weight: molecule.weight * share }, site + 1);
  }
}

/** The states of the largest of those. */
export const reducedStatesOf = (nuclei: readonly Nucleus[]): number =>
  nuclei.reduce((states, { spin, count }) => states * (2 * spin * count + 1), 1);

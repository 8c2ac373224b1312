/** Which spins are diagonalised together (after Castillo, Patiny and Wist 2011). */
import { connectedSets, reducedStatesOf, type Molecule } from '../system/molecule.js';
import type { Cluster } from './lines.js';

/** Spins with J/Δν above this are detected together, as long as they fill at most half of a cluster. */
const STRONG = 0.2;
/** Within a strongly coupled group, in rad/s. Any coupling changes that group's mixing by about J over this. */
const TYPICAL_SPLITTING = 2 * Math.PI * 30;

interface Neighbour {
  readonly site: number;
  readonly strength: number;
  /** J/Δν, at most 1. */
  readonly mixing: number;
}

function neighboursOf({ nuclei, couplings }: Molecule): Neighbour[][] {
  const neighbours = nuclei.map((): Neighbour[] => []);
  for (const {
    sites: [a, b],
    strength,
  } of couplings) {
    const size =
      Math.abs(strength) * 2 * Math.sqrt(nuclei[a].spin * nuclei[a].count * nuclei[b].spin * nuclei[b].count);
    const mixing =
      nuclei[a].isotope === nuclei[b].isotope ? size / Math.hypot(size, nuclei[a].offset - nuclei[b].offset) : 0;
    neighbours[a].push({ site: b, strength: size, mixing });
    neighbours[b].push({ site: a, strength: size, mixing });
  }
  return neighbours;
}

/** The size of some sites in spins ½, with each group at its highest total spin. */
export const sizeOf = ({ nuclei }: Molecule, sites: readonly number[]): number =>
  Math.log2(reducedStatesOf(sites.map((site) => nuclei[site])));

/** The sets of spins that mix. All others act only through their M, which is conserved. */
function mixingSets({ nuclei, couplings }: Molecule): number[][] {
  return connectedSets(
    nuclei.length,
    couplings.filter(({ sites: [a, b] }) => nuclei[a].isotope === nuclei[b].isotope),
  );
}

const labelsOf = (
  neighbours: readonly Neighbour[][],
  around: readonly number[],
  exact: readonly number[],
): number[] => [
  ...new Set(
    around.flatMap((site) => neighbours[site].map((other) => other.site)).filter((site) => !exact.includes(site)),
  ),
];

/**
 * The cluster that gives the exact signal of the channel's spins in a connected molecule. A spin of another isotope is
 * only a label unless it couples to its own kind.
 */
export function wholeClusters(molecule: Molecule, channel: number): Cluster[] {
  const { nuclei, couplings } = molecule;
  const isLabel = new Set(
    mixingSets(molecule).flatMap((set) => (set.length === 1 && nuclei[set[0]].isotope !== channel ? set : [])),
  );
  const neighbours = neighboursOf(molecule);
  return connectedSets(
    nuclei.length,
    couplings.filter(({ sites }) => !sites.some((site) => isLabel.has(site))),
  ).flatMap((exact) => {
    const detected = exact.filter((site) => nuclei[site].isotope === channel);
    return detected.length > 0 ? [{ exact, labels: labelsOf(neighbours, exact, exact), detected }] : [];
  });
}

/** The strongly coupled groups of a cluster, each of at most `largest` spins. */
export function groupsOf(molecule: Molecule, { exact }: Cluster, largest: number): number[][] {
  const neighbours = neighboursOf(molecule);
  const links = exact
    .flatMap((from) => neighbours[from].filter(({ mixing }) => mixing > STRONG).map((link) => ({ ...link, from })))
    .sort((a, b) => b.mixing - a.mixing);
  const groups = new Map(exact.map((site) => [site, [site]]));
  for (const { from, site } of links) {
    const union = [...new Set([from, site].flatMap((member) => groups.get(member) ?? []))];
    if (sizeOf(molecule, union) <= largest) for (const member of union) groups.set(member, union);
  }
  return [...new Set(groups.values())];
}

/** The largest J/Δν between two groups. */
export function mixingBetween(molecule: Molecule, groups: readonly (readonly number[])[]): number {
  const neighbours = neighboursOf(molecule);
  return groups.reduce(
    (most, group) =>
      Math.max(
        most,
        ...group.flatMap((from) => neighbours[from].map(({ site, mixing }) => (group.includes(site) ? 0 : mixing))),
      ),
    0,
  );
}

/** The signal of a group is that in `core`, plus the change from `core` to each of `wider`. */
export interface Expansion {
  readonly core: Cluster;
  /** The core with one more group each. */
  readonly wider: readonly Cluster[];
}

/**
 * For each detected group, a core of at most `size` spins. Other groups join it by their best chain of J/Δν, in which
 * the first coupling counts in full, since it splits the lines however weak it is. Partners that do not fit are labels.
 */
export function expansionsOf(
  molecule: Molecule,
  whole: Cluster,
  groups: readonly (readonly number[])[],
  size: number,
): Expansion[] {
  const neighbours = neighboursOf(molecule);
  const groupOf = new Map(groups.flatMap((group) => group.map((site) => [site, group] as const)));
  const expansionOf = (detected: readonly number[]): Expansion => {
    const exact: number[] = [];
    const [scores, left] = [new Map([[detected, 1]]), new Set<readonly number[]>()];
    while (scores.size > 0) {
      const [best, score] = [...scores].reduce((a, b) => (b[1] > a[1] ? b : a));
      scores.delete(best);
      if (best !== detected && sizeOf(molecule, [...exact, ...best]) > size + 1e-9) {
        left.add(best);
        continue;
      }
      exact.push(...best);
      for (const { site, strength, mixing } of best.flatMap((member) => neighbours[member])) {
        const group = groupOf.get(site);
        const offer =
          best === detected ? strength : score * Math.max(mixing, Math.min(0.5, strength / TYPICAL_SPLITTING));
        if (group && !exact.includes(site) && !left.has(group))
          scores.set(group, Math.max(offer, scores.get(group) ?? 0));
      }
    }
    const clusterOf = (sites: readonly number[]): Cluster => {
      const foreign = labelsOf(neighbours, exact, sites).filter((site) => whole.labels.includes(site));
      return { exact: sites, labels: [...new Set([...labelsOf(neighbours, detected, sites), ...foreign])], detected };
    };
    return { core: clusterOf(exact), wider: [...left].map((group) => clusterOf([...exact, ...group])) };
  };
  return groups.filter(([site]) => whole.detected.includes(site)).map(expansionOf);
}

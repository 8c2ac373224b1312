/** The permutations that keep spins and terms, as the automorphisms of a coloured graph. */
import { range } from '@spindrift/numerics';
import type { Cluster } from '../cluster.js';
import { areClose, ascending, type Term } from '../terms.js';
import { closure, termTest, type Group, type Permutation } from './group.js';

/** Past so many trials of an image the search ends, with the subgroup that it has. */
const MOST_TRIALS = 3e6;

function numbering(): (key: string) => number {
  const numbers = new Map<string, number>();
  return (key) => numbers.get(key) ?? (numbers.set(key, numbers.size), numbers.size - 1);
}

/** A colour for each ordered pair of sites that a term joins, and for each site with itself. */
function colouredLinks(clusters: readonly Cluster[]): Map<number, number>[] {
  const { spins } = clusters[0];
  const marks = spins.map((spin, site) => new Map([[site, [`s${spin}`]]]));
  const mark = (i: number, j: number, key: string): unknown => marks[i].set(j, [...(marks[i].get(j) ?? []), key]);
  clusters.forEach(({ terms, tolerance }, index) => {
    const known: Float64Array[] = [];
    const nameOf = ({ matrix: { data } }: Term): string => {
      const found = known.findIndex((other) => areClose(data, other, tolerance));
      return `${index}:${found < 0 ? known.push(data) - 1 : found}`;
    };
    for (const term of terms) {
      const [a, b = a] = term.sites;
      if (term.sites.length > 2) for (const i of term.sites) for (const j of term.sites) mark(i, j, `${index}+`);
      else mark(a, b, nameOf(term));
      if (term.sites.length === 2) mark(b, a, nameOf(ascending({ ...term, sites: [1, 0] }, [spins[b], spins[a]])));
    }
  });
  const numberOf = numbering();
  return marks.map((own) => new Map([...own].map(([other, keys]) => [other, numberOf(keys.sort().join())])));
}

/** Sites of different colours cannot be exchanged: each round adds what their neighbours are. */
function siteColours(links: readonly Map<number, number>[]): number[] {
  for (let colours = links.map(() => 0), count = 1; ;) {
    const numberOf = numbering();
    const before = colours;
    const seen = (site: number): string[] => [...links[site]].map(([other, link]) => `${link}-${before[other]}`);
    colours = links.map((_, site) => numberOf(`${before[site]};${seen(site).sort().join()}`));
    if (new Set(colours).size === count) return colours;
    count = new Set(colours).size;
  }
}

/** All that keep each of these operators on the same spins, or a large subgroup if there are too many. */
export function findGroup(clusters: readonly Cluster[]): Group {
  const links = colouredLinks(clusters);
  const colours = siteColours(links);
  const sites = range(links.length);
  // Neighbours follow each other, so that a wrong image shows early.
  const reached = new Set<number>();
  for (const site of sites) {
    const part = new Set(reached.has(site) ? [] : [site]);
    for (const member of part) for (const other of links[member].keys()) part.add(other);
    for (const member of part) reached.add(member);
  }
  const order = [...reached];
  const depthOf = sites.map((site) => order.indexOf(site));
  const checks = sites.map((): ((images: Permutation) => boolean)[] => []);
  for (const cluster of clusters) {
    const keeps = termTest(cluster);
    for (const term of cluster.terms.filter((each) => each.sites.length > 2))
      checks[Math.max(...term.sites.map((site) => depthOf[site]))].push((images) => keeps(term, images));
  }

  let trials = 0;
  const images = [...sites];
  const isTaken = sites.map(() => true);
  const extend = (depth: number, choices?: readonly number[]): boolean => {
    if (depth === order.length) return true;
    const site = order[depth];
    const earlier = [...links[site]].filter(([other]) => depthOf[other] < depth);
    for (const image of choices ?? (earlier.length > 0 ? links[images[earlier[0][0]]].keys() : sites)) {
      if (isTaken[image] || colours[image] !== colours[site] || trials++ > MOST_TRIALS) continue;
      if (earlier.some(([other, link]) => links[image].get(images[other]) !== link)) continue;
      images[site] = image;
      isTaken[image] = true;
      const isDone = checks[depth].every((check) => check(images)) && extend(depth + 1);
      isTaken[image] = false;
      if (isDone) return true;
    }
    return false;
  };

  // From the last site up, each generator leaves the sites before it alone.
  const generators: Permutation[] = [];
  let group: Group = [sites];
  for (let depth = order.length - 1, misses = 0; depth >= 0 && misses < 8; depth--) {
    const site = order[depth];
    isTaken[site] = false;
    let orbit = new Set([site]);
    for (const image of order.slice(depth + 1)) {
      if (colours[image] !== colours[site] || orbit.has(image) || !extend(depth, [image])) continue;
      const larger = closure([...generators, [...images]], sites.length);
      if (!larger) {
        misses++;
        break;
      }
      generators.push([...images]);
      group = larger;
      orbit = new Set(group.map((element) => element[site]));
    }
  }
  return group;
}

import { range } from '@spindrift/numerics';
import type { Cluster } from '../cluster.js';
import { areClose, ascending, type Term } from '../terms.js';

/** U(p) moves the spin on site i to site p[i], and does not rotate it. */
export type Permutation = readonly number[];

/** Every element, the identity first. */
export type Group = readonly Permutation[];

export const LARGEST_GROUP = 2000;

/** b, then a. */
export function compose(a: Permutation, b: Permutation): Permutation {
  return b.map((site) => a[site]);
}

/** The group that these generate on so many sites, unless it is larger than `LARGEST_GROUP`. */
export function closure(generators: readonly Permutation[], sites: number): Group | undefined {
  const elements: Permutation[] = [range(sites)];
  const known = new Set([elements[0].join()]);
  const needed: Permutation[] = [];
  for (const generator of generators) {
    if (known.has(generator.join())) continue;
    needed.push(generator);
    for (const element of elements) {
      for (const product of needed.map((other) => compose(element, other))) {
        if (known.has(product.join())) continue;
        known.add(product.join());
        if (elements.push(product) > LARGEST_GROUP) return undefined;
      }
    }
  }
  return elements;
}

export interface GroupTable {
  readonly order: number;
  /** The index of a·b at a·order + b. */
  readonly products: Uint16Array;
  readonly inverses: readonly number[];
  /** A few elements that generate all. */
  readonly generators: readonly number[];
  /** Every element but the identity as an earlier one times a generator. */
  readonly words: readonly { readonly element: number; readonly earlier: number; readonly generator: number }[];
}

export function tableOf(group: Group): GroupTable {
  const order = group.length;
  const indices = new Map(group.map((element, index) => [element.join(), index]));
  const times = new Map<number, number[]>();
  const words: GroupTable['words'][number][] = [];
  const reached = new Set([0]);
  for (let next = 1; next < order; next++) {
    if (reached.has(next)) continue;
    times.set(
      next,
      group.map((element) => indices.get(compose(element, group[next]).join()) ?? 0),
    );
    for (const earlier of reached) {
      for (const [generator, products] of times) {
        if (!reached.has(products[earlier])) words.push({ element: products[earlier], earlier, generator });
        reached.add(products[earlier]);
      }
    }
  }
  const products = new Uint16Array(order * order);
  const steps = words.map(({ generator }) => times.get(generator) ?? []);
  const inverses = range(order).map((a) => {
    const row = products.subarray(a * order, (a + 1) * order);
    row[0] = a;
    words.forEach(({ element, earlier }, k) => (row[element] = steps[k][row[earlier]]));
    return row.indexOf(0);
  });
  return { order, products, inverses, generators: [...times.keys()], words };
}

/** Tests whether a permutation of like spins maps a term of the cluster onto its like. */
export function termTest({ spins, terms, tolerance }: Cluster): (term: Term, permutation: Permutation) => boolean {
  const bySites = new Map(terms.map(({ sites, matrix }) => [sites.join(), matrix.data]));
  return (term, permutation) => {
    const { sites, matrix } = ascending({ ...term, sites: term.sites.map((site) => permutation[site]) }, spins);
    return areClose(matrix.data, bySites.get(sites.join()) ?? new Float64Array(), tolerance);
  };
}

/** A term that one of these permutations of like spins does not keep: the one that most of them change. */
export function termThatBreaks(cluster: Cluster, permutations: readonly Permutation[]): Term | undefined {
  const keeps = termTest(cluster);
  const broken = permutations.find((permutation) => cluster.terms.some((term) => !keeps(term, permutation)));
  if (!broken) return undefined;
  const suspects = cluster.terms.filter((term) => !keeps(term, broken)).slice(0, 50);
  const twice = compose(broken, broken);
  const faults = suspects.map((term) => [twice, ...permutations].filter((other) => !keeps(term, other)).length);
  return suspects[faults.indexOf(Math.max(...faults))];
}

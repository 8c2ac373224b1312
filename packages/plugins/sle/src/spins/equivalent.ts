/** Spins that enter the Hamiltonian only through their sum split into blocks of total spin. */
import { Hamiltonian, type Coupling } from '@spindrift/core';

/** Total spins, each with the number of times that it occurs. */
type Multiplets = Map<number, number>;

export interface SpinGroups {
  /** The couplings among the groups. Their spins are the largest that each group reaches. */
  readonly largest: Hamiltonian;
  readonly observed: readonly number[];
  /** The first site of each group. */
  readonly leaders: readonly number[];
  readonly multiplets: readonly Multiplets[];
}

export interface SpinBlock {
  readonly hamiltonian: Hamiltonian;
  /** Its share of the intensity. */
  readonly weight: number;
}

function coupled(multiplets: Multiplets, spin: number): Multiplets {
  const sums: Multiplets = new Map();
  for (const [total, count] of multiplets)
    for (let j = Math.abs(total - spin); j <= total + spin; j++)
      sums.set(j, (sums.get(j) ?? 0) + count / (2 * spin + 1));
  return sums;
}

export function groupEquivalent({ spins, couplings }: Hamiltonian, observed: readonly number[]): SpinGroups {
  const detected = new Set(observed);
  // Sites with one signature have the same spin, and the same couplings to the same partners.
  const signatures = spins.map((spin, site) => [`${spin} ${detected.has(site)}`]);
  const alone = new Set(signatures.map(([first]) => first)).size === spins.length;
  for (const coupling of alone ? [] : couplings) {
    const linear = coupling.form !== 'quadratic' && coupling.form !== 'operator';
    for (const site of coupling.sites) {
      const sites = coupling.sites.map((other) => (other === site ? -1 : other));
      signatures[site].push(linear ? JSON.stringify({ ...coupling, sites }) : `site ${site}`);
    }
  }

  const groups = new Map<string, number>();
  const multiplets: Multiplets[] = [];
  const leaders = new Map<number, number>();
  signatures.forEach((parts, site) => {
    const signature = parts.sort().join();
    const group = groups.get(signature) ?? multiplets.length;
    if (group === multiplets.length) leaders.set(site, group);
    groups.set(signature, group);
    multiplets[group] = coupled(multiplets[group] ?? new Map([[0, 1]]), spins[site]);
  });
  const among = couplings
    .filter(({ sites }) => sites.every((site) => leaders.has(site)))
    .map(
      (coupling) => ({ ...coupling, sites: coupling.sites.map((site) => leaders.get(site)) }) as unknown as Coupling,
    );
  return {
    largest: new Hamiltonian(
      multiplets.map((group) => Math.max(...group.keys())),
      among,
    ),
    observed: observed.flatMap((site) => leaders.get(site) ?? []),
    leaders: [...leaders.keys()],
    multiplets,
  };
}

/** The sum over all blocks of the number of their states, squared. */
export function liouvilleDimension({ multiplets }: SpinGroups): number {
  return multiplets.reduce((all, group) => all * [...group.keys()].reduce((sum, j) => sum + (2 * j + 1) ** 2, 0), 1);
}

/** The blocks that have intensity, which goes as Tr S₋S₊ of the observed spins. */
export function spinBlocks({ largest, observed, multiplets }: SpinGroups): SpinBlock[] {
  const choices = multiplets.reduce(
    (partial, group) =>
      partial.flatMap(({ spins, states }) =>
        [...group].map(([j, count]) => ({ spins: [...spins, j], states: states * count * (2 * j + 1) })),
      ),
    [{ spins: [] as number[], states: 1 }],
  );
  const intensities = choices.map(({ spins, states }) =>
    observed.reduce((sum, site) => sum + states * spins[site] * (spins[site] + 1), 0),
  );
  const total = intensities.reduce((sum, intensity) => sum + intensity, 0);
  return choices
    .map(({ spins }, i) => ({ hamiltonian: new Hamiltonian(spins, largest.couplings), weight: intensities[i] / total }))
    .filter(({ weight }) => weight > 0);
}

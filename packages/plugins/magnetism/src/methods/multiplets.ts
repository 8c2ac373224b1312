/** Isotropic exchange, diagonalised once among the multiplets of each total spin and irrep. */
import {
  blockLevels,
  clusterOf,
  configurationCounts,
  denseCost,
  exchangeOf,
  findGroup,
  irrepsOf,
  lowestStates,
  siteProjections,
  trivialIrrep,
  type Block,
  type Cluster,
  type Irrep,
} from '@spindrift/clusters';
import { defineKernel, Hamiltonian } from '@spindrift/core';
import type { Context } from '@spindrift/magnetic-response';
import { total, withWorkspace } from '@spindrift/numerics';
import type { Molecule } from '../system/molecule.js';
import { hasOneG } from '../system/symmetry.js';
import type { Ladder } from './ladders.js';
import { affordableIrreps, blocksOf, irrepsOfMolecule, type CountedBlock } from './symmetric.js';

export interface Multiplet {
  readonly energy: number;
  readonly spin: number;
  /** ⟨S_i·S⟩/S(S + 1) of each site, if they are asked for. */
  readonly projections: readonly number[];
}

/** Multiplets of one spin, from which on permutations pay. */
export const WORTH_SPLITTING = 80;

/** By ascending total spin. */
export function multipletCounts(spins: readonly number[]): { spin: number; count: number }[] {
  const sizes = configurationCounts(spins);
  const highest = (sizes.length - 1) / 2;
  const all = sizes
    .slice(0, Math.floor(highest) + 1)
    .map((size, k) => ({ spin: highest - k, count: size - (sizes[k - 1] ?? 0) }));
  return all.filter(({ count }) => count > 0).reverse();
}

/** Projecting on a block takes about so many times the work of its eigenvalues, and so many operations a multiplet. */
const [PROJECTION_FACTOR, PROJECTION_OVERHEAD] = [5, 1e6];

/** For energies alone, one reflection lets the spins be coupled directly, which beats a small group. */
export function quickestIrreps(cluster: Cluster, irreps: Irrep[]): Irrep[] {
  const { group } = irreps[0];
  const moved = (element: readonly number[]): number =>
    element.every((image, site) => element[image] === site)
      ? element.filter((image, site) => image !== site).length
      : 0;
  if (group.length <= 2 || !exchangeOf(cluster)) return irreps;
  const reflection = group.reduce((best, element) => (moved(element) > moved(best) ? element : best));
  const counts = multipletCounts(cluster.spins).map(({ count }) => count);
  const cubes = total(counts.map((count) => count ** 3));
  const share = (power: number): number => total(irreps.map(({ dimension }) => (dimension / group.length) ** power));
  const projecting = PROJECTION_FACTOR * cubes * share(3) + PROJECTION_OVERHEAD * total(counts) * share(1);
  return projecting < cubes / (reflection === group[0] ? 1 : 4)
    ? irreps
    : irrepsOf([...new Set([group[0], reflection])]);
}

type Partition = { cluster: Cluster; blocks: CountedBlock[] };
const partitions = [0, 1].map(() => new WeakMap<Molecule, Partition>());

function partition(molecule: Molecule, withProjections: boolean): Partition {
  const known = partitions[Number(withProjections)].get(molecule);
  if (known) return known;
  const { spins, couplings } = molecule;
  const cluster = clusterOf(new Hamiltonian(spins, couplings));
  const isLarge = multipletCounts(spins).some(({ count }) => count >= WORTH_SPLITTING);
  let irreps = [trivialIrrep(spins.length)];
  if (isLarge)
    irreps = withProjections
      ? irrepsOfMolecule(molecule)
      : quickestIrreps(cluster, affordableIrreps(molecule, findGroup([cluster])));
  const made = { cluster, blocks: blocksOf(cluster, irreps, 'spin') };
  partitions[Number(withProjections)].set(molecule, made);
  return made;
}

/** Where all sites are alike, each has an equal share. */
function areAlike({ irrep: { group } }: Block): boolean {
  return new Set(group.map(([image]) => image)).size === group[0].length;
}

export function multipletCost(
  molecule: Molecule,
  withProjections: boolean,
): { bytes: number; operations: number; largest: number } {
  const { cluster, blocks } = partition(molecule, withProjections);
  const sizes = configurationCounts(molecule.spins);
  const costs = blocks.map(({ block }) => {
    const withVectors = withProjections && !areAlike(block);
    const { bytes, operations } = denseCost(cluster, block, withVectors);
    const length = withVectors
      ? (block.irrep.dimension * sizes[(sizes.length - 1) / 2 - (block.spin ?? 0)]) / block.irrep.group.length
      : 0;
    return { bytes: bytes + 30 * length * block.dimension, operations: operations + 4 * length * block.dimension ** 2 };
  });
  return {
    bytes: costs.reduce((most, { bytes }) => Math.max(most, bytes), 0),
    operations: costs.reduce((sum, { operations }) => sum + operations, 0),
    largest: blocks.reduce((most, { block }) => Math.max(most, block.dimension), 0),
  };
}

export const blockMultiplets = defineKernel({
  cpu(
    { cluster, block, withProjections }: { cluster: Cluster; block: Block; withProjections: boolean },
    context,
  ): Multiplet[] {
    const { spin = 0, dimension: count } = block;
    if (!withProjections || spin === 0 || areAlike(block)) {
      const projections = withProjections ? cluster.spins.map(() => (spin > 0 ? 1 / cluster.spins.length : 0)) : [];
      return Array.from(blockLevels(cluster, block, context), (energy) => ({ energy, spin, projections }));
    }
    return withWorkspace((workspace) => {
      const { basis, states } = lowestStates(
        cluster,
        block,
        { count, method: 'dense', tolerance: 1e-10, seed: 1 },
        context,
        workspace,
      );
      const shares = siteProjections(
        basis,
        block.isReal,
        states.map(({ vector }) => vector),
      );
      return states.map(({ energy }, k) => ({ energy, spin, projections: shares[k].map((share) => share / spin) }));
    });
  },
});

/** Ascending in energy. */
export async function multipletsOf(
  molecule: Molecule,
  withProjections: boolean,
  context: Pick<Context, 'map'>,
): Promise<Multiplet[]> {
  const { cluster, blocks } = partition(molecule, withProjections);
  const found = await context.map(
    blockMultiplets,
    blocks.map(({ block }) => ({ cluster, block, withProjections })),
  );
  return found
    .flatMap((own, b) => new Array<Multiplet[]>(blocks[b].copies).fill(own).flat())
    .sort((a, b) => a.energy - b.energy);
}

/** With different g, each multiplet has its own, to first order. */
export async function laddersOf(molecule: Molecule, withCentres: boolean, context: Context): Promise<Ladder[]> {
  const g = molecule.g.map((tensor) => tensor[0][0]);
  const common = hasOneG(molecule)
    ? g[
        Math.max(
          0,
          molecule.spins.findIndex((spin) => spin > 0),
        )
      ]
    : undefined;
  const multiplets = await multipletsOf(molecule, withCentres || common === undefined, context);
  const share = ({ projections }: Multiplet, sites: readonly number[]): number =>
    sites.reduce((sum, site) => sum + g[site] * projections[site], 0);
  const groups =
    common === undefined
      ? multiplets.map((one) => [one])
      : multipletCounts(molecule.spins).map(({ spin }) => multiplets.filter((one) => one.spin === spin));
  return groups.map((group) => ({
    spin: group[0].spin,
    g: common ?? share(group[0], [...g.keys()]),
    energies: Float64Array.from(group, ({ energy }) => energy),
    shares: withCentres
      ? molecule.centres.map(({ sites }) => Float64Array.from(group, (one) => share(one, sites)))
      : [],
  }));
}

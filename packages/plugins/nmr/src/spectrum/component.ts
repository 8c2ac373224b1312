/** The spectrum of one component: exact where it is small enough, and otherwise from clusters that grow until it settles. */
import type { TaskContext } from '@spindrift/core';
import { binWidthOf, broaden, type Widths } from '@spindrift/numerics';
import { connectedParts, reducedStatesOf, type Molecule } from '../system/molecule.js';
import { expansionsOf, groupsOf, mixingBetween, sizeOf, wholeClusters, type Expansion } from './clusters.js';
import { clusterLines, joined, labelled, type Cluster, type Lines } from './lines.js';

/** Of the peak. */
export const CLUSTER_TOLERANCE = 0.01;
export const FIRST_SIZE = 6;
const STATES_PER_UNIT = 4096;

export interface Network {
  readonly molecule: Molecule;
  readonly whole: Cluster;
  /** Its strongly coupled groups, if it is too large to be exact. */
  readonly groups?: readonly (readonly number[])[];
}

export interface Component {
  readonly networks: readonly Network[];
  readonly widths: Widths;
}

/** What a fit freezes. */
export interface Choices {
  /** For each network that is too large to be exact. */
  readonly expansions: readonly (readonly Expansion[])[];
  readonly step: number;
  /** Over the peak. */
  readonly error: number;
}

export function networksOf(whole: Molecule, channel: number, maxCluster: number): Network[] {
  return connectedParts({ ...whole, exchanges: [], anisotropies: [] }).flatMap((molecule) =>
    wholeClusters(molecule, channel).map((cluster) => ({
      molecule,
      whole: cluster,
      groups:
        sizeOf(molecule, cluster.exact) > maxCluster + 1e-9
          ? groupsOf(molecule, cluster, Math.min(maxCluster, 8) / 2)
          : undefined,
    })),
  );
}

/** The largest core that leaves room for one more group. */
const largestCore = ({ molecule, groups = [] }: Network, maxCluster: number): number =>
  maxCluster - Math.max(...groups.map((group) => sizeOf(molecule, group)));

/** With cores of about `size` spins. */
export function expansionsAt(network: Network, size: number, maxCluster: number): Expansion[] {
  const { molecule, whole, groups } = network;
  return groups
    ? expansionsOf(molecule, whole, groups, Math.min(size, largestCore(network, maxCluster)))
    : [{ core: whole, wider: [] }];
}

interface Term {
  readonly molecule: Molecule;
  readonly cluster: Cluster;
}

/** The lines of each term. */
async function linesOf(terms: readonly Term[], context: Pick<TaskContext, 'map'>): Promise<Lines[]> {
  const units = terms.map(({ molecule, cluster }) => {
    const [all, detected] = [labelled(molecule, cluster), cluster.detected.map((site) => cluster.exact.indexOf(site))];
    const length = Math.ceil(STATES_PER_UNIT / reducedStatesOf(all[0].nuclei) ** 1.5);
    return Array.from({ length: Math.ceil(all.length / length) }, (_, i) => ({
      molecules: all.slice(i * length, (i + 1) * length),
      detected,
    }));
  });
  const lines = await context.map(clusterLines, units.flat());
  return units.map(({ length }) => joined(lines.splice(0, length)));
}

const peakOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** `lines` are those of the cores: the corrections from wider clusters come in pairs that nearly cancel. */
export async function componentSpectrum(
  { networks, widths }: Component,
  axis: Float64Array,
  maxCluster: number,
  frozen: Choices | undefined,
  context: Pick<TaskContext, 'map'>,
): Promise<{ lines: Lines; spectrum: Float64Array; choices: Choices }> {
  const large = networks.filter(({ groups }) => groups);
  // Coarser bins err by under 1e-3 of a line, which clusters can afford.
  const step = frozen?.step ?? binWidthOf(widths) * (large.length > 0 ? 2 : 1);
  const exact = await linesOf(
    networks.flatMap(({ molecule, whole, groups }) => (groups ? [] : { molecule, cluster: whole })),
    context,
  );
  const attempt = async (expansions: Choices['expansions']) => {
    const all = large.flatMap(({ molecule }, n) => expansions[n].map((expansion) => ({ molecule, ...expansion })));
    const [cores, wider] = await Promise.all([
      linesOf(
        all.map(({ molecule, core }) => ({ molecule, cluster: core })),
        context,
      ),
      linesOf(
        all.flatMap(({ molecule, wider }) => wider.map((cluster) => ({ molecule, cluster }))),
        context,
      ),
    ]);
    const undone = cores.map(({ frequency, intensity }, i) => ({
      frequency,
      intensity: intensity.map((value) => -all[i].wider.length * value),
    }));
    const lines = joined([...exact, ...cores]);
    const correction = broaden(joined([...wider, ...undone]), axis, widths, step);
    return { lines, correction, spectrum: broaden(lines, axis, widths, step).map((value, i) => value + correction[i]) };
  };
  // A fit that moves a coupling through zero changes the networks, and then the frozen clusters are of no use.
  const fits = (own: readonly Expansion[], n: number): boolean =>
    own
      .flatMap(({ core }) => core.detected)
      .sort((a, b) => a - b)
      .join() === large[n].whole.detected.join();
  if (frozen?.expansions.length === large.length && frozen.expansions.every(fits))
    return { ...(await attempt(frozen.expansions)), choices: frozen };

  // What the corrections miss is the interplay of two added groups, which grows with their mixing.
  const missed = Math.min(
    1,
    0.3 + 3 * Math.max(0, ...large.map(({ molecule, groups = [] }) => mixingBetween(molecule, groups))),
  );
  for (let size = FIRST_SIZE; ; size += 2) {
    const expansions = large.map((network) => expansionsAt(network, size, maxCluster));
    const { lines, spectrum, correction } = await attempt(expansions);
    const error = (missed * peakOf(correction)) / (peakOf(spectrum) || 1);
    if (error < CLUSTER_TOLERANCE || large.every((network) => size >= largestCore(network, maxCluster)))
      return { lines, spectrum, choices: { expansions, step, error } };
  }
}

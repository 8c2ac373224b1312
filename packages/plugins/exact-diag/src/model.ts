/** From the keys of `system` to a cluster and its symmetry. */
import { canNumber, clusterOf, type Cluster } from '@spindrift/clusters';
import {
  below,
  bondCount,
  formatBytes,
  Hamiltonian,
  JobError,
  listCouplings,
  placeTerm,
  readMatrix,
} from '@spindrift/core';
import type { Coupling, JobPath, Layout, PrepareContext, UnitSystem } from '@spindrift/core';
import { layoutOrFile, type HamiltonianFile } from '@spindrift/formats';
import { WAVENUMBER } from '@spindrift/magnetic-response';
import { range, total } from '@spindrift/numerics';
import type { SystemInput } from './schema.js';
import { symmetryOf, type Symmetry } from './symmetry/choice.js';

export interface Model {
  readonly layout: Layout;
  readonly file?: HamiltonianFile;
  /** Without the Zeeman term. */
  readonly hamiltonian: Hamiltonian;
  readonly cluster: Cluster;
  readonly symmetry: Symmetry;
}

const MOST_SITES = 1000;
const MOST_COUPLINGS = 20_000;

/** The unit of the results, and its size. */
export function energyUnit(units: UnitSystem): { unit: string; size: number } {
  return units === 'natural' ? { unit: '1', size: 1 } : { unit: 'cm-1', size: WAVENUMBER };
}

function spinsOf({ count, siteAt }: Layout, onlyCounts: boolean): number[] {
  const spins = range(Math.min(count, MOST_SITES + 1)).map((site) => siteAt(site).spin);
  const states = spins.reduce((all, spin) => all * (2 * spin + 1), 1);
  if (count > MOST_SITES || states === Infinity || total(spins) > 2 * MOST_SITES)
    throw new JobError(
      [],
      `these ${count} spins have too many states to count, let alone to hold in memory; use fewer`,
    );
  if (onlyCounts || canNumber(spins)) return spins;
  throw new JobError(
    [],
    `these ${count} spins have ${states.toPrecision(2)} states, or ${formatBytes(8 * states)} of memory for a vector, and at most 2^52 can be numbered; use fewer spins`,
  );
}

async function couplingsOf({ terms = [] }: SystemInput, layout: Layout, context: PrepareContext): Promise<Coupling[]> {
  const warnings = new Set<string>();
  const around = {
    warn: (message: string) => void warnings.add(message),
    readMatrix: (file: string) => readMatrix(file, context),
  };
  const { lattice } = layout;
  let couplings: Coupling[] = [];
  for (const [index, term] of terms.entries()) {
    const path = ['system', 'terms', index];
    const placed = await below(path, () => placeTerm(term, layout, around));
    const repeats = total(placed.repeated.map(({ bonds }) => (lattice ? bondCount(lattice, bonds) : 0)));
    if (couplings.length + placed.couplings.length + repeats > MOST_COUPLINGS)
      throw new JobError(path, `a cluster may have at most ${MOST_COUPLINGS} couplings; use fewer spins or terms`);
    couplings = couplings.concat(listCouplings(placed, lattice));
  }
  warnings.forEach((message) => context.warn(message));
  return couplings;
}

export interface ModelSettings {
  /** No basis will be built. */
  readonly onlyCounts?: boolean;
  /** Where the job gives a key of the system, if that is a component. */
  readonly pathOf?: (key: string) => JobPath;
}

export async function modelOf(
  system: SystemInput,
  units: UnitSystem,
  context: PrepareContext,
  { onlyCounts = false, pathOf }: ModelSettings = {},
): Promise<Model> {
  try {
    const { layout, file } = await layoutOrFile(system, units, context);
    const spins = below(['system', file ? 'file' : layout.lattice ? 'lattice' : 'spins'], () =>
      spinsOf(layout, onlyCounts),
    );
    const hamiltonian = new Hamiltonian(spins, [
      ...(file?.couplings ?? []),
      ...(await couplingsOf(system, layout, context)),
    ]);
    const cluster = clusterOf(hamiltonian);
    const symmetry = symmetryOf(cluster, { system, lattice: layout.lattice, file });
    return { layout, file, hamiltonian, cluster, symmetry };
  } catch (error) {
    if (!pathOf || !(error instanceof JobError) || error.path.length < 2) throw error;
    throw new JobError([...pathOf(String(error.path[1])), ...error.path.slice(2)], error.reason);
  }
}

export function checkSites(sites: readonly number[], { layout: { count } }: Model, path: JobPath): void {
  const unknown = sites.find((site) => site >= count);
  if (unknown !== undefined) throw new JobError(path, `there is no site ${unknown}; they run from 0 to ${count - 1}`);
}

import type { Coupling } from '../hamiltonian/coupling.js';
import { Hamiltonian } from '../hamiltonian/hamiltonian.js';
import { JobError, quoted, suggest, type JobPath } from '../job/error.js';
import { below } from '../job/shapes.js';
import type { ParsedTerm, SiteLookup, SpinReference } from '../terms/term.js';
import type { UnitSystem } from '../units/quantity.js';
import { siteOf, type ParsedSpin, type Site } from './spin.js';

const MOST_SITES = 10_000;
const MOST_COUPLINGS = 200_000;

export interface SpinSystem {
  readonly sites: readonly Site[];
  readonly hamiltonian: Hamiltonian;
  /** The sites that a name or a place in the list of spins stands for. Refusals are given at `path`. */
  sitesOf(this: void, reference: SpinReference, path: JobPath): number[];
}

/** Resolves the spins and terms of a job. `pathOf` says where the job gives `spins` and `terms`. */
export function spinSystem(
  { spins, terms = [] }: { spins?: readonly ParsedSpin[]; terms?: readonly ParsedTerm[] },
  pathOf: (key: string) => JobPath = (key) => ['system', key],
  units: UnitSystem = 'laboratory',
): SpinSystem {
  if (!spins) throw new JobError(pathOf('spins'), 'is missing; give a list such as [{type: electron, g: 2.005}]');
  const { sites, sitesOf } = listedSites(spins, pathOf('spins'), units);
  const lookup = siteLookup(sites, sitesOf, units);
  const couplings: Coupling[] = sites.map(({ zeeman }, site) => ({
    kind: 'zeeman',
    form: 'zeeman',
    sites: [site],
    tensor: zeeman,
  }));
  terms.forEach(({ definition, keys }, index) => {
    const made = below([...pathOf('terms'), index], () => definition.couplings(keys, lookup));
    if (couplings.length + made.length > MOST_COUPLINGS) throw tooMany([...pathOf('terms'), index]);
    for (const coupling of made) couplings.push({ ...coupling, kind: definition.kind });
  });
  return {
    hamiltonian: new Hamiltonian(
      sites.map(({ spin }) => spin),
      couplings,
    ),
    sites,
    sitesOf,
  };
}

/** The sites of the list at `path`, with every `count` written out. */
export function listedSites(
  spins: readonly ParsedSpin[],
  path: JobPath,
  units: UnitSystem,
): Pick<SpinSystem, 'sites' | 'sitesOf'> {
  const sites: Site[] = [];
  const names = spins.map(({ name }, index) => name ?? String(index));
  const places = new Map<string, number>();
  const copies = spins.map((entry, index) =>
    below([...path, index], () => {
      if (places.has(names[index]))
        throw new JobError(['name'], `another spin is already called ${quoted(names[index])}`);
      places.set(names[index], index);
      if (sites.length + entry.count > MOST_SITES)
        throw new JobError(['count'], `a system may list at most ${MOST_SITES} spins`);
      const site = siteOf(entry, index, units);
      return Array.from({ length: entry.count }, () => sites.push(site) - 1);
    }),
  );

  const sitesOf = (reference: SpinReference, at: JobPath): number[] => {
    const index = typeof reference === 'number' ? reference : (places.get(reference) ?? -1);
    if (index >= 0 && index < spins.length) return copies[index];
    if (typeof reference === 'number')
      throw new JobError(at, `there is no spin ${reference}; places in the list run from 0 to ${spins.length - 1}`);
    throw new JobError(at, `there is no spin ${quoted(reference)}; ${suggest(reference, names.slice(0, 20))}`);
  };
  return { sites, sitesOf };
}

export function siteLookup(sites: readonly Site[], sitesOf: SpinSystem['sitesOf'], units: UnitSystem): SiteLookup {
  return {
    units,
    sites,
    select: (site) => (site === undefined ? sites.map((_, index) => index) : sitesOf(site, ['site'])),
    pairs: (between) => {
      const [first, second] = between.map((reference, i) => sitesOf(reference, ['between', i]));
      if (first[0] === second[0]) throw new JobError(['between'], 'needs two different spins');
      if (first.length * second.length > MOST_COUPLINGS) throw tooMany([]);
      return first.flatMap((a) => second.map((b) => [a, b] as const));
    },
  };
}

function tooMany(path: JobPath): JobError {
  return new JobError(path, `a system may have at most ${MOST_COUPLINGS} couplings; use fewer spins or terms`);
}

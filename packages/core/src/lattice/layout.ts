import { vectorOf, type Vector } from '../geometry.js';
import { JobError, quoted, type JobPath } from '../job/error.js';
import { below } from '../job/shapes.js';
import { siteOf, type ParsedSpin, type Site } from '../spins/spin.js';
import { listedSites } from '../spins/system.js';
import type { SiteLookup, SpinReference } from '../terms/term.js';
import type { UnitSystem } from '../units/quantity.js';
import { latticeOf, siteCount, type Lattice, type ParsedLattice } from './lattice.js';

/** Where the spins are: on a lattice, or in a list. */
export interface Layout {
  readonly lattice?: Lattice;
  readonly units: UnitSystem;
  readonly count: number;
  /** A site of a lattice is an electron, at the origin of its own frame. */
  siteAt(this: void, index: number): Site;
  /** The sites that a name or a number stands for. Refusals are given at `path`. */
  sitesOf(this: void, reference: SpinReference, path: JobPath): number[];
}

/** From the keys `spins` and `lattice` of `system`, of which a job gives one. It takes no memory by site. */
export function layoutOf(
  system: { spins?: readonly ParsedSpin[]; lattice?: ParsedLattice },
  units: UnitSystem,
): Layout {
  const { spins, lattice: keys } = system;
  if (spins && keys) throw new JobError(['system', 'lattice'], 'stands in place of "spins"; give one of them');
  if (spins) {
    const { sites, sitesOf } = listedSites(spins, ['system', 'spins'], units);
    return { units, count: sites.length, siteAt: (index) => sites[index], sitesOf };
  }
  if (!keys) throw new JobError(['system', 'lattice'], 'is missing; give {shape: chain, size: [8]}, say, or "spins"');
  const lattice = below(['system', 'lattice'], () => latticeOf(keys));
  const count = siteCount(lattice);
  const site = siteOf({ type: 'electron', spin: lattice.spin, position: [0, 0, 0], count: 1 }, 0, units);
  const sitesOf = (reference: SpinReference, path: JobPath): number[] => {
    if (typeof reference === 'number' && reference < count) return [reference];
    throw new JobError(path, `there is no site ${quoted(reference)}; those of the lattice run from 0 to ${count - 1}`);
  };
  return { lattice, units, count, siteAt: () => site, sitesOf };
}

/** What a term sees of one pair: the sites 0 and 1. On a lattice, the second is `apart` from the first. */
export function pairLookup({ units, lattice, siteAt }: Layout, i: number, j: number, apart?: Vector): SiteLookup {
  const second = apart ? { ...siteAt(j), position: vectorOf((x) => apart[x] * (lattice?.constant ?? 1)) } : siteAt(j);
  return { units, sites: [siteAt(i), second], select: () => [0, 1], pairs: () => [[0, 1]] };
}

/** Which group a job works with. */
import {
  closure,
  describeTerm,
  findGroup,
  irrepsOf,
  LARGEST_GROUP,
  tableOf,
  termThatBreaks,
} from '@spindrift/clusters';
import type { Cluster, Group, Permutation } from '@spindrift/clusters';
import { JobError, type JobPath, type Lattice } from '@spindrift/core';
import type { HamiltonianFile } from '@spindrift/formats';
import { range } from '@spindrift/numerics';
import type { SystemInput } from '../schema.js';
import type { NamedGroup } from './named.js';
import { pointGroupOf } from './polyhedra.js';
import { periodsOf, translationsOf } from './translations.js';

export interface Symmetry extends NamedGroup {
  /** That of the polyhedron, the lattice or the file, which the terms may break. */
  readonly usual?: NamedGroup;
}

interface Source {
  readonly system: SystemInput;
  readonly lattice?: Lattice;
  readonly file?: HamiltonianFile;
}

export function numberedGroup(name: string, group: Group): NamedGroup {
  const irreps = irrepsOf(group).map((irrep, index) => ({ ...irrep, name: `Γ${index}` }));
  return { name, generators: tableOf(group).generators.map((g) => group[g]), irreps };
}

export function checkKept(cluster: Cluster, name: string, permutations: readonly Permutation[], path: JobPath): void {
  const term = termThatBreaks(cluster, permutations);
  if (term) throw new JobError(path, `H does not have the ${name}: ${describeTerm(term)} breaks it`);
}

function generatedGroup(cluster: Cluster, generators: readonly Permutation[]): NamedGroup {
  const { spins } = cluster;
  const path = ['system', 'symmetry', 'generators'];
  generators.forEach((generator, index) => {
    if (generator.length !== spins.length || spins.some((_, site) => !generator.includes(site)))
      throw new JobError(
        [...path, index],
        `is not a permutation; it must name each site from 0 to ${spins.length - 1} once`,
      );
    const moved = spins.findIndex((spin, site) => spins[generator[site]] !== spin);
    if (moved >= 0)
      throw new JobError(
        [...path, index],
        `is no symmetry: it moves site ${moved} to ${generator[moved]}, which has another spin`,
      );
    checkKept(cluster, `symmetry [${generator.join(', ')}]`, [generator], [...path, index]);
  });
  const group = closure(generators, spins.length);
  if (!group) throw new JobError(path, `these generate more than ${LARGEST_GROUP} permutations; leave some out`);
  return numberedGroup('symmetry of the generators', group);
}

function usualGroup({ system, lattice, file }: Source): NamedGroup | undefined {
  const ofFile = file?.symmetries && closure(file.symmetries, file.sites);
  if (ofFile) return numberedGroup("file's symmetry", ofFile);
  if (!lattice) return undefined;
  const { shape, size } = system.lattice ?? {};
  if (shape && size === undefined) return pointGroupOf(shape, lattice.basis);
  return periodsOf(lattice).some((period) => period > 1) ? translationsOf(lattice) : undefined;
}

export function symmetryOf(cluster: Cluster, source: Source): Symmetry {
  const wanted = source.system.symmetry;
  if (wanted === 'none') return numberedGroup('symmetry', [range(cluster.spins.length)]);
  const usual = usualGroup(source);
  if (typeof wanted === 'object') return { ...generatedGroup(cluster, wanted.generators), usual };
  if (usual && wanted !== 'auto' && !termThatBreaks(cluster, usual.generators)) return { ...usual, usual };
  return { ...numberedGroup('symmetry', findGroup([cluster])), usual };
}

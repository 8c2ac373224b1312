/** A molecule among the blocks of the kit `clusters`: of total spin or m, and of the permutations that keep it. */
import {
  clusterOf,
  findGroup,
  irrepsOf,
  partitionOf,
  trivialIrrep,
  type Block,
  type Cluster,
  type Group,
  type Irrep,
  type Term,
} from '@spindrift/clusters';
import { Hamiltonian, type Coupling } from '@spindrift/core';
import { momentCouplings, stateCount, type Molecule } from '../system/molecule.js';
import { localOperators } from '../system/operators.js';

const MOST_PER_ELEMENT = 2e7;

export function termsOf(spins: readonly number[], couplings: readonly Coupling[]): Term[] {
  return localOperators(spins, couplings).map((local) => ({ ...local, kinds: [] }));
}

/** With all of the couplings in its terms, which is what a block's operator is made of. */
export function wholeCluster(spins: readonly number[], couplings: readonly Coupling[]): Cluster {
  const cluster = clusterOf(new Hamiltonian(spins, couplings));
  const size =
    cluster.size + Math.abs(cluster.constant) + Math.abs(cluster.field) * spins.reduce((sum, spin) => sum + spin);
  return { ...cluster, terms: termsOf(spins, couplings), constant: 0, field: 0, size };
}

/** Of the permutations that keep both H and the moment along z. */
export function irrepsOfMolecule(molecule: Molecule): Irrep[] {
  const { spins, couplings } = molecule;
  const group = findGroup(
    [couplings, momentCouplings(molecule, [0, 0, 1])].map((own) => clusterOf(new Hamiltonian(spins, own))),
  );
  return affordableIrreps(molecule, group);
}

/** The irreps of a group with hundreds of elements take seconds, which only a space that can be solved repays. */
export function affordableIrreps(molecule: Molecule, group: Group): Irrep[] {
  return group.length > 1 && stateCount(molecule) / group.length < MOST_PER_ELEMENT
    ? irrepsOf(group)
    : [trivialIrrep(molecule.spins.length)];
}

export interface CountedBlock {
  readonly block: Block;
  /** So many blocks have its levels. */
  readonly copies: number;
}

export function blocksOf(cluster: Cluster, irreps: readonly Irrep[], finest: 'spin' | 'm'): CountedBlock[] {
  const counted = new Map<string, CountedBlock>();
  for (const block of partitionOf(cluster, irreps, finest).blocks) {
    const key = `${block.m} ${block.solvedAs}`;
    const earlier = counted.get(key);
    counted.set(key, { block: earlier?.block ?? block, copies: (earlier?.copies ?? 0) + block.irrep.dimension });
  }
  return [...counted.values()];
}

/** The moment along z of some sites, averaged over the group, which leaves its thermal mean as it is. */
export function averagedMoment(molecule: Molecule, sites: readonly number[], { group }: Irrep): Term[] {
  return sites.flatMap((site) => {
    const alike = [...new Set(group.map((element) => element[site]))];
    return termsOf(molecule.spins, momentCouplings(molecule, [0, 0, 1 / alike.length], alike));
  });
}

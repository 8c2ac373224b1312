/** Cuts a space into the blocks that H does not mix. */
import type { KernelContext } from '@spindrift/core';
import { range, total, type Workspace } from '@spindrift/numerics';
import { SymmetricBasis } from './basis.js';
import { termThatBreaksFlip, type Cluster } from './cluster.js';
import { dimensionCounter, type QuantumNumbers } from './dimensions.js';
import { BlockOperator, type Bench } from './operator.js';
import { areConjugate, isRealIrrep, type Irrep } from './symmetry/irreps.js';

/** Plain data: one component of an irrep. With `spin` it is worked on at m = S. */
export interface Block extends QuantumNumbers {
  readonly irrep: Irrep;
  readonly dimension: number;
  /** H is a real matrix in it. */
  readonly isReal: boolean;
}

export interface Partition {
  /** Those that must be solved, the largest first. */
  readonly distinct: readonly Block[];
  /** All that have states, by spin or m and then irrep, each with the distinct one that has the levels of its terms. */
  readonly blocks: readonly (Block & { readonly irrepIndex: number; readonly solvedAs: number })[];
}

/** From −Σs, or from 0 or 1/2, up to Σs. */
export function projectionsOf(spins: readonly number[], signs: 'both' | 'positive'): number[] {
  const highest = total(spins);
  return range(2 * highest + 1)
    .map((k) => k - highest)
    .filter((m) => signs === 'both' || m >= 0);
}

/**
 * The blocks within `fixed`, for each of the irreps, and for each total spin or m that is left open and conserved.
 * `finest` is the last of those to split by. k and −k are solved once if H is real, and m and −m if the flip keeps it.
 */
export function partitionOf(
  cluster: Cluster,
  irreps: readonly Irrep[],
  finest: 'spin' | 'm',
  fixed: QuantumNumbers = {},
): Partition {
  const { spins, conserves } = cluster;
  const count = dimensionCounter(spins);
  const isOpen =
    fixed.spin === undefined && fixed.m === undefined && fixed.flip === undefined && conserves !== 'nothing';
  const bySpin = finest === 'spin' && conserves === 'spin';
  const numbers: QuantumNumbers[] = !isOpen
    ? [fixed]
    : projectionsOf(spins, bySpin ? 'positive' : 'both').map((value) => (bySpin ? { spin: value } : { m: value }));
  const keepsFlip = !termThatBreaksFlip(cluster);
  const partners = irreps.map((irrep, own) => {
    const other = cluster.isReal ? irreps.findIndex((candidate) => areConjugate(irrep, candidate)) : -1;
    return other < 0 ? own : Math.min(own, other);
  });
  const areReal = irreps.map((irrep) => cluster.isReal && isRealIrrep(irrep));

  const firsts = new Map<string, Block>();
  const listed = numbers.flatMap((own) =>
    irreps.flatMap((irrep, irrepIndex) => {
      const block = { ...own, irrep, dimension: count(irrep, own), isReal: areReal[irrepIndex] };
      const key = `${own.spin} ${keepsFlip ? Math.abs(own.m ?? 0) : own.m} ${partners[irrepIndex]}`;
      if (block.dimension === 0) return [];
      if (!firsts.has(key)) firsts.set(key, block);
      return [{ block, irrepIndex, first: firsts.get(key) }];
    }),
  );
  const distinct = [...firsts.values()].sort((a, b) => b.dimension - a.dimension);
  const places = new Map<Block | undefined, number>(distinct.map((block, index) => [block, index]));
  return {
    distinct,
    blocks: listed.map(({ block, irrepIndex, first }) => ({ ...block, irrepIndex, solvedAs: places.get(first) ?? 0 })),
  };
}

/** A block's terms as an operator in its symmetric basis. The constant and the uniform field are left out. */
export function openBlock(
  { spins, terms }: Cluster,
  { irrep, spin, m, flip, isReal }: Block,
  { team }: Pick<KernelContext, 'team'>,
  workspace: Workspace,
): { basis: SymmetricBasis; hamiltonian: BlockOperator; bench: Bench } {
  const basis = new SymmetricBasis(spins, irrep, spin === undefined ? { m, flip } : { m: spin }, workspace);
  const bench = { workspace, team, isReal };
  return { basis, bench, hamiltonian: new BlockOperator(terms, bench, basis) };
}

/** The unit of work that finds the lowest states of a block, and measures its lowest level. */
import {
  correlations,
  denseCost,
  dimensionCounter,
  ladderOperator,
  lowestStates,
  searchPlan,
  SymmetricBasis,
} from '@spindrift/clusters';
import type { Block, BlockStates, Cluster, StateSearch } from '@spindrift/clusters';
import { defineKernel } from '@spindrift/core';
import { complex, degeneracyWidth, norm, scale, vectorLength, withWorkspace } from '@spindrift/numerics';
import { entropyOf } from './entanglement.js';
import { repeated, type BlockCost } from './estimate.js';

export interface StatesUnit {
  readonly cluster: Cluster;
  readonly block: Block;
  readonly search: StateSearch;
  readonly pairs?: readonly (readonly number[])[];
  readonly subsystem?: readonly number[];
  readonly keepsVectors?: boolean;
}

export interface FoundStates {
  /** Of the terms alone. */
  readonly energies: number[];
  readonly residuals: number[];
  /** How many of them make the lowest level. The others below are of those states. */
  readonly degeneracy: number;
  readonly correlations: number[][];
  readonly entropy?: number;
  readonly vectors: Float64Array[];
}

/** The most states of one degenerate level that Lanczos looks for in a block. */
export const MOST_DEGENERATE = 256;
const LARGEST_DENSE = 150;

export function searchFor(
  cluster: Cluster,
  block: Block,
  wanted: Omit<StateSearch, 'method'>,
  method: string,
): StateSearch {
  const states =
    block.spin === undefined ? block.dimension : dimensionCounter(cluster.spins)(block.irrep, { m: block.spin });
  const isDense = method === 'auto' ? states <= LARGEST_DENSE || 10 * wanted.count >= states : method === 'dense';
  return { ...wanted, method: isDense ? 'dense' : 'lanczos' };
}

export function withWholeLevel(unit: StatesUnit): StatesUnit {
  const { block, search } = unit;
  const fitting = Math.max(4, Math.min(MOST_DEGENERATE, Math.floor(2e7 / block.dimension)));
  return { ...unit, search: { ...search, wholeLevel: search.method === 'dense' ? block.dimension : fitting } };
}

/** The lowest level has more states than the search could hold. */
export function isCut({ block, search }: StatesUnit, { degeneracy }: FoundStates): boolean {
  return degeneracy >= (search.wholeLevel ?? Infinity) && degeneracy < block.dimension;
}

export function statesCost({ cluster, block, search }: StatesUnit): BlockCost {
  if (search.method === 'dense') return { ...denseCost(cluster, block, true), block };
  return repeated(block, searchPlan(cluster, block, search).cost, 100 * search.count);
}

/** A multiplet is found at m = S, and S⁻ takes it to the member that is asked for. */
function member(
  { basis, bench, states: [{ vector }] }: BlockStates,
  { spin = 0, m = spin }: Block,
): [SymmetricBasis, Float64Array] {
  while ((basis.numbers.m ?? m) > m) {
    const below = new SymmetricBasis(basis.spins, basis.irrep, { m: (basis.numbers.m ?? 0) - 1 }, bench.workspace);
    const lowering = ladderOperator(bench, below, basis);
    const lowered = bench.workspace.float64(vectorLength(lowering));
    lowering.apply(vector, lowered);
    scale(lowered, complex(1 / norm(lowered)), lowered);
    [basis, vector] = [below, lowered];
  }
  return [basis, vector];
}

export const findStates = defineKernel({
  cpu: ({ cluster, block, search, pairs = [], subsystem, keepsVectors }: StatesUnit, context): FoundStates =>
    withWorkspace((workspace) => {
      const found = lowestStates(cluster, block, search, context, workspace);
      const { basis, bench, states } = found;
      const top = states[0].energy + degeneracyWidth(search.tolerance) * cluster.size;
      const level = states.filter(({ energy }) => energy <= top).map(({ vector }) => vector);
      const [ownBasis, own] = subsystem ? member(found, block) : [basis, level[0]];
      return {
        energies: states.map(({ energy }) => energy),
        residuals: states.map(({ residual }) => residual),
        degeneracy: level.length,
        correlations: pairs.map((pair) => correlations(basis, bench, pair, level)),
        entropy: subsystem && entropyOf(ownBasis, block.isReal, own, subsystem, context.linearAlgebra),
        vectors: keepsVectors ? level.map((vector) => vector.slice()) : [],
      };
    }),
});

/** What the constant and the uniform field add to the levels of a block. */
export function shiftOf({ constant, field }: Cluster, { spin = 0, m = spin }: Block): number {
  return constant + field * m;
}

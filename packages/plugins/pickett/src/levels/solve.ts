import type { Workspace } from '@spindrift/numerics';
import { mapped } from '../arrays.js';
import { clustersOf, exactLevels, roughLevels, type Cluster } from './clusters.js';
import { ContractedBlock } from './contracted.js';
import { basisLevel, denseLevels } from './dense.js';
import { labelLevels } from './labels.js';
import type { Level } from './level.js';
import type { Rotors } from './rotor.js';
import type { Block, Space } from './space.js';

/** `dense` solves every block whole, and `none` takes the basis functions for the levels. */
export type Method = 'auto' | 'dense' | 'none';

/** Smaller blocks are quicker to solve whole. */
const LEAST_CONTRACTED = 48;

/** A block in clusters, of which only those that are wanted will be solved exactly. */
export interface Clustered {
  readonly contracted: ContractedBlock;
  readonly clusters: readonly Cluster[];
}

/** Nothing, if the block is small or complex, or the spin terms are too strong. It lives as long as the workspace. */
export function clustered(
  rotors: Rotors,
  space: Space,
  block: Block,
  method: Method,
  workspace: Workspace,
): Clustered | undefined {
  const { functions, segments } = block;
  if (method !== 'auto' || functions.length < LEAST_CONTRACTED || segments.length === 1) return undefined;
  if (!segments.every(({ sheet }) => space.bridges[sheet.index].every(({ coupling }) => coupling.matrix.isReal)))
    return undefined;
  const contracted = new ContractedBlock(rotors, space, block, workspace);
  const clusters = clustersOf(contracted);
  return clusters.some(({ states }) => 3 * states.length > contracted.size) ? undefined : { contracted, clusters };
}

/** Nothing, if a cluster does not converge. */
function clusterLevels(
  { linearAlgebra, model }: Rotors,
  space: Space,
  { contracted, clusters }: Clustered,
  labels: ReadonlySet<number>,
): Level[] | undefined {
  const parts = clusters.map((cluster, i) =>
    cluster.isWanted
      ? exactLevels(contracted, cluster, linearAlgebra)
      : roughLevels(contracted, cluster, i, linearAlgebra),
  );
  for (;;) {
    const levels: Level[] = [];
    for (const part of parts) {
      if (!part) return undefined;
      for (const level of part) levels.push(level);
    }
    labelLevels(space, model.molecule, contracted.block, levels);
    const rough = new Set<number>();
    for (const { cluster, label } of levels) if (cluster !== undefined && labels.has(label)) rough.add(cluster);
    if (rough.size === 0) return levels;
    for (const i of rough) parts[i] = exactLevels(contracted, clusters[i], linearAlgebra);
  }
}

/** All the levels of a block, labelled. In clusters, only those that are wanted or have one of the `labels` are exact. */
export function solveBlock(
  rotors: Rotors,
  space: Space,
  block: Block,
  method: Method,
  parts: Clustered | undefined,
  labels: ReadonlySet<number>,
): Level[] {
  if (method === 'none' || block.functions.length === 1)
    return mapped(block.functions, (index) => basisLevel(space, block, index));
  const found = parts && clusterLevels(rotors, space, parts, labels);
  if (found) return found;
  const levels = denseLevels(space, block, rotors.linearAlgebra);
  labelLevels(space, rotors.model.molecule, block, levels);
  return levels;
}

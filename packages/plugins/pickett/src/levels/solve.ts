import { withWorkspace } from '@spindrift/numerics';
import { clustersOf, exactLevels, roughLevels } from './clusters.js';
import { ContractedBlock } from './contracted.js';
import { basisLevel, denseLevels } from './dense.js';
import { labelLevels } from './labels.js';
import type { Level } from './level.js';
import type { Rotors } from './rotor.js';
import type { Block, Space } from './space.js';

/** `dense` solves every block whole, and `none` takes the basis functions for the levels. */
export type Method = 'auto' | 'dense' | 'none';

/** The levels that must be exact: those below an energy, and those with certain labels. */
export interface Demand {
  readonly below: number;
  readonly labels: ReadonlySet<number>;
  readonly method: Method;
}

/** Smaller blocks are quicker to solve whole. */
const LEAST_CONTRACTED = 48;

function isReal({ bridges }: Space, { segments }: Block): boolean {
  return segments.every(({ sheet }) => bridges[sheet.index].every(({ coupling }) => coupling.matrix.isReal));
}

/** Nothing, if the spin terms are too strong for it. */
function contractedLevels(rotors: Rotors, space: Space, block: Block, demand: Demand): Level[] | undefined {
  const { linearAlgebra, model } = rotors;
  return withWorkspace((workspace) => {
    const contracted = new ContractedBlock(rotors, space, block, workspace);
    const clusters = clustersOf(contracted);
    if (clusters.some(({ states }) => 3 * states.length > contracted.size)) return undefined;
    const parts = clusters.map((cluster, i) =>
      cluster.lowest <= demand.below
        ? exactLevels(contracted, cluster, linearAlgebra)
        : roughLevels(contracted, cluster, i, linearAlgebra),
    );
    while (parts.every((part) => part !== undefined)) {
      const levels = parts.flat();
      labelLevels(space, model.molecule, block, levels);
      const rough = new Set(
        levels.flatMap(({ cluster, label }) => (cluster !== undefined && demand.labels.has(label) ? [cluster] : [])),
      );
      if (rough.size === 0) return levels;
      for (const i of rough)
        (parts as (Level[] | undefined)[])[i] = exactLevels(contracted, clusters[i], linearAlgebra);
    }
    return undefined;
  });
}

/** All the levels of a block, labelled. Those that are not demanded may be rough. */
export function solveBlock(rotors: Rotors, space: Space, block: Block, demand: Demand): Level[] {
  if (demand.method === 'none' || block.functions.length === 1)
    return block.functions.map((index) => basisLevel(space, block, index));
  const isLarge = demand.method === 'auto' && block.functions.length >= LEAST_CONTRACTED && block.segments.length > 1;
  const found = isLarge && isReal(space, block) ? contractedLevels(rotors, space, block, demand) : undefined;
  if (found) return found;
  const levels = denseLevels(space, block, rotors.linearAlgebra);
  labelLevels(space, rotors.model.molecule, block, levels);
  return levels;
}

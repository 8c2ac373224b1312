/** How the levels of a block move, to first order: by ⟨k|V|k⟩. */
import type { KernelContext } from '@spindrift/core';
import { dot, vectorLength, withWorkspace } from '@spindrift/numerics';
import type { Block } from './blocks.js';
import type { Cluster } from './cluster.js';
import { canCouple, coupledMatrix } from './coupled.js';
import { lowestStates } from './levels.js';
import { BlockOperator } from './operator.js';

/** All levels, ascending, and their shifts under the terms of each change, which must keep the block's symmetries. */
export function levelShifts(
  cluster: Cluster,
  block: Block,
  changes: readonly Cluster[],
  context: Pick<KernelContext, 'linearAlgebra' | 'team' | 'progress'>,
): { energies: Float64Array; shifts: Float64Array[] } {
  const { linearAlgebra } = context;
  const count = block.dimension;
  if ([cluster, ...changes].every((own) => canCouple(own, block))) {
    const { values, vectors } = linearAlgebra.eigenHermitian(coupledMatrix(cluster, block));
    const shifts = changes.map((change) => {
      const { data } = linearAlgebra.multiply(coupledMatrix(change, block), vectors);
      const diagonal = new Float64Array(count);
      for (let at = 0; at < data.length; at++) diagonal[at % count] += data[at] * vectors.data[at];
      return diagonal;
    });
    return { energies: values, shifts };
  }
  return withWorkspace((workspace) => {
    const search = { count, method: 'dense', tolerance: 1e-10, seed: 1 } as const;
    const { basis, bench, hamiltonian, states } = lowestStates(cluster, block, search, context, workspace);
    const image = workspace.float64(vectorLength(hamiltonian));
    const shifts = changes.map(({ terms }) => {
      const operator = new BlockOperator(terms, bench, basis);
      return Float64Array.from(states, ({ vector }) => (operator.apply(vector, image), dot(vector, image).re));
    });
    return { energies: Float64Array.from(states, ({ energy }) => energy), shifts };
  });
}

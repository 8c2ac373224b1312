import { blockLevels, BlockOperator, denseCost, openBlock, sampleTraces, samplingPlan } from '@spindrift/clusters';
import type { Block, Cluster, Term, Traces, TraceSampling } from '@spindrift/clusters';
import { defineKernel, type KernelContext } from '@spindrift/core';
import { BOLTZMANN, responseTerms } from '@spindrift/magnetic-response';
import { withWorkspace } from '@spindrift/numerics';
import { repeated, type BlockCost } from '../estimate.js';
import { sumsOf, type BlockSums, type Levels } from './sums.js';

export interface ThermalUnit {
  readonly cluster: Cluster;
  readonly block: Block;
  /** kT */
  readonly temperatures: Float64Array;
  /** The terms of the moment, if it does not commute with H. */
  readonly moment?: readonly Term[];
  /** Without it the block is diagonalised. */
  readonly sampling?: TraceSampling;
}

export function thermalCost({ cluster, block, moment, sampling }: ThermalUnit): BlockCost {
  if (!sampling) return { ...denseCost(cluster, block, Boolean(moment)), block };
  return repeated(block, samplingPlan(cluster, block, sampling.exact).cost, sampling.samples * sampling.steps);
}

function levelsWithMoments(
  { cluster, block, temperatures }: ThermalUnit,
  terms: readonly Term[],
  context: KernelContext,
): Levels {
  const { linearAlgebra } = context;
  const [matrix, moment] = withWorkspace((workspace) => {
    const { basis, bench, hamiltonian } = openBlock(cluster, block, context, workspace);
    return [hamiltonian, new BlockOperator(terms, bench, basis)].map((operator) => operator.dense());
  });
  const { values, vectors } = linearAlgebra.eigenHermitian(matrix);
  const turned = linearAlgebra.multiply(vectors, linearAlgebra.multiply(moment, vectors), { a: 'adjoint' });
  const coldest = temperatures.reduce((least, kT) => Math.min(least, kT)) / BOLTZMANN;
  const [moments, , curie, vanVleck] = responseTerms(values, turned, turned, coldest);
  return { energies: values, moments, curie, vanVleck };
}

/** The sums of one block: one set for each sample, or one in all. */
export const thermalSums = defineKernel({
  cpu(unit: ThermalUnit, context): BlockSums[] {
    const { cluster, block, temperatures, moment, sampling } = unit;
    if (sampling) {
      const { exact, samples } = sampleTraces(cluster, block, { ...sampling, operators: moment && [moment] }, context);
      return samples.map((sample) => {
        const joined = (of: (traces: Traces) => Float64Array): Float64Array =>
          Float64Array.from([...exact, sample].flatMap((traces) => [...of(traces)]));
        const [energies, weights] = [joined(({ energies }) => energies), joined(({ columns }) => columns[0])];
        return sumsOf({ energies, weights, moments: moment && joined(({ columns }) => columns[1]) }, temperatures);
      });
    }
    const levels = moment
      ? levelsWithMoments(unit, moment, context)
      : { energies: blockLevels(cluster, block, context) };
    return [sumsOf(levels, temperatures)];
  },
});

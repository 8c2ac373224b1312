/** Finite-temperature Lanczos (Jaklič and Prelovšek 1994): Tr f(H) ≈ (dim/R) Σ_r Σ_j f(ε_j) |⟨r|j⟩|². */
import type { KernelContext } from '@spindrift/core';
import { complex, dot, fillRandom, lanczosSteps, lowestEigenpairs, norm, orthogonalise } from '@spindrift/numerics';
import { ritzPairs, scale, vectorLength, withWorkspace, type RandomStream } from '@spindrift/numerics';
import { openBlock, type Block } from './blocks.js';
import type { Cluster } from './cluster.js';
import { range, total } from './lists.js';
import { krylovPlan } from './memory.js';
import { BlockOperator } from './operator.js';
import type { Term } from './terms.js';

export interface TraceSampling {
  readonly random: RandomStream;
  readonly firstSample: number;
  readonly samples: number;
  readonly steps: number;
  /** So many of the lowest states are found by themselves, and the random vectors are kept away from them. */
  readonly exact: number;
  /** The terms of an operator A that the block's symmetries keep. */
  readonly observable?: readonly Term[];
}

/** Tr f(H) ≈ Σ weights·f(energies), and Tr f(H)·A ≈ Σ observed·f(energies). H is the block's terms alone. */
export interface Quadrature {
  readonly energies: Float64Array;
  readonly weights: Float64Array;
  readonly observed: Float64Array;
}

export function samplingPlan(cluster: Cluster, block: Block, exact: number) {
  return krylovPlan(cluster, block, 2 * exact + 7, exact > 0 ? 8 : 0, exact > 0 ? 40 : 0);
}

/** One quadrature for each sample, each of the whole block, which has no `spin`. */
export function sampleTraces(
  cluster: Cluster,
  block: Block,
  { random, firstSample, samples, steps, exact, observable }: TraceSampling,
  context: Pick<KernelContext, 'team' | 'progress'>,
): Quadrature[] {
  return withWorkspace((workspace) => {
    const { basis, hamiltonian, bench } = openBlock(cluster, block, context, workspace);
    const { capacity, room } = samplingPlan(cluster, block, exact);
    hamiltonian.store(room);
    const operator = observable && new BlockOperator(observable, bench, basis);
    const [start, image] = [0, 1].map(() => workspace.float64(vectorLength(hamiltonian)));
    const search = { count: Math.min(exact, block.dimension - 1), size: cluster.size, tolerance: 1e-9, capacity };
    const lowest = search.count > 0 ? lowestEigenpairs(hamiltonian, search, workspace) : [];
    const known = lowest.map(({ vector }) => vector);
    const expected = known.map((vector) => (operator?.apply(vector, image), dot(vector, image).re));
    const rest = block.dimension - known.length;

    return range(samples).map((sample) => {
      context.progress(sample / samples);
      fillRandom(hamiltonian, start, random, firstSample + sample);
      orthogonalise(start, known, block.isReal);
      scale(start, complex(1 / norm(start)), start);
      operator?.apply(start, image);
      const taken: { alpha: number; beta: number; overlap: number }[] = [];
      withWorkspace((scratch) => {
        for (const { vector, alpha, beta } of lanczosSteps(hamiltonian, start, scratch, known))
          if (taken.push({ alpha, beta, overlap: operator ? dot(vector, image).re : 0 }) >= Math.min(steps, rest))
            break;
      });
      const { values, vectors } = ritzPairs(taken);
      const along = (j: number): number =>
        operator ? total(taken.map(({ overlap }, i) => overlap * vectors.data[i * values.length + j])) : 0;
      return {
        energies: Float64Array.of(...lowest.map(({ value }) => value), ...values),
        weights: Float64Array.of(...known.map(() => 1), ...values.map((_, j) => rest * vectors.data[j] ** 2)),
        observed: Float64Array.of(...expected, ...values.map((_, j) => rest * vectors.data[j] * along(j))),
      };
    });
  });
}

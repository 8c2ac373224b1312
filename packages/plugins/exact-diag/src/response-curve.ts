/** Σ_n |⟨n|A|0⟩|² (η/π)/((ω − E_n + E_0)² + η²), as the continued fraction of Lanczos from A|0⟩. */
import {
  BlockOperator,
  krylovPlan,
  openBlock,
  SymmetricBasis,
  type Block,
  type Cluster,
  type Term,
} from '@spindrift/clusters';
import { defineKernel } from '@spindrift/core';
import { lanczosSteps, largest, norm, withWorkspace } from '@spindrift/numerics';

export interface ResponseUnit {
  readonly cluster: Cluster;
  readonly from: Block;
  readonly vector: Float64Array;
  /** The terms of A, which take `from` into `to`. */
  readonly terms: readonly Term[];
  readonly to: Block;
  /** ω + E_0, as energies of the terms alone in `to`. */
  readonly energies: Float64Array;
  readonly broadening: number;
}

const [STEPS_PER_CHECK, MOST_STEPS] = [20, 20_000];
const SETTLED = 1e-8;

export function responsePlan(cluster: Cluster, block: Block): ReturnType<typeof krylovPlan> {
  return krylovPlan(cluster, { ...block, isReal: false }, 8);
}

function lorentzians(
  alphas: readonly number[],
  betas: readonly number[],
  { energies, broadening }: ResponseUnit,
): Float64Array {
  return energies.map((energy) => {
    let [re, im] = [0, 0];
    for (let k = alphas.length - 1; k >= 0; k--) {
      const x = energy - alphas[k] - betas[k] ** 2 * re;
      const y = broadening - betas[k] ** 2 * im;
      re = x / (x * x + y * y);
      im = -y / (x * x + y * y);
    }
    return -im / Math.PI;
  });
}

export const responseCurve = defineKernel({
  cpu: (unit: ResponseUnit, context) =>
    withWorkspace((workspace) => {
      const { cluster, from, to } = unit;
      const { basis, bench, hamiltonian } = openBlock(cluster, { ...to, isReal: false }, context, workspace);
      const start = workspace.float64(2 * basis.dimension);
      withWorkspace((scratch) => {
        const source = new SymmetricBasis(cluster.spins, from.irrep, from, scratch);
        const ground = scratch.float64(2 * source.dimension);
        if (from.isReal) for (let i = 0; i < source.dimension; i++) ground[2 * i] = unit.vector[i];
        else ground.set(unit.vector);
        new BlockOperator(unit.terms, { ...bench, workspace: scratch }, basis, source).apply(ground, start);
      });
      const weight = norm(start) ** 2;
      let curve: Float64Array = new Float64Array(unit.energies.length);
      if (weight < 1e-18) return { weight, curve, isSettled: true };

      hamiltonian.store(responsePlan(cluster, to).room);
      const [alphas, betas]: number[][] = [[], []];
      let [quiet, nextCheck] = [0, STEPS_PER_CHECK];
      for (const { alpha, beta } of lanczosSteps(hamiltonian, start, workspace)) {
        betas.push(beta);
        if (alphas.push(alpha) < nextCheck && beta > 0) continue;
        nextCheck += STEPS_PER_CHECK + (alphas.length >> 3);
        context.progress(Math.min(1, (alphas.length * unit.broadening) / (3 * cluster.size)));
        const before = curve;
        curve = lorentzians(alphas, betas, unit);
        quiet =
          beta === 0
            ? 2
            : largest(curve.map((value, i) => value - before[i])) <= SETTLED * largest(curve)
              ? quiet + 1
              : 0;
        if (quiet === 2 || alphas.length > MOST_STEPS) break;
      }
      return { weight, curve: curve.map((value) => weight * value), isSettled: quiet === 2 };
    }),
});

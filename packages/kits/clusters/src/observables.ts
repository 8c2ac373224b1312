/** What is measured in the states of a block. A mean over the components of an irrep is one over the group. */
import { couplingMatrix, tensorOf } from '@spindrift/core';
import { dot, total, vectorLength, withWorkspace } from '@spindrift/numerics';
import type { SymmetricBasis } from './basis.js';
import { BlockOperator, type Bench } from './operator.js';
import { digitsOf } from './terms.js';

/** ⟨S_i·S_j⟩ in each vector. */
export function correlations(
  basis: SymmetricBasis,
  bench: Bench,
  [i, j]: readonly number[],
  vectors: readonly Float64Array[],
): number[] {
  const { spins, irrep } = basis;
  if (i === j) return vectors.map(() => spins[i] * (spins[i] + 1));
  const images = new Map(irrep.group.map((element) => [`${element[i]} ${element[j]}`, [element[i], element[j]]]));
  const tensor = tensorOf((a, b) => Number(a === b) / images.size);
  const matrix = couplingMatrix({ form: 'bilinear', sites: [i, j], tensor }, spins, [0, 0, 0]);
  const terms = [...images.values()].map((sites) => ({ sites, matrix, kinds: [] }));
  return withWorkspace((workspace) => {
    const operator = new BlockOperator(terms, { ...bench, workspace }, basis);
    const image = workspace.float64(vectorLength(operator));
    return vectors.map((vector) => (operator.apply(vector, image), dot(vector, image).re));
  });
}

/** ⟨S_i^z⟩ as [vector][site], in a basis without the flip. At m = S, that over S is ⟨S_i·S⟩/S(S + 1). */
export function siteProjections(basis: SymmetricBasis, isReal: boolean, vectors: readonly Float64Array[]): number[][] {
  const { spins, sizes, irrep } = basis;
  const step = isReal ? 1 : 2;
  const sums = vectors.map(() => new Float64Array(spins.length));
  for (let orbit = 0; orbit < basis.orbits; orbit++) {
    const digits = digitsOf(sizes, basis.code(orbit));
    const [from, to] = [step * basis.start(orbit), step * basis.start(orbit + 1)];
    vectors.forEach((vector, k) => {
      let weight = 0;
      for (let at = from; at < to; at++) weight += vector[at] ** 2;
      for (let site = 0; site < spins.length; site++) sums[k][site] += weight * (spins[site] - digits[site]);
    });
  }
  const alike = spins.map((_, site) => [...new Set(irrep.group.map((element) => element[site]))]);
  return sums.map((own) => alike.map((sites) => total(sites.map((site) => own[site])) / sites.length));
}

/** Visits the amplitude of every configuration, by its digits, in a vector of the basis. */
export function forEachAmplitude(
  basis: SymmetricBasis,
  isReal: boolean,
  vector: Float64Array,
  visit: (digits: readonly number[], re: number, im: number) => void,
): void {
  const { sizes, irrep, action, matrices } = basis;
  const { group, dimension: d } = irrep;
  const moved = sizes.map(() => 0);
  const sum = new Float64Array(2 * d);
  for (let orbit = 0; orbit < basis.orbits; orbit++) {
    const { vectors, root } = basis.frame(orbit);
    sum.fill(0);
    vectors.forEach((v, copy) => {
      const state = basis.start(orbit) + copy;
      const [re, im] = isReal ? [vector[state], 0] : [vector[2 * state], vector[2 * state + 1]];
      for (let k = 0; k < 2 * d; k += 2) {
        sum[k] += re * v[k] - im * v[k + 1];
        sum[k + 1] += re * v[k + 1] + im * v[k];
      }
    });
    const digits = digitsOf(sizes, basis.code(orbit));
    const factor = root * Math.sqrt(d / action.order);
    // The elements of a stabiliser visit a configuration again, with the same amplitude.
    for (let g = 0; g < action.order; g++) {
      const element = group[g % group.length];
      for (let i = 0; i < sizes.length; i++)
        moved[element[i]] = g < group.length ? digits[i] : sizes[i] - 1 - digits[i];
      let [re, im] = [0, 0];
      for (let k = 0, at = 2 * g * d * d; k < 2 * d; k += 2) {
        re += matrices[at + k] * sum[k] - matrices[at + k + 1] * sum[k + 1];
        im += matrices[at + k] * sum[k + 1] + matrices[at + k + 1] * sum[k];
      }
      visit(moved, factor * re, factor * im);
    }
  }
}

/** The slowest rate of an axial macrospin, at any barrier: nothing is subtracted, and all numbers are logarithms. */
import type { Uncertain } from '../course.js';
import type { AxialPotential } from '../device/ferromagnet.js';
import { baseFor, cellsOf, limitOf, MULTIPLES, type Cells } from './cells.js';

const logSum = (a: number, b: number): number => Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));

function runningSums(terms: Float64Array): Float64Array {
  const sums = terms.slice();
  for (let i = 1; i < sums.length; i++) sums[i] = logSum(sums[i - 1], sums[i]);
  return sums;
}

const runningSumsBack = (terms: Float64Array): Float64Array => runningSums(terms.slice().reverse()).reverse();

/**
 * Inverse iteration on the fluxes J through the faces, which all have one sign in the slowest mode. With the weights W
 * before a face and V after it, J_k/λ = [V_k Σ_{j≤k} W_j J_j/g_j + W_k Σ_{j>k} V_j J_j/g_j]/(W + V).
 */
function logRate({ weights, conductances }: Cells): number {
  const [before, after] = [runningSums(weights), runningSumsBack(weights)];
  // √g overlaps every mode alike. The slowest may lie on a hilltop, where the stationary weight is next to nothing.
  let fluxes = conductances.map((conductance) => conductance / 2);
  let rate = Infinity;
  for (let iteration = 0, change = 1; change > 1e-12 && iteration < 1000; iteration++) {
    const left = runningSums(fluxes.map((flux, j) => before[j] + flux - conductances[j]));
    const right = runningSumsBack(fluxes.map((flux, j) => after[j + 1] + flux - conductances[j]));
    const next = fluxes.map(
      (_, k) => logSum(after[k + 1] + left[k], before[k] + (right.at(k + 1) ?? -Infinity)) - after[0],
    );
    // The inverse is symmetric under the weights 1/g, so this is its Rayleigh quotient.
    const overlap = (other: Float64Array): number =>
      next.map((flux, k) => flux + other[k] - conductances[k]).reduce(logSum);
    const estimate = overlap(fluxes) - overlap(next);
    change = Math.abs(estimate - rate) / (1 + Math.abs(estimate));
    rate = estimate;
    fluxes = next.map((flux) => flux + estimate);
  }
  return rate;
}

/** ln(λ1/D0) */
export function axialLogRate(potential: AxialPotential, tolerance: number): Uncertain {
  for (let base = Math.min(2e4, 2 * baseFor(potential)); ; base *= 2) {
    const limit = limitOf(MULTIPLES.map((multiple) => logRate(cellsOf(multiple * base, potential))));
    if (limit.error < tolerance || base > 1e4) return limit;
  }
}

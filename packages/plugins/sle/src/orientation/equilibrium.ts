import { bodyDerivative, WignerGrid, type WignerSeries } from '@spindrift/numerics';
import type { Body } from '../dynamics.js';

const HIGHEST_RANK = 240;

export function seriesRank(series: WignerSeries): number {
  return series.reduce((most, { L }) => Math.max(most, L), 0);
}

/** X = Σ R_i·[(∂_i W)²/4 + ∂_i²W/2], the potential's part in the symmetrised diffusion operator. */
export function driftTerm({ rates, potential }: Body): WignerSeries {
  if (potential.length === 0) return [];
  // Single derivatives break the symmetries in K, though the sum has those that the rates leave.
  const slopes = rates.map((_, axis) => bodyDerivative(potential, axis));
  const grid = new WignerGrid(2 * seriesRank(potential), [...potential, ...slopes.flat()]);
  const drift = new Float64Array(grid.size);
  slopes.forEach((slope, axis) => {
    const [first, second] = [grid.sample(slope), grid.sample(bodyDerivative(slope, axis))];
    for (let i = 0; i < drift.length; i++) drift[i] += rates[axis] * (first[i] ** 2 / 4 + second[i] / 2);
  });
  return grid.expand(drift);
}

/** The share of a function's squared norm in the terms that pass a test. */
export function weightWhere(series: WignerSeries, test: (term: WignerSeries[number]) => boolean): number {
  return series.reduce((sum, term) => sum + (test(term) ? (term.re ** 2 + term.im ** 2) / (2 * term.L + 1) : 0), 0);
}

/** √P for P ∝ e^W, of mean square 1, up to the rank beyond which less than `neglected` of its squared norm lies. */
export function rootPopulation(potential: WignerSeries, neglected: number): WignerSeries {
  if (potential.length === 0) return [{ L: 0, M: 0, K: 0, re: 1, im: 0 }];
  const step = seriesRank(potential);
  for (let rank = 6 * step; rank <= HIGHEST_RANK; rank = Math.ceil(1.4 * rank)) {
    const grid = new WignerGrid(rank, potential);
    const exponent = grid.sample(potential);
    const greatest = exponent.reduce((most, value) => Math.max(most, value), -Infinity);
    const unscaled = exponent.map((value) => Math.exp((value - greatest) / 2));
    const norm = Math.sqrt(grid.mean(unscaled.map((value) => value * value)));
    const series = grid.expand(unscaled.map((value) => value / norm));
    if (weightWhere(series, ({ L }) => L > rank - step) < neglected) return series;
  }
  throw new Error(`the potential is too steep: its populations need ranks beyond L = ${HIGHEST_RANK}`);
}

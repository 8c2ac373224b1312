/** Exact resonances along a row of directions. */
import type { Search, View } from '../model.js';
import { FREE_GAMMA } from '../units.js';
import type { Diagonaliser } from './diagonaliser.js';
import { LEAST_FIELD, lowerOf, upperOf, type Levels } from './levels.js';
import type { Oriented } from './oriented.js';
import { followLevels } from './splines.js';

export interface Resonance {
  readonly pair: number;
  readonly field: number;
  readonly area: number;
  readonly width: number;
}

/** A trial field, and two on either side of the root. ν_uv is too low at `under`. */
interface Trial {
  readonly pair: number;
  field: number;
  under: number;
  over: number;
}

const [SETTLED, MOST_STEPS, BATCH] = [1e-6, 60, 16];

/** Newton's steps B ← B − (ν_uv − ν)/(∂ν_uv/∂B), kept within their brackets. Areas come from the states at the root. */
function settle(solver: Diagonaliser, oriented: Oriented, trials: readonly Trial[], frequency: number): Resonance[] {
  const found: Resonance[] = [];
  const isDone = (trial: Trial, levels: Levels, isLast: boolean): boolean => {
    const { pair, field } = trial;
    const [u, v] = [lowerOf(pair), upperOf(pair)];
    const [detuning, slope] = [levels.gap(u, v) - frequency, levels.slope(u, v) || 1e-12];
    trial[detuning < 0 ? 'under' : 'over'] = field;
    const next = field - detuning / slope;
    const isInside = (next - trial.under) * (next - trial.over) <= 0;
    trial.field = isInside ? next : (trial.under + trial.over) / 2;
    if (Math.abs(trial.field - field) > SETTLED * field && !isLast) return false;
    const area = (levels.amplitude(pair) * FREE_GAMMA) / Math.abs(slope);
    found.push({ pair, field: trial.field, area, width: Math.sqrt(levels.strain(u, v, frequency)) / Math.abs(slope) });
    return true;
  };
  for (let first = 0; first < trials.length; first += BATCH)
    for (let open = trials.slice(first, first + BATCH), step = 1; open.length > 0; step++) {
      const all = solver.solve(open.map(({ field }) => solver.levelsAt(oriented, field)));
      open = open.filter((trial, i) => !isDone(trial, all[i], step === MOST_STEPS));
      for (const levels of all) solver.release(levels);
    }
  return found;
}

/**
 * Misra's (1999) homotopy starts each root from the direction before. No pair may loop; then the ends of the range tell
 * which pairs resonate, also those that are born on the way.
 */
export function homotopyResonances(
  solver: Diagonaliser,
  views: readonly View[],
  { frequency, from, to }: Search,
): Resonance[][] {
  let before = new Map<number, number>();
  return views.map((view) => {
    const oriented = solver.orient(view);
    const [low, high] = solver.solve(
      [from, to].map((field) => solver.levelsAt(oriented, Math.max(field, LEAST_FIELD))),
    );
    const trials: Trial[] = [];
    for (let pair = 0; pair < solver.layout.pairs; pair++) {
      const [atLow, atHigh] = [low, high].map((levels) => levels.gap(lowerOf(pair), upperOf(pair)) - frequency);
      if (atLow > 0 || atHigh <= 0) continue;
      const field = before.get(pair) ?? low.field + ((high.field - low.field) * atLow) / (atLow - atHigh);
      trials.push({ pair, field, under: low.field, over: high.field });
    }
    for (const levels of [low, high]) solver.release(levels);
    const found = settle(solver, oriented, trials, frequency);
    before = new Map(found.map(({ pair, field }) => [pair, field]));
    return found;
  });
}

/** The roots of the splines, which hold all branches, as the starts of the same steps. */
export function splineResonances(solver: Diagonaliser, views: readonly View[], search: Search): Resonance[][] {
  return views.map((view) => {
    const [splines] = followLevels(solver, [view], search);
    const trials = splines.lines(search.frequency).map(({ pair, field, slope }): Trial => {
      const doubt = 1e-4 * field * Math.sign(slope);
      return { pair, field, under: field - doubt, over: field + doubt };
    });
    const { oriented } = splines.segments[0].start;
    splines.release(solver);
    return settle(solver, oriented, trials, search.frequency);
  });
}

/** A first look at a few directions. It chooses axes and steps, never which lines are computed. */
import type { Vector } from '@spindrift/core';
import type { Context } from './averager.js';
import { Oriented } from './lines/levels.js';
import { Matrices } from './lines/operators.js';
import { frequencyLines, Splines } from './lines/splines.js';
import type { Block, Line } from './model.js';
import type { Problem, Species } from './problem.js';
import { normalised, viewAlong } from './system/sample.js';
import { FREE_GAMMA } from './units.js';

// prettier-ignore
const DIRECTIONS: Vector[] = [[0, 0, 1], [1, 0, 0], [0, 1, 0], [1, 1, 1], [-1, 0.1, 1], [0.1, -1, 1], [1, -1, 0.1], [0.4, 0.1, 1]];
const MOST_VIEWS = 60;
/** The least g for which a default axis holds the lines. */
const LEAST_G = 0.3;

/** A line whose slope changes by more than this share across its strain width is beyond the first order. */
const MOST_BEND = 0.5;

type Surveyed = Line & { readonly isBent?: boolean };

function fieldLines(splines: Splines): Surveyed[] {
  const { states } = splines.oriented.matrices;
  return [...splines.lines()].flatMap(([pair, lines]) =>
    lines.map((line) => {
      const width = Math.sqrt(line.strain);
      const [below, above] = [-width, width].map((offset) => {
        splines.seek(Math.min(Math.abs(line.position + offset), splines.search.to));
        return splines.detuning(Math.floor(pair / states), pair % states);
      });
      return { ...line, isBent: width > 1e-3 && Math.abs(below + above) > MOST_BEND * Math.abs(line.slope) * width };
    }),
  );
}

/** The lines that have at least a thousandth of the strongest one's w·Δp. */
export function surveyLines({ sweep, probe, crystal, sample }: Problem, species: Species, context: Context): Line[] {
  const views =
    crystal?.filter((_, i) => (i * 0.618034) % 1 < MOST_VIEWS / crystal.length).map(({ view }) => view) ??
    (sample === 'solution' ? [DIRECTIONS[3]] : DIRECTIONS).map((direction) => viewAlong(normalised(direction)));
  const linesOf = (block: Block): Surveyed[] => {
    const matrices = new Matrices(block, probe, context.linearAlgebra);
    const to = (2 * (sweep.fixed + matrices.spread)) / (LEAST_G * FREE_GAMMA);
    const search = {
      frequency: sweep.fixed,
      from: 0,
      to,
      accuracy: 1e-5 * sweep.fixed,
      intensityAccuracy: 0.03,
      margin: 0,
      shortest: to / 2000,
    };
    return views.flatMap((view) => {
      const oriented = new Oriented(matrices, view);
      return sweep.along === 'field'
        ? fieldLines(new Splines(oriented, search))
        : [...frequencyLines(oriented, sweep.fixed).values()].flat();
    });
  };
  const lines = (species.explicitStrains > 0 ? species.distributed(1) : species.blocks).flatMap(linesOf);
  const strongest = lines.reduce((most, { area, slope }) => Math.max(most, Math.abs(area * slope)), 0);
  const isDoubtful = lines.some(({ isBent, area, slope }) => isBent && Math.abs(area * slope) > 0.1 * strongest);
  if (isDoubtful && species.blocks[0].strains?.parameters.length)
    context.warn('a strain is wider than the field over which its first order holds; give it explicit: true');
  return lines.filter(({ area, slope }) => Math.abs(area * slope) > 1e-3 * strongest);
}

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** A first look at a few directions. It chooses axes and steps, never which lines are computed. */
import type { Vector } from '@spindrift/core';
import type { Context } from './averager.js';
import { withDiagonaliser } from './lines/diagonaliser.js';
import { LEAST_FIELD, lowerOf, upperOf } from './lines/levels.js';
import { matricesOf } from './lines/operators.js';
import { frequencyLines, type Line } from './lines/segment.js';
import { followLevels, type Splines } from './lines/splines.js';
import type { Block, Search } from './model.js';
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

export type Surveyed = Pick<Line, 'position' | 'area' | 'slope' | 'strain'> & { readonly isBent?: boolean };

export type Survey = (range?: readonly [number, number]) => Surveyed[];

function fieldLines(splines: Splines, { frequency, to }: Search): Surveyed[] {
  return splines.lines(frequency).map(({ pair, position, area, slope, strain }) => {
    const width = Math.sqrt(strain);
    const [below, above] = [-width, width].map((offset) => {
      const field = Math.min(Math.abs(position + offset), to);
      return splines.at(field).gap(lowerOf(pair), upperOf(pair), field) - frequency;
    });
    return {
      position,
      area,
      slope,
      strain,
      isBent: width > 1e-3 && Math.abs(below + above) > MOST_BEND * Math.abs(slope) * width,
    };
  });
}

/** Of the lines in a range, or of all, those that have at least a thousandth of the strongest one's w·Δp. */
export function surveyLines(
  { sweep, probe, crystal, sample }: Problem,
  { molecule, ladder }: Species,
  context: Context,
  range?: readonly [number, number],
): Surveyed[] {
  const views =
    crystal?.filter((_, i) => (i * 0.618034) % 1 < MOST_VIEWS / crystal.length).map(({ view }) => view) ??
    (sample === 'solution' ? [DIRECTIONS[3]] : DIRECTIONS).map((direction) => viewAlong(normalised(direction)));
  const linesOf = (block: Block): Surveyed[] => {
    const matrices = matricesOf(block);
    const [from, to] = range ?? [0, (2 * (sweep.fixed + matrices.spread)) / (LEAST_G * FREE_GAMMA)];
    const search = {
      frequency: sweep.fixed,
      from,
      to,
      accuracy: 1e-5 * sweep.fixed,
      intensityAccuracy: 0.03,
      margin: 0,
      shortest: (to - from) / 2000,
    };
    const lines = withDiagonaliser(matrices, probe, context.linearAlgebra, (solver) =>
      views.flatMap((view): Surveyed[] => {
        if (sweep.along === 'frequency')
          return frequencyLines(
            solver.solve([solver.levelsAt(solver.orient(view), Math.max(sweep.fixed, LEAST_FIELD))])[0],
          );
        const [splines] = followLevels(solver, [view], search);
        const found = fieldLines(splines, search);
        splines.release(solver);
        return found;
      }),
    );
    if (matrices.reach === 0) return lines;
    // The outermost lines of the satellites.
    const reach = matrices.reach / (sweep.along === 'field' ? FREE_GAMMA : 1);
    return lines.flatMap((line) =>
      [-reach, 0, reach].map((shift) => ({ ...line, position: Math.max(0, line.position + shift) })),
    );
  };
  const blocks = molecule.blocks(ladder.rough, 1);
  const lines = blocks
    .flatMap(linesOf)
    .filter(({ position }) => !range || (position >= range[0] && position <= range[1]));
  const strongest = lines.reduce((most, { area, slope }) => Math.max(most, Math.abs(area * slope)), 0);
  const isDoubtful = lines.some(({ isBent, area, slope }) => isBent && Math.abs(area * slope) > 0.1 * strongest);
  if (isDoubtful && blocks[0].strains?.parameters.length)
    context.warn('a strain is wider than the field over which its first order holds; give it explicit: true');
  return lines.filter(({ area, slope }) => Math.abs(area * slope) > 1e-3 * strongest);
}

export function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

import { defineKernel } from '@spindrift/core';
import { withDiagonaliser, type Diagonaliser } from '../lines/diagonaliser.js';
import { LEAST_FIELD } from '../lines/levels.js';
import { frequencyLines } from '../lines/segment.js';
import { followLevels } from '../lines/splines.js';
import type { Matrices, Probe, Search, View, WeightedView } from '../model.js';
import { Patterns } from '../nuclei/patterns.js';
import { Splitter } from '../nuclei/splitting.js';
import { viewAlong } from '../system/sample.js';
import { FREE_GAMMA } from '../units.js';
import type { NodeLines, Resolution } from './cell.js';
import { Histogram, type Bins, type Piece } from './histogram.js';
import { rowsOf, type Node, type Tile } from './mesh.js';
import { Projector } from './projection.js';
import { Shapes, type ShapeSweep } from './shapes.js';
import { Tetrahedra } from './tetrahedra.js';

/** What is collected: lines along the field or the frequency, or their shapes at given fields. */
export type Target = Resolution &
  (
    | { readonly kind: 'field'; readonly bins: Bins; readonly search: Search }
    | { readonly kind: 'frequency'; readonly bins: Bins; readonly field: number }
    | ({ readonly kind: 'shapes' } & ShapeSweep)
  );

export interface Unit {
  readonly matrices: Matrices;
  readonly probe: Probe;
  readonly target: Target;
  readonly directions: Tile | WeightedView[];
  /** Parts are then the numbers of transitions. */
  readonly byTransition: boolean;
}

interface Collector {
  add(cell: readonly NodeLines[], part: number): void;
  pieces(): Piece[];
  /** Where collecting outweighs diagonalising. */
  work?(): number;
}

const STRIDES_PER_CELL = 100;
const VIEWS_AT_ONCE = 4;

/** Wider by what satellites move lines, and by what a transition changes from one node to the next. */
function widened(target: Target, { reach, spread }: Matrices, size: number): Target {
  if (target.kind === 'frequency') return target;
  const { from, to, margin, frequency } = target.search;
  const extra = (1.5 * reach) / FREE_GAMMA;
  const search = {
    ...target.search,
    from: Math.max(0, from - extra),
    to: to + extra,
    margin: margin + reach + Math.min(spread, frequency) / (2 * size),
  };
  return { ...target, search };
}

function collectorOf(solver: Diagonaliser, target: Target, size: number, byTransition: boolean): Collector {
  const { satellites, strains } = solver.matrices;
  const splitter =
    satellites.length > 0
      ? new Splitter(new Patterns(solver, target.kind !== 'frequency'), target.tolerance)
      : undefined;
  if (target.kind === 'shapes') {
    const shapes = new Shapes(target, target.tolerance, byTransition, strains !== undefined, splitter);
    return {
      add(cell, part) {
        shapes.part = part;
        shapes.add(cell);
      },
      pieces: () => [...shapes.curves].map(([part, values]) => ({ part, widthClass: 0, first: 0, values })),
      work: () => shapes.work,
    };
  }
  const histogram = new Histogram(target.bins);
  const resolution = { width: target.width, tolerance: target.tolerance };
  const search = target.kind === 'field' ? target.search : undefined;
  const tetrahedra =
    search &&
    new Tetrahedra(
      histogram,
      resolution,
      search,
      (search.to - search.from) / (STRIDES_PER_CELL * size),
      strains !== undefined,
      splitter,
    );
  const projector = new Projector(histogram, resolution, byTransition, splitter, tetrahedra);
  return {
    add(cell, part) {
      histogram.select(part);
      projector.project(cell);
    },
    pieces: () => histogram.pieces(),
  };
}

function linesAt(
  solver: Diagonaliser,
  target: Target,
  views: readonly View[],
  densities: readonly number[],
): NodeLines[] {
  if (target.kind === 'frequency')
    return solver
      .solve(views.map((view) => solver.levelsAt(solver.orient(view), Math.max(target.field, LEAST_FIELD))))
      .map((levels, i) => ({ density: densities[i], lines: frequencyLines(levels), splines: undefined }));
  const needsRoots = target.kind === 'field' || solver.matrices.satellites.length > 0;
  return followLevels(solver, views, target.search).map((splines, i) => ({
    density: densities[i],
    lines: needsRoots ? splines.lines(target.search.frequency) : [],
    splines,
  }));
}

function release(solver: Diagonaliser, { splines, lines }: NodeLines): void {
  if (splines) splines.release(solver);
  else if (lines.length > 0) solver.release(lines[0].segment.middle);
}

function addViews(solver: Diagonaliser, target: Target, collector: Collector, views: readonly WeightedView[]): void {
  for (let first = 0; first < views.length; first += VIEWS_AT_ONCE) {
    const some = views.slice(first, first + VIEWS_AT_ONCE);
    linesAt(
      solver,
      target,
      some.map(({ view }) => view),
      some.map(({ weight }) => weight * solver.matrices.weight),
    ).forEach((node, i) => {
      collector.add([node], some[i].part);
      release(solver, node);
    });
  }
}

function addTile(solver: Diagonaliser, target: Target, collector: Collector, tile: Tile): void {
  const known = new Map<Node, NodeLines>();
  for (const cells of rowsOf(tile)) {
    const fresh = new Set<Node>();
    for (const cell of cells) for (const node of cell) if (!known.has(node)) fresh.add(node);
    const nodes = [...fresh];
    linesAt(
      solver,
      target,
      nodes.map(({ direction }) => viewAlong(direction)),
      nodes.map(({ density }) => density * solver.matrices.weight),
    ).forEach((lines, i) => known.set(nodes[i], lines));
    for (const cell of cells)
      collector.add(
        cell.map((node) => known.get(node) as NodeLines),
        0,
      );
    for (const [node, lines] of known)
      if (node.ring < cells[0][0].ring + 2) {
        release(solver, lines);
        known.delete(node);
      }
  }
}

/** The spectrum of one block, with its weight, over some directions. */
export const partialSpectrum = defineKernel({
  cpu: (
    { matrices, probe, target: given, directions, byTransition }: Unit,
    { linearAlgebra },
  ): { pieces: Piece[]; diagonalizations: number; work: number } =>
    withDiagonaliser(matrices, probe, linearAlgebra, (solver) => {
      const size = Array.isArray(directions) ? Infinity : directions.size;
      const target = widened(given, matrices, size);
      const collector = collectorOf(solver, target, size, byTransition);
      if (Array.isArray(directions)) addViews(solver, target, collector, directions);
      else addTile(solver, target, collector, directions);
      const { diagonalizations } = solver;
      return { pieces: collector.pieces(), diagonalizations, work: diagonalizations + (collector.work?.() ?? 0) };
    }),
});

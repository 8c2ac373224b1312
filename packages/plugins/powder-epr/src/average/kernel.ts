import { defineKernel } from '@spindrift/core';
import { Oriented } from '../lines/levels.js';
import { Matrices } from '../lines/operators.js';
import { frequencyLines, Splines } from '../lines/splines.js';
import type { Block, Line, Probe, Search, View, WeightedView } from '../model.js';
import { viewAlong } from '../system/sample.js';
import { Histogram, type Bins, type Piece } from './histogram.js';
import { cellsOf, POINT, type Cell, type Tile } from './mesh.js';
import { project, type NodeLines } from './projection.js';
import { addShapes, type Shape } from './shapes.js';

/** What is collected: lines along the field or the frequency, or their shapes at given fields. */
export type Target =
  | { readonly kind: 'field'; readonly bins: Bins; readonly search: Search }
  | { readonly kind: 'frequency'; readonly bins: Bins; readonly field: number }
  | { readonly kind: 'shapes'; readonly fields: Float64Array; readonly shape: Shape; readonly search: Search };

export interface Unit {
  readonly block: Block;
  readonly probe: Probe;
  readonly target: Target;
  readonly directions: Tile | WeightedView[];
  /** Parts are then transitions, lower·TRANSITION_STRIDE + upper. */
  readonly byTransition: boolean;
}

export const TRANSITION_STRIDE = 4096;
const SLICES_PER_CELL = 24;

/** The spectrum of one block, with its weight, over some directions. */
export const partialSpectrum = defineKernel({
  cpu(
    { block, probe, target, directions, byTransition }: Unit,
    { linearAlgebra },
  ): { pieces: Piece[]; diagonalizations: number } {
    const matrices = new Matrices(block, probe, linearAlgebra);
    const size = Array.isArray(directions) ? Infinity : directions.size;
    const histogram = target.kind === 'shapes' ? undefined : new Histogram(target.bins);
    const curves = new Map<number, Float64Array>();
    let diagonalizations = 0;

    const nodeAt = (view: View): NodeLines => {
      const oriented = new Oriented(matrices, view);
      if (target.kind === 'frequency') {
        diagonalizations++;
        return { lines: frequencyLines(oriented, target.field) };
      }
      // A transition that resonates at a neighbouring node must be right at this one too.
      const { search } = target;
      const splines = new Splines(oriented, {
        ...search,
        margin: search.margin + Math.min(matrices.spread, search.frequency) / size,
      });
      diagonalizations += splines.diagonalizations;
      return { splines, lines: histogram ? splines.lines() : new Map<number, Line[]>() };
    };
    const add = (cell: Cell, nodes: NodeLines[], part: number): void => {
      if (target.kind === 'shapes') {
        const curveOf = (pair: number): Float64Array => {
          let curve = curves.get(byTransition ? pair : part);
          if (!curve) curves.set(byTransition ? pair : part, (curve = new Float64Array(target.fields.length)));
          return curve;
        };
        addShapes(
          curveOf,
          cell,
          nodes.flatMap(({ splines }) => splines ?? []),
          target.fields,
          target.shape,
        );
      } else if (histogram) {
        histogram.part = part;
        const range = target.kind === 'field' ? target.search.to - target.search.from : 0;
        project(histogram, cell, nodes, range / (SLICES_PER_CELL * size), byTransition);
      }
    };

    if (Array.isArray(directions)) {
      for (const { view, weight, part } of directions)
        add({ element: POINT, nodes: [], weights: Float64Array.of(weight) }, [nodeAt(view)], part);
    } else {
      const known = new Map<number, NodeLines>();
      for (const cell of cellsOf(directions)) {
        for (const key of known.keys()) if (key < cell.nodes[0].key) known.delete(key);
        const nodes = cell.nodes.map(({ key, direction }) => known.get(key) ?? nodeAt(viewAlong(direction)));
        cell.nodes.forEach(({ key }, i) => known.set(key, nodes[i]));
        add(cell, nodes, 0);
      }
    }
    const pieces =
      histogram?.pieces() ?? [...curves].map(([part, values]) => ({ part, widthClass: 0, first: 0, values }));
    for (const { values } of pieces) for (let i = 0; i < values.length; i++) values[i] *= block.weight;
    const renamed = (pair: number): number =>
      Math.floor(pair / matrices.states) * TRANSITION_STRIDE + (pair % matrices.states);
    return {
      pieces: byTransition ? pieces.map((piece) => ({ ...piece, part: renamed(piece.part) })) : pieces,
      diagonalizations,
    };
  },
});

/** Contour lines of a map on even coordinates. The levels follow the peak in view, so zooming in shows weak features. */
import { contour, type Markish } from '@observablehq/plot';
import { COLOURS } from '../figure/colours.js';
import type { ColourMap, Range, Series } from '../figure/panel.js';
import { rounded, typesetUnit, withUnit } from '../words.js';

const MOST_CELLS = 512;
/** Shares of the peak. */
const LEVELS = [1 / 64, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2];

/** The entries in view in ascending order, in runs of one length, and the outer edges of those cells. */
function cellsOf(positions: readonly number[], [low, high]: Range): { runs: number[][]; edges: Range } {
  const step = Math.abs(positions[1] - positions[0]);
  const shown = positions
    .flatMap((position, i) => (position >= low - step && position <= high + step ? [i] : []))
    .sort((a, b) => positions[a] - positions[b]);
  const length = Math.ceil(shown.length / MOST_CELLS) || 1;
  const runs = Array.from({ length: Math.ceil(shown.length / length) }, (_, i) =>
    shown.slice(i * length, (i + 1) * length),
  );
  const first = positions[shown[0]] - step / 2;
  return { runs, edges: [first, first + runs.length * length * step] };
}

export function contoursOf(map: ColourMap, x: Range, y: Range): { marks: Markish[]; legend: Series[] } {
  const [columns, rows] = [cellsOf(map.x, x), cellsOf(map.y, y)];
  const [width, height] = [columns.runs.length, rows.runs.length];
  const grid = { width, height, x1: columns.edges[0], x2: columns.edges[1], y1: rows.edges[0], y2: rows.edges[1] };
  // Each sign keeps its own extremes, so that neither line of a narrow antiphase doublet hides the other.
  const sides = [1, -1].map((sign) =>
    new Float64Array(width * height).map((_, cell) => {
      let most = -Infinity;
      for (const row of rows.runs[Math.floor(cell / width)])
        for (const column of columns.runs[cell % width])
          most = Math.max(most, sign * map.z[row * map.x.length + column] || 0);
      return most;
    }),
  );
  const tops = sides.map((values) => values.reduce((most, value) => Math.max(most, value), 0));
  const thresholds = LEVELS.map((share) => share * Math.max(...tops));
  const drawn = [0, 1].filter((side) => tops[side] > thresholds[0]);
  const lowest = withUnit(rounded(thresholds[0], 2), typesetUnit(map.axis.unit));
  return {
    marks: drawn.map((side) =>
      contour(sides[side], { ...grid, thresholds, stroke: COLOURS[side], strokeWidth: 0.6, clip: true }),
    ),
    legend: drawn.map((side) => ({
      style: 'line',
      colour: COLOURS[side],
      name: `${side === 0 ? '+' : '−'}${lowest} × 1, 2, 4, …`,
      x: [],
      y: [],
    })),
  };
}

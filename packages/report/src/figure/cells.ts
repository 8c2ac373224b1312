/** Samples a map on a grid of pixels or characters. */
import type { Ramp } from './colours.js';
import type { Axis, Panel, ColourMap, Range } from './panel.js';
import { extent, isDrawable, straighten } from './scales.js';

/** Values of both signs get a ramp that is white at zero. */
export function colourScale({ z, axis, wheel }: ColourMap): { ramp: Ramp; range: Range } {
  if (wheel) return { ramp: 'diverging', range: [-1, 1] };
  const [low, high] = extent(z, axis, 0);
  const peak = Math.max(-low, high);
  return Math.min(-low, high) > 0.02 * peak
    ? { ramp: 'diverging', range: [-peak, peak] }
    : { ramp: 'sequential', range: [low, high] };
}

/** For each of `count` cells along a range, the entries that fall into it or, if none does, the nearest. */
export function entriesByCell(positions: readonly number[], axis: Axis, range: Range, count: number): number[][] {
  const [low, high] = range.map((end) => straighten(end, axis));
  const sorted = positions
    .flatMap((position, index) =>
      isDrawable(position, axis) ? { index, at: (count * (straighten(position, axis) - low)) / (high - low) } : [],
    )
    .sort((a, b) => a.at - b.at);
  let next = 0;
  const cells = Array.from({ length: count }, (_, cell) => {
    const inside: number[] = [];
    for (; next < sorted.length && sorted[next].at < cell + 1; next++)
      if (sorted[next].at >= cell) inside.push(sorted[next].index);
    if (inside.length > 0 || sorted.length === 0) return inside;
    const [before, after] = [sorted[Math.max(0, next - 1)], sorted[Math.min(next, sorted.length - 1)]];
    return [(cell + 0.5 - before.at < after.at - cell - 0.5 ? before : after).index];
  });
  return axis.reverse ? cells.reverse() : cells;
}

/**
 * Each cell's share of the colour scale, row by row from the top; NaN where values are missing. A cell that covers
 * several values shows the largest in size, so that no narrow peak is lost.
 */
export function sampleMap(
  panel: Panel,
  map: ColourMap,
  x: Range,
  y: Range,
  width: number,
  height: number,
): Float32Array {
  const columns = entriesByCell(map.x, panel.x, x, width);
  const rows = entriesByCell(map.y, panel.y, y, height).reverse();
  const [low, high] = colourScale(map).range;
  return new Float32Array(width * height).map((_, cell) => {
    let largest = NaN;
    for (const row of rows[Math.floor(cell / width)]) {
      for (const column of columns[cell % width]) {
        const value = map.z[row * map.x.length + column];
        if (Number.isFinite(value) && !(Math.abs(value) <= Math.abs(largest))) largest = value;
      }
    }
    return Math.min(1, Math.max(0, (largest - low) / (high - low)));
  });
}

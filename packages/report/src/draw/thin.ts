import type { Axis, Range, Series } from '../figure/panel.js';
import { straighten } from '../figure/scales.js';

/** Several for each pixel, so that print and zoom in a drawing program lose nothing that shows. */
const COLUMNS = 2000;

/**
 * The indices worth drawing. Of a run of points in one column, a line needs only the first, the lowest, the highest and
 * the last. All that lie beyond one side count as one column.
 */
export function thinned({ style, x, y }: Series, axis: Axis, range: Range): number[] {
  const [low, high] = range.map((end) => straighten(end, axis));
  const columnOf = (i: number): number =>
    Math.max(-1, Math.min(COLUMNS + 1, Math.floor((COLUMNS * (straighten(x[i], axis) - low)) / (high - low))));
  const order = x.map((_, i) => i);
  if (style === 'levels' || style === 'area' || x.length <= COLUMNS) return order;
  if (style !== 'line') order.sort((a, b) => x[a] - x[b]);
  const kept: number[] = [];
  for (let start = 0, end = 1; start < order.length; start = end++) {
    let [lowest, highest] = [start, start];
    const [column, isGap] = [columnOf(order[start]), Number.isNaN(y[order[start]])];
    for (; end < order.length && columnOf(order[end]) === column && Number.isNaN(y[order[end]]) === isGap; end++) {
      if (y[order[end]] < y[order[lowest]]) lowest = end;
      if (y[order[end]] > y[order[highest]]) highest = end;
    }
    for (const at of new Set([start, Math.min(lowest, highest), Math.max(lowest, highest), end - 1]))
      kept.push(order[at]);
  }
  return kept;
}

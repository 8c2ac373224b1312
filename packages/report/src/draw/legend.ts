import type { Series } from '../figure/panel.js';
import { printable, shortened } from '../words.js';
import { BACKDROP } from './marks.js';
import { add, CHARACTER_WIDTH } from './svg-element.js';

const ROW_HEIGHT = 20;
const SAMPLE_WIDTH = 24;

/** Draws the named series in rows between `left` and `right`, from `top` down. Returns the height that they take. */
export function drawLegend(svg: Element, series: readonly Series[], left: number, right: number, top: number): number {
  let [x, rows] = [right, 0];
  for (const { name, style, colour, dashes, isBackdrop } of series) {
    if (!name) continue;
    const text = printable(shortened(name, 60));
    const width = SAMPLE_WIDTH + 6 + text.length * CHARACTER_WIDTH;
    if (x + width > right) [x, rows] = [left, rows + 1];
    const y = top + (rows - 0.5) * ROW_HEIGHT;
    const { strokeWidth, strokeOpacity } = isBackdrop ? BACKDROP : { strokeWidth: 2, strokeOpacity: undefined };
    const pen = {
      stroke: colour,
      'stroke-width': strokeWidth,
      'stroke-opacity': strokeOpacity,
      'stroke-dasharray': style === 'line' ? dashes : undefined,
    };
    if (style === 'points') add(svg, 'circle', { cx: x + SAMPLE_WIDTH - 6, cy: y, r: 3, fill: colour });
    else add(svg, 'path', { d: `M${x},${y}h${SAMPLE_WIDTH}`, ...pen });
    add(svg, 'text', { x: x + SAMPLE_WIDTH + 6, y: y + 5 }, text);
    x += Math.ceil(width) + 12;
  }
  return rows * ROW_HEIGHT;
}

/** A panel in text: curves in braille dots, two by four to a character, and maps in shades. */
import { sampleMap } from '../figure/cells.js';
import type { Axis, Panel, Range, Series } from '../figure/panel.js';
import { isDrawable, scaleOf, straighten, xRange, yRange } from '../figure/scales.js';
import { printable } from '../words.js';

const ROWS = 14;
/** The bit of each dot of a braille character, by row and column. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const SHADES = ' ░▒▓█';

/** From a value to one of `count` steps. */
function stepper(axis: Axis, range: Range, count: number): (value: number) => number {
  const [low, high] = range.map((end) => straighten(end, axis));
  return (value) => {
    const share = isDrawable(value, axis) ? (straighten(value, axis) - low) / (high - low) : NaN;
    return Math.round((count - 1) * Math.min(1, Math.max(0, axis.reverse ? 1 - share : share)));
  };
}

function dotted(panel: Panel, xs: Range, ys: Range, columns: number): string[] {
  const cells = new Uint8Array(columns * ROWS);
  const [toX, toY] = [stepper(panel.x, xs, 2 * columns), stepper(panel.y, ys, 4 * ROWS)];
  const stroke = (x1: number, y1: number, x2: number, y2: number): void => {
    const steps = Math.max(Math.abs(x2 - x1), Math.abs(y2 - y1), 1);
    for (let step = 0; step <= steps; step++) {
      const x = Math.round(x1 + ((x2 - x1) * step) / steps);
      const y = 4 * ROWS - 1 - Math.round(y1 + ((y2 - y1) * step) / steps);
      cells[(y >> 2) * columns + (x >> 1)] |= DOTS[2 * (y & 3) + (x & 1)];
    }
  };
  const foot = toY(panel.y.log ? ys[0] : 0);
  const draw = ({ style, x, y, halfWidth }: Series, i: number): void => {
    const [column, row] = [toX(x[i]), toY(y[i])];
    stroke(column, row, column, style === 'sticks' ? foot : row);
    if (style === 'line' || style === 'area') stroke(toX(x[i - 1]), toY(y[i - 1]), column, row);
    if (!halfWidth) return;
    for (let at = toX(x[i] - halfWidth[i]); at <= toX(x[i] + halfWidth[i]); at++)
      stroke(at, style === 'bars' ? foot : row, at, row);
  };
  for (const series of panel.series) series.x.forEach((_, i) => draw(series, i));
  return Array.from(cells, (dots) => (dots === 0 ? ' ' : String.fromCharCode(0x2800 + dots)));
}

export function terminalPlot(panel: Panel, width: number): string[] {
  const x = scaleOf(panel.x, xRange(panel), Math.max(3, Math.floor(width / 10)));
  const y = scaleOf(panel.y, yRange(panel, x.range), 6);
  const margin = Math.max(0, ...y.tickTexts.map(({ length }) => length)) + 1;
  const columns = Math.max(10, width - margin - 6);
  const cells = panel.map
    ? Array.from(
        sampleMap(panel, panel.map, x.range, y.range, columns, ROWS),
        (share) => SHADES[Math.round(4 * share)] ?? (panel.map?.wheel ? ' ' : '?'),
      )
    : dotted(panel, x.range, y.range, columns);

  const toY = stepper(panel.y, y.range, 4 * ROWS);
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const text = y.tickTexts.find((_, i) => toY(y.ticks[i]) >> 2 === ROWS - 1 - row);
    const edge = text === undefined ? ' │' : `${text} ┤`;
    return edge.padStart(margin + 1) + cells.slice(row * columns, (row + 1) * columns).join('');
  });
  const toX = stepper(panel.x, x.range, 2 * columns);
  const marks = x.ticks.map((tick, i) => ({ at: toX(tick) >> 1, text: x.tickTexts[i] })).sort((a, b) => a.at - b.at);
  const rule = Array.from({ length: columns }, (_, column) => (marks.some(({ at }) => at === column) ? '┬' : '─'));
  const numbers = marks.reduce((line, { at, text }) => {
    const start = Math.max(0, margin + 1 + at - (text.length >> 1));
    return line === '' || start > line.length ? line.padEnd(start) + text : line;
  }, '');
  const title = [panel.map && `${panel.map.axis.name} over ${y.label}`, !panel.map && y.label, panel.title];
  return [
    printable(title.filter(Boolean).join(', ')),
    ...rows,
    `${' '.repeat(margin)}└${rule.join('')}`,
    numbers,
    x.label.padStart(margin + (columns + x.label.length) / 2),
  ].map((line) => line.trimEnd());
}

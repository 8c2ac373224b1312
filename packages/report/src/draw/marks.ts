import { areaY, dot, line, rect, ruleX, ruleY, type Markish } from '@observablehq/plot';
import type { Axis, Range, Series } from '../figure/panel.js';
import { isDrawable } from '../figure/scales.js';
import { thinned } from './thin.js';

export const BACKDROP = { strokeWidth: 4, strokeOpacity: 0.45 };

/** The marks of one series, with its errors as a band behind a line and as bars elsewhere. */
export function marksOf(series: Series, xAxis: Axis, yAxis: Axis, xRange: Range, yRange: Range): Markish[] {
  const { style, colour, dashes, error, halfWidth = [] } = series;
  const indices = thinned(series, xAxis, xRange);
  const x = (i: number): number => (isDrawable(series.x[i], xAxis) ? series.x[i] : NaN);
  const y = (i: number): number => (isDrawable(series.y[i], yAxis) ? series.y[i] : NaN);
  const floor = yAxis.log ? yRange[0] : -Infinity;
  const spread = error && {
    x,
    y1: (i: number) => Math.max(floor, y(i) - error[i]),
    y2: (i: number) => y(i) + error[i],
    clip: true,
  };
  const pen = { stroke: colour, strokeWidth: 1.5, clip: true, ...(series.isBackdrop && BACKDROP) };
  const foot = Math.max(floor, 0);
  const across = { x1: (i: number) => x(i) - halfWidth[i], x2: (i: number) => x(i) + halfWidth[i] };
  const dots = (which: number[]): Markish => dot(which, { x, y, r: 2.5, fill: colour, clip: true });
  switch (style) {
    case 'line': {
      const isGap = (at: number): boolean => at < 0 || at >= indices.length || Number.isNaN(y(indices[at]));
      const alone = indices.filter((_, at) => isGap(at - 1) && isGap(at + 1));
      return [
        spread && areaY(indices, { ...spread, fill: colour, fillOpacity: 0.25 }),
        line(indices, { x, y, ...pen, strokeDasharray: dashes, strokeLinecap: 'butt' }),
        dots(alone),
      ];
    }
    case 'area':
      return [
        areaY(indices, { x, y1: series.base, y2: y, fill: colour, fillOpacity: 0.35, clip: true }),
        line(indices, { x, y, ...pen, strokeWidth: 1 }),
      ];
    case 'points':
      return [spread && ruleX(indices, { ...spread, ...pen, strokeWidth: 1 }), dots(indices)];
    case 'sticks':
      return [ruleX(indices, { x, y1: foot, y2: y, ...pen }), ruleY([foot], { strokeWidth: 0.5, clip: true })];
    case 'levels':
      return [ruleY(indices, { y, ...across, ...pen })];
    case 'bars':
      return [
        rect(indices, { ...across, y1: foot, y2: y, fill: colour, clip: true }),
        spread && ruleX(indices, { ...spread, ...pen, stroke: 'black' }),
        ruleY([foot], { strokeWidth: 0.5, clip: true }),
      ];
  }
}

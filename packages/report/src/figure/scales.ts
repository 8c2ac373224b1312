/** The ranges and ticks of axes. */
import { printable, shortened, superscript, typesetUnit } from '../words.js';
import type { Axis, Panel, Range, Series } from './panel.js';

const MOST_CATEGORY_TICKS = 32;
/** Smaller numbers count as zero, and larger ones as missing, so that the margins and ticks of a range stay finite. */
const [TINY, HUGE] = [1e-130, 1e130];

export interface Scale {
  readonly range: Range;
  readonly ticks: readonly number[];
  readonly tickTexts: readonly string[];
  /** The name, with the unit and the power of ten that the ticks leave out. */
  readonly label: string;
}

export const isDrawable = (value: number, { log }: Axis): boolean => Math.abs(value) < HUGE && (!log || value > TINY);

/** To and from the space in which an axis is linear. */
export const straighten = (value: number, { log }: Axis): number => (log ? Math.log10(value) : value);
export const bend = (value: number, { log }: Axis): number => (log ? 10 ** value : value);

/** The range of the values, widened by a share of itself. It is never empty. */
export function extent(values: Iterable<number>, axis: Axis, margin: number): Range {
  if (axis.categories) return [-0.5, axis.categories.length - 0.5];
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!isDrawable(value, axis)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  [low, high] = low > high ? [0, 1] : [straighten(low, axis), straighten(high, axis)];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < TINY) return [bend(-1, axis), bend(1, axis)];
  const pad = high - low > 1e-11 * (axis.log ? size + 1 : size) ? margin * (high - low) : axis.log ? 1 : 0.1 * size;
  return [bend(low - pad, axis), bend(high + pad, axis)];
}

export function xRange({ x, series, map }: Panel): Range {
  const isInset = series.some(({ style }) => style !== 'line') && !series.some(({ style }) => style === 'bars');
  return extent(map?.x ?? series.flatMap((one) => one.x), x, isInset ? 0.03 : 0);
}

/** Of the points within `shown`. Sticks and bars stand on zero. */
export function yRange({ y: axis, series, map }: Pick<Panel, 'y' | 'series' | 'map'>, shown: Range): Range {
  if (map) return extent(map.y, axis, 0);
  function* heights({ style, x, y, error }: Series): Generator<number> {
    if (style === 'sticks' || style === 'bars') yield 0;
    for (let i = 0; i < x.length; i++) {
      if (!(x[i] >= shown[0] && x[i] <= shown[1])) continue;
      yield y[i];
      if (error) yield* [y[i] - error[i], y[i] + error[i]];
    }
  }
  return extent(
    series.flatMap((one) => [...heights(one)]),
    axis,
    0.05,
  );
}

function linearTicks([low, high]: Range, count: number): { ticks: number[]; step: number } {
  const decade = 10 ** Math.floor(Math.log10((high - low) / count));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (decade * factor) <= count) ?? 10);
  const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
  return { ticks: Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step), step };
}

function logTicks([low, high]: Range, count: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const every = Math.ceil(Math.log10(high / low) / count);
  const factors = 3 * Math.log10(high / low) <= count + 1 ? [1, 2, 5] : [1];
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
    .filter((power) => power % every === 0)
    .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
    .filter((tick) => tick >= low * (1 - 1e-9) && tick <= high * (1 + 1e-9));
}

/** With at most about `count` ticks. */
export function scaleOf(axis: Axis, range: Range, count: number): Scale {
  const scale = (ticks: number[], text: (tick: number) => string, power = 0): Scale => {
    const unit = `${power === 0 ? '' : `10${superscript(power)}`} ${typesetUnit(axis.unit)}`.trim();
    const label = printable(shortened(unit ? `${axis.name} (${unit})` : axis.name, 70));
    return { range, ticks, tickTexts: ticks.map(text), label };
  };
  const { categories } = axis;
  if (categories) {
    const shown = categories.map((_, i) => i).filter((i) => i >= range[0] && i <= range[1]);
    const every = Math.ceil(shown.length / MOST_CATEGORY_TICKS);
    return scale(
      shown.filter((i) => i % every === 0),
      (i) => printable(shortened(categories[i], 24)),
    );
  }
  if (axis.log && range[1] / range[0] >= 10) {
    const isPlain = range[0] >= 5e-4 && range[1] <= 2e4;
    const asPower = (tick: number): string =>
      tick
        .toExponential()
        .replace(/e\+?(.*)/, (_, power: string) => `×10${superscript(power)}`)
        .replace(/^1×/, '');
    return scale(logTicks(range, count), isPlain ? String : asPower);
  }
  const { ticks, step } = linearTicks(range, count);
  const decade = Math.floor(Math.log10(Math.max(Math.abs(range[0]), Math.abs(range[1]))));
  const power = decade < -2 || decade > 4 ? decade : 0;
  const decimals = Math.min(20, Math.max(0, power - Math.floor(Math.log10(step) + 1e-9)));
  return scale(ticks, (tick) => (tick / 10 ** power).toFixed(decimals).replace('-', '−'), power);
}

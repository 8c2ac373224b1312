/** Panels of lines, sticks, levels, bars and maps. Each copes with the dimensions that a sweep puts in front. */
import type { PlotHint, Variable } from '@spindrift/core';
import { spelledOut } from '../words.js';
import { COLOURS, look } from './colours.js';
import type { Axis, Panel, Series } from './panel.js';
import { axisOf, counting, countOf, entryName, find, longDims, placeName, places, sizeOf, slice } from './slices.js';
import type { Variables } from './slices.js';

type Hint<Kind> = Extract<PlotHint, { kind: Kind }>;
type Named = readonly [name: string, variable: Variable];

const MOST_CURVES = 64;
/** So few make a poor side of a map, and good curves over its other side. */
const FEW_POINTS = 6;
const MOST_LEVELS = 1000;
const MOST_BARS = 64;
const MOST_MAPS = 4;
/** Of a bar or a ladder, whose neighbours stand 1 apart. */
const WIDTH = 0.6;

function present(variables: Variables, names: readonly string[]): Named[] {
  return names.flatMap((name) => {
    const variable = find(variables, name);
    return variable?.values.length ? [[name, variable] as const] : [];
  });
}

function yAxis({ yLabel, log }: PlotHint, ys: readonly Named[]): Axis {
  const name = yLabel ?? (ys.length === 1 ? spelledOut(ys[0][0]) : 'Value');
  return { name, unit: ys[0][1].unit, log: log === 'y' || log === 'both' };
}

/** The axis that a name stands for in `of`, the positions on it and its dimension. */
function abscissa(variables: Variables, name: string, of: Variable, hint?: PlotHint): [Axis, Variable, string] {
  const variable = find(variables, name) ?? counting(name, sizeOf(of, name));
  const [axis, positions] = axisOf(name, variable, hint?.log === 'x' || hint?.log === 'both');
  return [{ ...axis, reverse: hint?.reverse }, positions, variable.dims.at(-1) ?? name];
}

export function mapPanels(variables: Variables, hint: Hint<'map' | 'contours'>): Panel[] {
  const z = find(variables, hint.z);
  if (!z?.values.length) return [];
  const [x, xs, columns] = abscissa(variables, hint.x, z, hint);
  const [y, ys, rows] = abscissa(variables, hint.y, z);
  if (!z.dims.includes(columns) || !z.dims.includes(rows)) return [];
  if (sizeOf(z, rows) === 1 || sizeOf(z, columns) === 1)
    return curvePanels(variables, { kind: 'lines', x: sizeOf(z, rows) === 1 ? hint.x : hint.y, y: [hint.z] });
  const reverse = hint.kind === 'contours' ? hint.reverseY : undefined;
  return places(z, longDims(z, rows, columns), MOST_MAPS).map((place) => {
    const heights = slice(ys, rows, place);
    return {
      title: placeName(variables, place) || undefined,
      x,
      y: { ...y, reverse, name: hint.yLabel ?? y.name, log: y.log || hint.log === 'y' || hint.log === 'both' },
      series: [],
      map: {
        x: slice(xs, columns, place),
        y: heights,
        z: heights.flatMap((_, row) => slice(z, columns, new Map([...place, [rows, row]]))),
        axis: { name: spelledOut(hint.z), unit: z.unit },
        ...(hint.kind === 'contours' && { isContoured: true }),
      },
    };
  });
}

export function curvePanels(variables: Variables, hint: Hint<'lines' | 'sticks' | 'levels'> & { x: string }): Panel[] {
  const named = present(variables, hint.y);
  if (named.length === 0) return [];
  const [firstName, first] = named[0];
  const [x, positions, along] = abscissa(variables, hint.x, first, hint);
  const ys = named.filter(([, variable]) => variable.dims.includes(along));
  if (ys.length === 0) return [];
  const others = longDims(first, along);
  if (hint.kind === 'lines' && others.length > 0) {
    const isShort = sizeOf(first, along) <= FEW_POINTS && others.length === 1 && countOf(first, others) > MOST_CURVES;
    if ((sizeOf(first, along) === 1 || isShort) && hint.x !== others[0])
      return curvePanels(variables, { kind: 'lines', x: others[0], y: hint.y, yLabel: hint.yLabel });
    const isGrid = others.length === 1 && positions.dims.length === 1 && sizeOf(first, along) > 1;
    if (isGrid && ys.length === 1 && countOf(first, others) > MOST_CURVES)
      return mapPanels(variables, { kind: 'map', x: hint.x, y: others[0], z: firstName, reverse: hint.reverse });
  }

  const isLevels = hint.kind === 'levels';
  const curves = ys.flatMap(([name, variable], group) =>
    places(variable, longDims(variable, along), isLevels ? MOST_LEVELS : MOST_CURVES).map((place, entry) => {
      const words = [ys.length > 1 && (place.size === 0 || longDims(first, along).length > 0) ? spelledOut(name) : ''];
      return {
        variable,
        place,
        group,
        entry,
        name: [...words, placeName(variables, place)].filter(Boolean).join(', '),
      };
    }),
  );
  const isPoints = x.categories !== undefined || sizeOf(positions, along) === 1;
  const series = curves.map(({ variable, place, group, entry, name }, i): Series => ({
    style: hint.kind === 'sticks' ? 'sticks' : isPoints ? 'points' : 'line',
    ...(isLevels
      ? { colour: COLOURS[group % COLOURS.length], name: ys.length > 1 && entry === 0 ? ys[group][0] : undefined }
      : look(i, curves.length, name)),
    x: slice(positions, along, place),
    y: slice(variable, along, place),
    error: variable.error && slice(variable, along, place, variable.error),
  }));
  const all = ys.reduce((count, [, variable]) => count + countOf(variable, longDims(variable, along)), 0);
  return [
    { title: all > curves.length ? `${curves.length} of ${all} curves` : undefined, x, y: yAxis(hint, ys), series },
  ];
}

/** Levels that would be drawn on top of each other share the width, so that a degeneracy can be counted. */
function ladder(values: Float64Array, column: number, closest?: number): Series {
  const y = Array.from(values.filter(Number.isFinite).sort().subarray(0, MOST_LEVELS));
  const apart = closest ?? (y[y.length - 1] - y[0]) / 200;
  const [x, halfWidth]: number[][] = [[], []];
  for (let start = 0, end = 1; start < y.length; start = end++) {
    while (y[end] - y[start] <= apart) end++;
    const step = WIDTH / (end - start);
    for (let i = start; i < end; i++) {
      x.push(column - WIDTH / 2 + (i - start + 0.5) * step);
      halfWidth.push(0.45 * step);
    }
  }
  return { style: 'levels', colour: COLOURS[column % COLOURS.length], x, y, halfWidth };
}

export function levelPanels(variables: Variables, hint: Hint<'levels'>): Panel[] {
  const ys = present(variables, hint.y);
  if (ys.length === 0) return [];
  const dims = longDims(ys[0][1]);
  const x = [hint.x, dims.length > 1 ? dims[0] : undefined].find(
    (name) => find(variables, name)?.values.length !== 1 && name,
  );
  const curves = x === undefined ? [] : curvePanels(variables, { ...hint, x });
  if (curves.length > 0) return curves;
  const series = ys.map(([, { values }], i) => ladder(values, i));
  const categories = ys.map(([name]) => (ys.length > 1 ? spelledOut(name) : ''));
  const title = ys.some(([, { values }]) => values.length > MOST_LEVELS)
    ? `The lowest ${MOST_LEVELS} levels`
    : undefined;
  return [{ title, x: { name: '', unit: '', categories }, y: yAxis(hint, ys), series }];
}

export function ladderPanels(variables: Variables, hint: Hint<'ladders'>): Panel[] {
  const [ys, x] = [present(variables, hint.y), find(variables, hint.x)];
  if (ys.length === 0 || x?.dims.length !== 1 || ys[0][1].dims[0] !== x.dims[0]) return [];
  const { values } = ys[0][1];
  const each = values.length / x.values.length;
  const columns = [...new Set(x.values)]
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
    .slice(0, MOST_BARS);
  const series = columns.map((value, column) => {
    const own = values.filter((_, i) => x.values[Math.floor(i / each)] === value);
    return { ...ladder(own, column, spanOf(values) / 1e6), colour: COLOURS[0] };
  });
  const categories = columns.map((value) => x.labels?.[x.values.indexOf(value)] ?? String(value));
  const drawn = series.reduce((count, { y }) => count + y.length, 0);
  const title = drawn < values.length ? `The lowest ${drawn} of ${values.length} levels` : undefined;
  return [{ title, x: { name: spelledOut(hint.x), unit: x.unit, categories }, y: yAxis(hint, ys), series }];
}

function spanOf(values: Float64Array): number {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[sorted.length - 1] - sorted[0];
}

/** `swept` are the dimensions of the job's sweep, over which scalars become curves. */
export function barPanels(variables: Variables, hint: Hint<'bars'>, swept: readonly string[]): Panel[] {
  const ys = present(variables, hint.y);
  if (ys.length === 0) return [];
  const dims = longDims(ys[0][1]);
  const x =
    dims.findLast((dim) => swept.includes(dim)) ?? (ys[0][1].values.length > MOST_BARS ? dims.at(-1) : undefined);
  if (x !== undefined) return curvePanels(variables, { ...hint, kind: 'lines', x });
  const bars = ys.flatMap(([name, variable]) =>
    places(variable, longDims(variable), Infinity).map((place, i) => {
      const entries = [...place].map(([dim, index]) => entryName(dim, find(variables, dim), index));
      const words = ys.length > 1 || entries.length === 0 ? [spelledOut(name), ...entries] : entries;
      return { name: words.join(', '), y: variable.values[i], error: variable.error?.[i] ?? NaN };
    }),
  );
  const [y, error] = [bars.map((bar) => bar.y), bars.map((bar) => bar.error)];
  return [
    {
      x: { name: '', unit: '', categories: bars.map(({ name }) => name) },
      y: yAxis(hint, ys),
      series: [
        { style: 'bars', colour: COLOURS[0], x: bars.map((_, i) => i), y, error, halfWidth: y.map(() => WIDTH / 2) },
      ],
    },
  ];
}

import type { DataResult, PlotHint } from '@spindrift/core';
import { spelledOut } from '../words.js';
import { COLOURS, look } from './colours.js';
import type { Panel, Series } from './panel.js';
import { axisOf, counting, entryName, find, longDims, placeName, places, sizeOf, slice } from './slices.js';

/** Of a fit that is repeated along a sweep. */
const MOST_PANELS = 4;
/** Denser data are drawn as a line. */
const MOST_POINTS = 400;

/** What the job calls the measured quantity of a set, if it says. */
function measuredName({ variables, provenance }: DataResult, name: string): string | undefined {
  const set = [provenance.job?.fit?.data ?? []].flat().find((one, i) => (one.name ?? `data${i}`) === name);
  const columns = Array.isArray(set?.columns) ? set.columns.map((column: { name: string }) => column.name) : [];
  const names = [set?.variable ?? columns]
    .flat()
    .filter((word) => !/^(sigma|skip|events|trials)$/.test(word) && !find(variables, `fit.${name}.${word}`));
  return names.join(', ') || undefined;
}

/** One data set under its model, with the residual below. */
export function fitPanels(result: DataResult, hint: Extract<PlotHint, { kind: 'fit' }>): Panel[] {
  const { variables } = result;
  const prefix = `fit.${hint.set}.`;
  const [data, model, residual] = ['data', 'model', 'residual'].map((part) => find(variables, prefix + part));
  const along = data?.dims.at(-1);
  if (!data || !model || !residual || along === undefined) return [];
  const short = (name: string): string => (name.startsWith(prefix) ? name.slice(prefix.length) : name);
  const abscissa = find(variables, hint.x);
  const [x, positions] = abscissa
    ? axisOf(short(hint.x ?? ''), abscissa, hint.log === 'x' || hint.log === 'both')
    : axisOf('point', counting(along, sizeOf(data, along)));

  return places(data, longDims(data, along), MOST_PANELS).map((place) => {
    const xs = slice(positions, along, place);
    const keys = (hint.series ?? []).flatMap((name) => {
      const variable = find(variables, name);
      if (!variable) return [];
      const column = { ...variable, values: Float64Array.from(slice(variable, along, place)) };
      return [(row: number) => entryName(short(name), column, row)];
    });
    const groups = new Map<string, number[]>();
    xs.forEach((_, row) => {
      const name = keys.map((key) => key(row)).join(', ');
      if (!groups.get(name)?.push(row)) groups.set(name, [row]);
    });

    const [measurements, errors, curve, differences] = [
      slice(data, along, place),
      data.error && slice(data, along, place, data.error),
      slice(model, along, place),
      slice(residual, along, place),
    ];
    const series: Series[] = [];
    const strip: Series[] = [];
    for (const [i, [name, rows]] of [...groups].entries()) {
      rows.sort((a, b) => xs[a] - xs[b]);
      const pick = (values: readonly number[]): number[] => rows.map((row) => values[row]);
      const style = rows.length > MOST_POINTS ? 'line' : 'points';
      const isAlone = groups.size === 1;
      const own = isAlone ? { colour: '#444444', name: 'data' } : look(i, groups.size, name);
      const points = { style, colour: own.colour, x: pick(xs) } as const;
      series.push(
        {
          ...points,
          name: own.name,
          isBackdrop: style === 'line',
          y: pick(measurements),
          error: errors && pick(errors),
        },
        { ...points, style: 'line', y: pick(curve), ...(isAlone && { colour: COLOURS[1], name: 'model' }) },
      );
      strip.push({ ...points, y: pick(differences) });
    }
    return {
      title: [hint.set, placeName(variables, place)].filter((word) => !/^(data0)?$/.test(word)).join(', ') || undefined,
      x: { ...x, reverse: hint.reverse },
      y: {
        name: hint.yLabel ?? spelledOut(measuredName(result, hint.set) ?? 'signal'),
        unit: data.unit,
        log: /^(y|both)$/.test(hint.log ?? ''),
      },
      series,
      residual: { y: { name: 'Residual', unit: residual.unit }, series: strip },
    };
  });
}

/** The .exp files as the data sets of a fit, and the sections as its paths. */
import type { Fit, FitData, Job } from '@spindrift/core';
import type { Input } from './input.js';
import { isScanned, SCANS, type Setting } from './jobs.js';
import { refuse } from './lines.js';
import type { Kind } from './params.js';
import type { Section } from './properties.js';
import { jobOfKind, type Data } from './run.js';
import { columnCount, indexOf, variableOf, type Table } from './tables.js';

/** Axes have their largest component positive, as ours do. */
function withOurSigns(row: readonly number[]): number[] {
  return row.map((value, column) => {
    const axis = row.slice(column - (column % 3), column - (column % 3) + 3);
    return column < 3
      ? value
      : value * (Math.sign(axis.reduce((a, b) => (Math.abs(b) > Math.abs(a) + 1e-9 ? b : a))) || 1);
  });
}

/** The temperature, field and energy of a point, by the letters of `Residual`. */
function coordinatesOf(
  { experiments }: Input,
  kind: Kind,
  row: readonly number[],
  column: number,
): Partial<Record<string, number>> {
  if (!isScanned(kind)) return kind === 'levels' ? { e: row[0] } : {};
  const { series } = experiments[kind];
  const across = series[kind === 'tensor' ? Math.floor(column / 6) : column % series.length];
  return SCANS[kind].along === 'field' ? { b: row[0], t: across } : { t: row[0], b: across };
}

function pointsOf(input: Input, kind: Kind, table: Table): Pick<FitData, 'at' | 'weight'> & { values: number[] } {
  const { bias, gDirections } = input.params;
  const columns = columnCount(input, kind);
  const isChosen = (column: number): boolean =>
    kind !== 'G' || gDirections.includes('xyz'[column < 3 ? column : Math.floor(column / 3) - 1]);
  const points = table.flatMap((row, r) =>
    (kind === 'G' ? withOurSigns(row) : row.slice(Number(isScanned(kind))))
      .map((value, column) => ({
        value,
        column,
        at: indexOf(kind, r, column, table.length, columns),
        where: coordinatesOf(input, kind, row, column),
      }))
      .filter(({ value, column }) => Number.isFinite(value) && isChosen(column)),
  );
  const weights = points.map(() => 1);
  for (const [letter, power = 0] of Object.entries(bias ?? {})) {
    const sizes = points.map(({ where }) => Math.abs(where[letter] ?? 0));
    // Zero counts as the smallest of the others.
    const least = sizes.reduce((so, size) => (size > 0 ? Math.min(so, size) : so), Infinity);
    if (least < Infinity) sizes.forEach((size, i) => (weights[i] *= Math.max(size, least) ** power));
  }
  return { values: points.map(({ value }) => value), at: points.map(({ at }) => at), ...(bias && { weight: weights }) };
}

export const fittedKinds = ({ params }: Input): Kind[] => params.mode.kinds.filter((kind) => kind !== 'zeeman');

export function fitJob(setting: Setting, data: Data, fit: Omit<Fit, 'data'>): Job & { fit: { data: FitData[] } } {
  const sets = fittedKinds(setting.input).map((kind): FitData => {
    const { task, experiment, options } = jobOfKind(setting, kind, data);
    return {
      name: kind,
      task,
      experiment,
      options,
      variable: variableOf(setting.input, kind),
      ...pointsOf(setting.input, kind, data[kind] ?? []),
    };
  });
  return {
    solver: 'magnetism',
    task: sets[0].task as string,
    system: setting.model.system,
    fit: { data: sets, combine: 'product', ...fit },
  };
}

/** The paths of a section, by the factor with which its parameter enters there. */
export function targetsOf(
  { input, model }: Setting,
  { line, properties }: Section,
): { unit: string; groups: { factor: number; paths: string[] }[] } {
  const hasEpr = input.params.mode.kinds.includes('epr') && !input.point;
  const places = properties.flatMap((property) => {
    const own = property.slots.flatMap(({ key, factor }) =>
      (model.places.get(key) ?? []).map((place) => ({ ...place, factor: factor * place.factor })),
    );
    const used = own.filter(({ path }) => hasEpr || path.startsWith('system'));
    return used.length > 0 ? used : refuse(property.line, 'this property has no part in what is calculated');
  });
  const [{ unit }] = places;
  if (places.some((place) => place.unit !== unit))
    refuse(line, 'the properties of one section must have the same unit');
  const groups = [...new Set(places.map(({ factor }) => factor))].map((factor) => ({
    factor,
    paths: [
      ...new Set(
        places
          .filter((place) => place.factor === factor)
          .map(({ path }) => (path.startsWith('system') ? path : `fit.data.epr.${path}`)),
      ),
    ],
  }));
  return { unit, groups };
}

/** The points of a set that enter the fit. */
import { JobError, type JobPath } from '@spindrift/core';
import { amountsOf, valueIn, type Written } from '../../study/amount.js';
import { listOf } from '../../study/paths.js';
import type { DataSettings } from '../../study/schema.js';
import { seriesOf, transformed, transformedErrors, transformedUnit, type Series } from './series.js';
import type { Column, Table } from './table.js';

/** The points of one measured variable. */
export interface Part {
  readonly name: string;
  readonly unit: string;
  /** The table's row of each. */
  readonly rows: readonly number[];
}

/** Each array has one entry for each point, part after part. */
export interface Points {
  readonly table: Table;
  readonly parts: readonly Part[];
  readonly coordinates: readonly Column[];
  /** The last coordinate that varies, along which ranges, baselines and transforms go. */
  readonly abscissa: Column | undefined;
  series(this: void): Series;
  /** After the transform, as `unit` and `sigma` are. */
  readonly data: Float64Array;
  readonly unit: string;
  readonly sigma: Float64Array | undefined;
  readonly trials: Float64Array | undefined;
  /** The factor on each residual: √weight/σ. */
  readonly weights: Float64Array;
  /** Powers of the abscissa mapped to [−1, 1]. */
  readonly powers: readonly Float64Array[];
  /** How many points were left out because their σ is not positive. */
  readonly lackSigma: number;
}

function lastCoordinate({ coordinates }: Table): Column | undefined {
  const numeric = coordinates.filter(({ labels }) => !labels);
  return numeric.findLast(({ values }) => values.some((value) => Math.abs(value - values[0]) > 0)) ?? numeric.at(-1);
}

function inside(table: Table, range: Written | readonly Written[], path: JobPath): (row: number) => boolean {
  const coordinate = lastCoordinate(table);
  if (!coordinate) throw new JobError(path, 'the data have no coordinate');
  const ends = amountsOf(range, path).map((end) => valueIn(end, coordinate.unit, path));
  if (ends.length !== 2) throw new JobError(path, `a range has two ends, as in "1 2 ${coordinate.unit}"`);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  // A change of unit must not lose a point that lies on an end.
  const [from, to] = [low - 1e-12 * Math.abs(low), high + 1e-12 * Math.abs(high)];
  return (row) => coordinate.values[row] >= from && coordinate.values[row] <= to;
}

/** The rows that have a position, and lie in the set's `range`. */
export function rowsInRange(table: Table, { range }: DataSettings): number[] {
  const isKept = range === undefined ? () => true : inside(table, range, ['range']);
  const hasPosition = (row: number): boolean =>
    table.coordinates.every(({ values, labels }) => (labels ? labels[row] !== '' : Number.isFinite(values[row])));
  const rows = [...table.measured[0].values.keys()].filter((row) => hasPosition(row) && isKept(row));
  if (rows.length > 0) return rows;
  throw new JobError(range === undefined ? [] : ['range'], 'leaves no point of the data');
}

/** A value that is given once, for each row, or for each row of each variable. */
function perPoint<T>(list: readonly T[], { measured }: Table, key: string): (part: number, row: number) => T {
  const rows = measured[0].values.length;
  if (![1, rows, rows * measured.length].includes(list.length))
    throw new JobError([key], `has ${list.length} values; give one, or one for each of the ${rows} rows`);
  return (part, row) => list[(part * rows + row) % list.length];
}

/**
 * Leaves out what is missing, out of range or without weight, unless the points are to be `like` earlier ones.
 * `unitOf` gives the model's unit for a variable that has none. Refusals have their paths below the set.
 */
export function pointsOf(
  table: Table,
  settings: DataSettings,
  unitOf: (name: string) => string,
  like?: Points,
): Points {
  const { measured } = table;
  const units = measured.map(({ name, unit }) => unit || unitOf(name));
  const weightAt = perPoint(Array.isArray(settings.weight) ? settings.weight : [1], table, 'weight');
  const sigmaAt = sigmaOf(table, settings, units);
  const excluded = (settings.exclude ?? []).map((range, i) => inside(table, range, ['exclude', i]));
  const candidates = rowsInRange(table, settings).filter((row) => !excluded.some((holds) => holds(row)));
  let lackSigma = 0;
  const parts = measured.map(({ name, values }, part) => {
    const usable = candidates.filter((row) => Number.isFinite(values[row]) && weightAt(part, row) > 0);
    const rows = sigmaAt ? usable.filter((row) => sigmaAt(part, row) > 0) : usable;
    lackSigma += usable.length - rows.length;
    return { name, unit: units[part], rows: like?.parts[part].rows ?? rows };
  });
  const gather = <T>(at: (part: number, row: number) => T): T[] =>
    ([] as T[]).concat(...parts.map(({ rows }, part) => rows.map((row) => at(part, row))));
  const numbers = (at: (part: number, row: number) => number): Float64Array => new Float64Array(gather(at));

  let data = numbers((part, row) => measured[part].values[row]);
  if (data.length === 0) throw new JobError([], 'has no point to fit');
  const coordinates = table.coordinates.map(({ name, unit, values, labels }) => ({
    name,
    unit,
    values: numbers((_, row) => values[row]),
    labels: labels && gather((_, row) => labels[row]),
  }));
  const abscissa = coordinates.find(({ name }) => name === lastCoordinate(table)?.name);
  const positions = abscissa?.values ?? numbers((_, row) => row);
  let found: Series | undefined;
  const series = (): Series =>
    (found ??= seriesOf(positions, [
      numbers((part) => part),
      ...coordinates.filter((other) => other !== abscissa).map(({ values, labels }) => labels ?? values),
    ]));

  let [unit, sigma] = [units[0], sigmaAt && numbers(sigmaAt)];
  const { transform, baseline = -1 } = settings;
  if (transform) {
    data = transformed(transform, data, series());
    sigma &&= transformedErrors(transform, sigma, series());
    unit = transformedUnit(transform, unit, abscissa?.unit ?? '1');
  }
  const low = positions.reduce((a, b) => Math.min(a, b));
  const span = positions.reduce((a, b) => Math.max(a, b)) - low || 1;
  const { trials } = table;
  return {
    table,
    parts,
    coordinates,
    abscissa,
    series,
    data,
    unit,
    sigma,
    lackSigma,
    trials: trials && numbers((_, row) => trials[row]),
    weights: numbers(weightAt).map((weight, i) => Math.sqrt(weight) / (sigma?.[i] ?? 1)),
    powers: Array.from({ length: baseline + 1 }, (_, power) =>
      positions.map((x) => ((2 * (x - low)) / span - 1) ** power),
    ),
  };
}

function sigmaOf(
  table: Table,
  { sigma }: DataSettings,
  units: readonly string[],
): ((part: number, row: number) => number) | undefined {
  const { measured } = table;
  if (sigma === undefined) {
    const isKnown = measured.every(({ error }) => error?.some((value) => value > 0));
    return isKnown ? (part, row) => measured[part].error?.[row] ?? NaN : undefined;
  }
  const amounts = amountsOf(listOf(sigma), ['sigma']);
  if (!amounts.every(({ value }) => value > 0)) throw new JobError(['sigma'], 'must be positive');
  const at = perPoint(amounts, table, 'sigma');
  return (part, row) => {
    const amount = at(part, row);
    return amount.unit === '' ? amount.value : valueIn(amount, units[part], ['sigma']);
  };
}
